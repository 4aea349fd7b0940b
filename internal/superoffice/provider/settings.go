package provider

import (
	"errors"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/setting"
)

type providerModel struct {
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

// failingConfig returns settings under which every request fails with reason, so that a run that sends none still works.
func failingConfig(reason error) api.Config {
	return api.Config{Credentials: setting.FailingCredentials(reason)}
}

// clientConfig builds the client's settings. A sign-in method set in the block wins over one in the environment. Within either, a token
// wins over a ticket, and a ticket over a password.
func (m providerModel) clientConfig(reader setting.Reader) api.Config {
	if slices.ContainsFunc([]types.String{m.URL, m.Username, m.Password, m.Ticket, m.AppToken, m.AccessToken}, types.String.IsUnknown) {
		return failingConfig(setting.ErrNotYetKnown)
	}
	// reader takes a setting from the block, or else from its environment variable.
	if reader.Text("url", m.URL) == "" {
		return failingConfig(errNoURL)
	}
	const noDefault = ""
	config := api.Config{URL: reader.URL("url", m.URL, noDefault)}
	username, password := reader.Text("username", m.Username), reader.UntrimmedText("password", m.Password)
	ticket, token := reader.Text("ticket", m.Ticket), reader.Text("access_token", m.AccessToken)
	basicInBlock := setting.AnySet(m.Username, m.Password)
	var authorization api.Authorization
	switch {
	case token != "" && (setting.AnySet(m.AccessToken) || !basicInBlock && !setting.AnySet(m.Ticket, m.AppToken)):
		authorization = api.BearerAuthorization(token)
	case ticket != "" && (setting.AnySet(m.Ticket) || !basicInBlock):
		authorization, config.AppToken = api.TicketAuthorization(ticket), reader.Text("app_token", m.AppToken)
	case username != "" && password != "":
		if strings.Contains(username, ":") {
			reader.Invalid("username", "Basic sign-in cannot carry a name with a colon. A ticket goes in ticket.")
		}
		authorization = api.BasicAuthorization(username, password)
		config.Secrets = []string{password}
	default:
		return failingConfig(errNoCredentials)
	}
	// Secrets are masked in error messages. authorization is the header's value: a scheme, a space and the secret.
	_, secret, _ := strings.Cut(string(authorization), " ")
	config.Credentials, config.Secrets = authorization, append([]string{secret, config.AppToken}, config.Secrets...)
	return config
}
