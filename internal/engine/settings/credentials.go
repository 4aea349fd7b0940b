package settings

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/auth"
	"terraform-provider-lineworks/internal/rest/transport"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/setting"
)

// ErrNoCredentials is wrapped by the error of any request made while credentials are missing.
var ErrNoCredentials = errors.New("credentials are missing")

// credentials chooses between an access token and a service account. The provider block takes precedence over the environment.
// Fields such as s.ClientID are the block's values alone. s.Text falls back on the environment variable that s.Variable names.
func (s reader) credentials(userAgent string) transport.Credentials {
	tokenURL := s.URL("token_url", s.TokenURL, lineworks.DefaultTokenURL)
	// An unknown address must not become the default host, which would then be sent the credentials.
	connection := []attr.Value{s.ClientID, s.ClientSecret, s.ServiceAccount, s.PrivateKey, s.PrivateKeyFile, s.AccessToken, s.Scopes, s.APIURL, s.TokenURL}
	if slices.ContainsFunc(connection, func(v attr.Value) bool { return !mapping.IsFullyKnown(v) }) {
		return setting.FailingCredentials(setting.ErrNotYetKnown)
	}
	accountInBlock := setting.AnySet(s.ClientID, s.ClientSecret, s.ServiceAccount, s.PrivateKey, s.PrivateKeyFile)
	if token := s.Text("access_token", s.AccessToken); token != "" && (setting.AnySet(s.AccessToken) || !accountInBlock) {
		return auth.Token(token)
	}

	var missing []string
	required := func(name string, configured types.String) string {
		value := s.Text(name, configured)
		if value == "" {
			missing = append(missing, fmt.Sprintf("%s (%s)", name, s.Variable(name)))
		}
		return value
	}
	account := auth.ServiceAccount{
		TokenURL: tokenURL, Scopes: s.scopes(), UserAgent: userAgent,
		ClientID: required("client_id", s.ClientID), ClientSecret: required("client_secret", s.ClientSecret), Account: required("service_account", s.ServiceAccount),
	}
	if settingName, text := s.privateKeyText(); text == "" {
		required("private_key", s.PrivateKey)
	} else if key, err := auth.ParseKey(text); err != nil {
		s.Invalid(settingName, err.Error()+". Use the file that the Developer Console gave for the service account.")
	} else {
		account.Key = key
	}
	if len(missing) > 0 {
		return setting.FailingCredentials(fmt.Errorf("%w: set %s in the provider block or the environment. private_key_file can stand for private_key, and access_token for them all",
			ErrNoCredentials, strings.Join(missing, ", ")))
	}
	return account.Credentials()
}

func (s reader) scimCredentials() transport.Credentials {
	token := s.Text("scim_token", s.SCIMToken)
	switch {
	case s.SCIMToken.IsUnknown() || s.SCIMURL.IsUnknown():
		return setting.FailingCredentials(setting.ErrNotYetKnown)
	case token == "":
		return setting.FailingCredentials(fmt.Errorf("the SCIM token is missing: set scim_token (%s) in the provider block or the environment. "+
			"It comes from a Provisioning app in the Developer Console, and no other credential can stand for it", s.Variable("scim_token")))
	}
	return auth.Token(token)
}

func (s reader) privateKeyText() (settingName, text string) {
	text, file := s.Text("private_key", s.PrivateKey), s.Text("private_key_file", s.PrivateKeyFile)
	switch keyInBlock, fileInBlock := setting.AnySet(s.PrivateKey), setting.AnySet(s.PrivateKeyFile); {
	// Both come from the block, or both from the environment, so neither wins.
	case text != "" && file != "" && keyInBlock == fileInBlock:
		s.Invalid("private_key_file", "private_key is set too. Set one of the two.")
		return "", ""
	case file == "" || keyInBlock:
		return "private_key", text
	}
	content, err := os.ReadFile(file)
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		// The path is left out: it may be the key itself, put in the wrong setting.
		s.Invalid("private_key_file", fmt.Sprintf("The file cannot be read: %s.", pathErr.Err))
	} else if len(content) == 0 {
		s.Invalid("private_key_file", "The file is empty.")
	}
	return "private_key_file", string(content)
}
