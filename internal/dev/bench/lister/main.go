// Command lister lists a tenant's members, teams and positions once, side by side, and does nothing else. No plan can be faster than that.
package main

import (
	"context"
	"log"
	"os"

	"golang.org/x/sync/errgroup"

	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/lineworks"
)

func main() {
	const userAgent = "lister"
	tenant, err := settings.FromEnvironment(os.Getenv, userAgent)
	if err != nil {
		log.Fatal(err)
	}
	lists, ctx := errgroup.WithContext(context.Background())
	lists.Go(func() error { return tenant.Client.ScanUsers(ctx, tenant.DomainID, func(lineworks.User) {}) })
	lists.Go(func() error { return tenant.Client.OrgUnits().Scan(ctx, tenant.DomainID, func(lineworks.OrgUnit) {}) })
	lists.Go(func() error {
		return lineworks.LabelsIn[lineworks.Position](tenant.Client, tenant.DomainID).Scan(ctx, tenant.DomainID, func(lineworks.Label[lineworks.Position]) {})
	})
	if err := lists.Wait(); err != nil {
		log.Fatal(err)
	}
}
