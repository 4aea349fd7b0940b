package provider

import (
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/notes"
	"terraform-provider-lineworks/internal/resources/tenant"
)

// FromEnvironment returns the tenant that an empty provider block would reach, for a command that runs without Terraform.
func FromEnvironment(getenv func(string) string, userAgent string) (*tenant.Tenant, error) {
	var diags diag.Diagnostics
	t := newSettings(block{}, getenv, &diags).tenant(userAgent, notes.Process{})
	var problems []error
	for _, d := range diags.Errors() {
		problems = append(problems, errors.New(d.Summary()+": "+d.Detail()))
	}
	return t, errors.Join(problems...)
}
