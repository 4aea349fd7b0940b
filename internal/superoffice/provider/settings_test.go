package provider

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/setting"
)

func TestHowSettingsSignIn(t *testing.T) {
	text := types.StringValue
	allCredentials := map[string]string{"USERNAME": "u", "PASSWORD": "p", "TICKET": "7T:a==", "APP_TOKEN": "app", "ACCESS_TOKEN": "8A:b"}
	for name, c := range map[string]struct {
		block providerModel
		env   map[string]string
		want  string
	}{
		"a token wins in the environment": {providerModel{}, allCredentials, `"Bearer 8A:b" ""`},
		"a ticket in the block wins":      {providerModel{Ticket: text("7T:c==\n")}, allCredentials, `"SOTicket 7T:c==" "app"`},
		"a name in the block wins":        {providerModel{Username: text("v")}, allCredentials, `"Basic djpw" ""`},
		"a password keeps its spaces":     {providerModel{Username: text("u"), Password: text("p ")}, nil, `"Basic dTpwIA==" ""`},
		"half of a pair":                  {providerModel{Username: text("u")}, nil, "credentials are missing"},
		"an unknown address":              {providerModel{URL: types.StringUnknown()}, allCredentials, "not known until apply"},
		"plain HTTP":                      {providerModel{URL: text("http://crm.example.com/api/v1")}, allCredentials, "must use https"},
		"a colon":                         {providerModel{Username: text("7T:a")}, allCredentials, "with a colon"},
	} {
		var diags diag.Diagnostics
		if c.block.URL.IsNull() {
			c.block.URL = text("https://crm.example.com/api/v1")
		}
		config := c.block.clientConfig(setting.Reader{Getenv: func(name string) string { return c.env[name] }, Diags: &diags})
		authorization, err := config.Credentials.Authorization(t.Context())
		if got := fmt.Sprintf("%q %q %v %v", authorization, config.AppToken, err, diags); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
