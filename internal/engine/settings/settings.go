package settings

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/notes"
	"terraform-provider-lineworks/internal/tfkit/setting"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// reader reads each setting from the provider block, or else from the environment. Empty counts as not set.
type reader struct {
	Block
	setting.Reader
}

// environmentOnly, passed to Text as the block's value, makes it read only the environment.
var environmentOnly = types.StringNull()

func (s reader) number(name string, configured types.Int64, minimum, byDefault int64) int64 {
	if configured.IsUnknown() {
		return byDefault
	}
	text := s.Text(name, environmentOnly)
	if !configured.IsNull() {
		text = configured.String()
	}
	if text == "" {
		return byDefault
	}
	number, err := strconv.ParseInt(text, 10, 32)
	if err != nil || number < minimum {
		s.Invalid(name, fmt.Sprintf("%q is not a whole number from %d to %d.", text, minimum, math.MaxInt32))
	}
	return number
}

func (s reader) flag(name string, configured types.Bool, byDefault bool) bool {
	text := s.Text(name, environmentOnly)
	switch {
	case configured.IsUnknown(), configured.IsNull() && text == "":
		return byDefault
	case !configured.IsNull():
		return configured.ValueBool()
	}
	value, err := strconv.ParseBool(text)
	if err != nil {
		s.Invalid(name, fmt.Sprintf("%q is neither true nor false.", text))
	}
	return value
}

func (s reader) scopes() []string {
	var scopes []string
	for _, scope := range mapping.Elements[types.String](s.Scopes) {
		scopes = append(scopes, scope.ValueString())
	}
	text := cmp.Or(strings.Join(scopes, ","), s.Text("scopes", environmentOnly), DefaultScope)
	return slices.Compact(strings.Fields(strings.ReplaceAll(text, ",", " ")))
}

func (s reader) userOnDestroy() tenant.OnDestroy {
	value := cmp.Or(s.Text("user_on_destroy", s.UserOnDestroy), string(tenant.Delete))
	if problem := validate.OneOf(tenant.OnDestroyValues...)(value); problem != "" {
		s.Invalid("user_on_destroy", fmt.Sprintf("%q %s.", value, problem))
	}
	return tenant.OnDestroy(value)
}

// NewTenant builds the clients and settings that the block configures. It sends no request.
func (b Block) NewTenant(getenv func(string) string, userAgent string, terraformProcess notes.Process, diags *diag.Diagnostics) *tenant.Tenant {
	s := reader{b, setting.Reader{Prefix: "LINEWORKS_", Getenv: getenv, Diags: diags}}
	apiURL := s.URL("api_url", s.APIURL, lineworks.DefaultAPIURL)
	const minPositive, noLimit, notSet, onByDefault = 1, -1, 0, true
	t := &tenant.Tenant{
		Settings: tenant.Settings{
			DomainID:      int32(s.number("domain_id", s.DomainID, minPositive, notSet)), //nolint:gosec // number parses 32 bits.
			MaxDeletions:  s.number("max_deletions", s.MaxDeletions, noLimit, DefaultMaxDeletions),
			UserOnDestroy: s.userOnDestroy(),
		},
		Client: lineworks.New(lineworks.Config{
			APIURL:           apiURL,
			Credentials:      s.credentials(userAgent),
			UserAgent:        userAgent,
			MaxPerMinute:     int(s.number("requests_per_minute", s.RequestsPerMinute, minPositive, notSet)),
			DisableListCache: !s.flag("refresh_by_listing", s.RefreshByListing, onByDefault),
		}),
	}
	// Run is what resources share during one plan or apply. The domain and the names of the settings that are set tell this provider block from others.
	t.Run = guard.NewRun(guard.ProviderBlock{Server: apiURL, Account: s.Text("client_id", s.ClientID), Settings: fmt.Sprint(t.DomainID, setting.NamesSet(s.Block))}, terraformProcess)
	t.SCIM = scim.New(t.Client, s.URL("scim_url", s.SCIMURL, scim.DefaultURL), s.scimCredentials())
	return t
}

// FromEnvironment returns the tenant that an empty provider block would reach, for a command that runs without Terraform.
func FromEnvironment(getenv func(string) string, userAgent string) (*tenant.Tenant, error) {
	var diags diag.Diagnostics
	// There is no Terraform process, hence the zero Process.
	t := Block{}.NewTenant(getenv, userAgent, notes.Process{}, &diags)
	var problems []error
	for _, d := range diags.Errors() {
		problems = append(problems, errors.New(d.Summary()+": "+d.Detail()))
	}
	return t, errors.Join(problems...)
}
