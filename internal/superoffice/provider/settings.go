package provider

import (
	"errors"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/setting"
)

// block mirrors the provider block.
type block struct {
	URL         types.String `tfsdk:"url"`
	Username    types.String `tfsdk:"username"`
	Password    types.String `tfsdk:"password"`
	Ticket      types.String `tfsdk:"ticket"`
	AppToken    types.String `tfsdk:"app_token"`
	AccessToken types.String `tfsdk:"access_token"`
}

var (
	errNoURL         = errors.New("the address is missing: set url (SUPEROFFICE_URL), up to and including /api/v1, in the provider block or the environment")
	errNoCredentials = errors.New("credentials are missing: set username (SUPEROFFICE_USERNAME) and password (SUPEROFFICE_PASSWORD), " +
		"or ticket (SUPEROFFICE_TICKET), or access_token (SUPEROFFICE_ACCESS_TOKEN), in the provider block or the environment")
)

// unusable returns settings under which every request fails with reason, so that a run that sends none still works.
func unusable(reason error) api.Config { return api.Config{Credentials: setting.Unusable(reason)} }

// config builds the client's settings. A sign-in method set in the block wins over one in the environment. Within either, a token
// wins over a ticket, and a ticket over a password.
func (b block) config(r setting.Reader) api.Config {
	if slices.ContainsFunc([]types.String{b.URL, b.Username, b.Password, b.Ticket, b.AppToken, b.AccessToken}, types.String.IsUnknown) {
		return unusable(setting.ErrNotYetKnown)
	}
	// r takes a setting from the block, or else from its environment variable. URL's last argument is the default.
	if r.Text("url", b.URL) == "" {
		return unusable(errNoURL)
	}
	config := api.Config{URL: r.URL("url", b.URL, "")}
	username, password := r.Text("username", b.Username), r.Verbatim("password", b.Password)
	ticket, token := r.Text("ticket", b.Ticket), r.Text("access_token", b.AccessToken)
	basicInBlock := setting.AnySet(b.Username, b.Password)
	var authorization api.Authorization
	switch {
	case token != "" && (setting.AnySet(b.AccessToken) || !basicInBlock && !setting.AnySet(b.Ticket, b.AppToken)):
		authorization = api.Bearer(token)
	case ticket != "" && (setting.AnySet(b.Ticket) || !basicInBlock):
		authorization, config.AppToken = api.Ticket(ticket), r.Text("app_token", b.AppToken)
	case username != "" && password != "":
		if strings.Contains(username, ":") {
			r.Invalid("username", "Basic sign-in cannot carry a name with a colon. A ticket goes in ticket.")
		}
		authorization = api.Basic(username, password)
		config.Secrets = []string{password}
	default:
		return unusable(errNoCredentials)
	}
	// Secrets are masked in error messages. authorization is the header's value: a scheme, a space and the secret.
	_, secret, _ := strings.Cut(string(authorization), " ")
	config.Credentials, config.Secrets = authorization, append([]string{secret, config.AppToken}, config.Secrets...)
	return config
}
