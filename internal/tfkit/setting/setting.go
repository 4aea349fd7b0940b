// Package setting reads a provider's settings from its block, or else from the environment. Empty counts as not set.
package setting

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/transport"
)

// Prefix starts the names of one provider's environment variables.
type Prefix string

// Variable returns the environment variable of a setting.
func (p Prefix) Variable(name string) string { return string(p) + strings.ToUpper(name) }

// Reader reads settings, and reports those that are invalid to Diags.
type Reader struct {
	Prefix
	Getenv func(string) string
	Diags  *diag.Diagnostics
}

// Invalid reports a problem with a setting.
func (r Reader) Invalid(name, problem string) {
	r.Diags.AddAttributeError(path.Root(name), fmt.Sprintf("Invalid value for %s (or %s)", name, r.Variable(name)), problem)
}

// Text returns a setting without surrounding space. It does not fall back on the environment for a value that is set but not yet known.
func (r Reader) Text(name string, configured types.String) string {
	if configured.IsUnknown() {
		return ""
	}
	return cmp.Or(strings.TrimSpace(configured.ValueString()), strings.TrimSpace(r.Getenv(r.Variable(name))))
}

// UntrimmedText is like Text, but keeps surrounding space, as a password needs.
func (r Reader) UntrimmedText(name string, configured types.String) string {
	if configured.IsUnknown() {
		return ""
	}
	return cmp.Or(configured.ValueString(), r.Getenv(r.Variable(name)))
}

// URL reads an address that credentials will be sent to.
func (r Reader) URL(name string, configured types.String, byDefault string) string {
	address := cmp.Or(r.Text(name, configured), byDefault)
	if err := transport.CheckURL(address); err != nil {
		r.Invalid(name, err.Error()+".")
	}
	return address
}

// AnySet reports whether the block sets one of the values.
func AnySet(values ...types.String) bool {
	return slices.ContainsFunc(values, func(v types.String) bool { return v.ValueString() != "" })
}

// ErrNotYetKnown is the reason to give FailingCredentials when the provider block has unknown values.
var ErrNotYetKnown = errors.New("the provider block depends on values that are not known until apply. Apply what they come from first, with -target")

// FailingCredentials returns credentials that fail every request with reason. A run that sends no request thus works without credentials.
func FailingCredentials(reason error) transport.Credentials { return alwaysFailingCredentials{reason} }

type alwaysFailingCredentials struct{ reason error }

func (u alwaysFailingCredentials) Authorization(context.Context) (string, error) { return "", u.reason }
func (u alwaysFailingCredentials) Invalidate(string) bool                        { return false }

// NamesSet returns the names of the fields that are set in a struct which mirrors a provider block.
func NamesSet[Block any](block Block) []string {
	var names []string
	for field, value := range reflect.ValueOf(block).Fields() {
		if v, ok := reflect.TypeAssert[attr.Value](value); ok && !v.IsNull() {
			names = append(names, field.Name)
		}
	}
	return names
}

// Namespace is the host and namespace in the source address of both providers, for LINE WORKS and SuperOffice.
const Namespace = "terraform.local/community"
