package acceptance

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/tftest"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// Terraform 1.11 knows no identity, list resource or action, so these tests speak the plugin protocol themselves.

type protocolClient struct {
	*run
	provider   *fastpath.Server
	schemas    *tfprotov6.GetProviderSchemaResponse
	identities map[string]*tfprotov6.ResourceIdentitySchema
}

func (r *run) newProtocolClient() protocolClient {
	p := protocolClient{run: r, provider: fastpath.NewServer(r.newProvider())}
	var err error
	p.schemas, err = p.provider.GetProviderSchema(r.Context(), &tfprotov6.GetProviderSchemaRequest{})
	p.ok(p.schemas.Diagnostics, err)
	identities, err := p.provider.GetResourceIdentitySchemas(r.Context(), &tfprotov6.GetResourceIdentitySchemasRequest{})
	p.ok(identities.Diagnostics, err)
	p.identities = identities.IdentitySchemas
	configured, err := p.provider.ConfigureProvider(r.Context(), &tfprotov6.ConfigureProviderRequest{Config: jsonValue(`{}`)})
	p.ok(configured.Diagnostics, err)
	return p
}

func jsonValue(text string) *tfprotov6.DynamicValue {
	return &tfprotov6.DynamicValue{JSON: []byte(text)}
}

func (p protocolClient) ok(diags []*tfprotov6.Diagnostic, err error) {
	p.Helper()
	p.must(err)
	for _, d := range diags {
		p.Fatalf("%s: %s", d.Summary, d.Detail)
	}
}

func (p protocolClient) text(value *tfprotov6.DynamicValue, of tftypes.Type, attribute string) string {
	p.Helper()
	whole, err := value.Unmarshal(of)
	p.must(err)
	var attributes map[string]tftypes.Value
	var text string
	p.must(whole.As(&attributes))
	p.must(attributes[attribute].As(&text))
	return text
}

func TestEveryResourceIsImportedByItsIdentity(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	r.applyOnly(oneOfEach + memberHCL("x", `email = "xx@example.com"`) + scimHCL("x", `user_name = "xs@example.com"`) +
		resourceHCL("lineworks_directory", "x", nil, []string{fmt.Sprint("domain_id = ", sandbox.SecondDomainID), `users = {}`}))
	state, p := r.state(), r.newProtocolClient()
	for name, schema := range p.schemas.ResourceSchemas {
		id := state[name+".x"].text("id")
		imported, err := p.provider.ImportResourceState(r.Context(), &tfprotov6.ImportResourceStateRequest{
			TypeName: name, Identity: &tfprotov6.ResourceIdentityData{IdentityData: jsonValue(`{"id": "` + id + `"}`)},
		})
		p.ok(imported.Diagnostics, err)
		stub := imported.ImportedResources[0]
		read, err := p.provider.ReadResource(r.Context(), &tfprotov6.ReadResourceRequest{TypeName: name, CurrentState: stub.State, CurrentIdentity: stub.Identity, Private: stub.Private})
		p.ok(read.Diagnostics, err)
		equal(r, name, []string{p.text(read.NewState, schema.ValueType(), "id"), p.text(read.NewIdentity.IdentityData, p.identities[name].ValueType(), "id")}, []string{id, id})
	}
}

// addQueryable fills the tenant, and returns the display names that each list resource should give.
func (r *run) addQueryable() map[string][]string {
	r.addBossAndPeer()
	r.addMember("gone", `{}`)
	r.console("DELETE", memberPath("gone"), "")
	r.edit(memberPath("boss"), `{"customProperties": {"desk": 1}, "organizations": `+inTeams(storedTeam("dev", ""))+`}`)
	r.addUserType("A")
	r.addGroup("g", `{"id": "<user:boss>", "type": "USER"}, {"id": "<user:peer>", "type": "USER"}`)
	return map[string][]string{
		"lineworks_user": {"boss@example.com", "peer@example.com"}, "lineworks_user_type": {"A"}, "lineworks_group": {"g"},
		"lineworks_org_unit": {"営業部", "大阪支社", "開発部", "人事部"}, "lineworks_level": {"一般", "主任", "役員"}, "lineworks_position": {"部長", "担当"},
	}
}

func TestListResourcesFindEveryObject(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 1}, func(r *run) {
		want, p := r.addQueryable(), r.newProtocolClient()
		equal(r, "list resources", slices.Sorted(maps.Keys(p.schemas.ListResourceSchemas)), slices.Sorted(maps.Keys(want)))
		list := func(name, config string, limit int64) (names []string) {
			stream, err := p.provider.ListResource(r.Context(), &tfprotov6.ListResourceRequest{TypeName: name, Config: jsonValue(config), IncludeResource: true, Limit: limit})
			r.must(err)
			for result := range stream.Results {
				p.ok(result.Diagnostics, nil)
				valueType, shown := p.schemas.ResourceSchemas[name].ValueType(), "name"
				if name == "lineworks_user" {
					shown = "email"
				}
				equal(r, "identity", p.text(result.Identity.IdentityData, p.identities[name].ValueType(), "id"), p.text(result.Resource, valueType, "id"))
				equal(r, "display name", result.DisplayName, p.text(result.Resource, valueType, shown))
				names = append(names, result.DisplayName)
			}
			return names
		}
		for name, names := range want {
			equal(r, name, list(name, `{}`, 100), names)
		}
		equal(r, "up to the limit", list("lineworks_level", `{}`, 2), want["lineworks_level"][:2])
		equal(r, "in another domain", list("lineworks_org_unit", `{"domain_id": 10000002}`, 100), []string{"物流部"})
	})
}

// invoke returns what an action reported.
func (p protocolClient) invoke(action, config string) tftest.Output {
	stream, err := p.provider.InvokeAction(p.Context(), &tfprotov6.InvokeActionRequest{ActionType: action, Config: jsonValue(config)})
	p.must(err)
	var text strings.Builder
	for event := range stream.Events {
		switch event := event.Type.(type) {
		case tfprotov6.ProgressInvokeActionEventType:
			text.WriteString(event.Message)
		case tfprotov6.CompletedInvokeActionEventType:
			for _, d := range event.Diagnostics {
				text.WriteString(d.Summary + " " + d.Detail)
			}
		}
	}
	return p.output(text.String())
}

func TestActionsInviteAndSignOut(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.addBossAndPeer()
		p := r.newProtocolClient()
		const invite = "lineworks_send_invitation"
		p.invoke(invite, `{"user_id": "Boss@example.com"}`).Says("Sent an invitation")
		p.invoke(invite, `{"user_id": "externalKey:PEER", "email": "else@example.net"}`).Says("Sent an invitation")
		r.server.Inject(sandbox.Fault{Operation: "POST /users/{id}/send-invitation-email", AfterEffect: true})
		p.invoke(invite, `{"user_id": "externalKey:PEER"}`).Says("may or may not have taken effect")
		r.logIn("boss")
		p.invoke(invite, `{"user_id": "boss@example.com"}`).Says("Cannot invite member boss@example.com", "Only a pending member")
		equal(r, "invitations", r.server.Invitations(), []string{"boss@example.net", "else@example.net", "peer@example.net"})

		p.invoke("lineworks_force_logout", `{"user_id": "boss@example.com"}`).Says("sign out member boss@example.com").Lacks("Cannot")
		p.invoke("lineworks_force_logout", `{"user_id": "nobody@example.com"}`).Says("Cannot sign out", "404")
		equal(r, "sign-outs", r.server.ForcedLogouts(), []string{r.withIDs("<user:boss>")})
	})
}
