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
	t, err := settings.FromEnvironment(os.Getenv, userAgent)
	if err != nil {
		log.Fatal(err)
	}
	lists, ctx := errgroup.WithContext(context.Background())
	lists.Go(func() error { return t.Client.ScanUsers(ctx, t.DomainID, func(lineworks.User) {}) })
	lists.Go(func() error { return t.Client.OrgUnits().Scan(ctx, t.DomainID, func(lineworks.OrgUnit) {}) })
	lists.Go(func() error {
		return lineworks.LabelsIn[lineworks.Position](t.Client, t.DomainID).Scan(ctx, t.DomainID, func(lineworks.Label[lineworks.Position]) {})
	})
	if err := lists.Wait(); err != nil {
		log.Fatal(err)
	}
}
