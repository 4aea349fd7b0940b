package settings

import (
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/tfkit/notes"
)

// FromEnvironment returns the tenant that an empty provider block would reach, for a command that runs without Terraform.
func FromEnvironment(getenv func(string) string, userAgent string) (*tenant.Tenant, error) {
	var diags diag.Diagnostics
	t := Block{}.Tenant(getenv, userAgent, notes.Process{}, &diags)
	var problems []error
	for _, d := range diags.Errors() {
		problems = append(problems, errors.New(d.Summary()+": "+d.Detail()))
	}
	return t, errors.Join(problems...)
}
