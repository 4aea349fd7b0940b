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

// A placeholder such as <user:boss> stands for the ID of that object in the sandbox.

// protocolClient calls the provider's protocol server directly, since Terraform 1.11, the oldest supported, knows no identity, list resource or action.
type protocolClient struct {
	*testRun
	provider        *fastpath.Server
	schemas         *tfprotov6.GetProviderSchemaResponse
	identitySchemas map[string]*tfprotov6.ResourceIdentitySchema
}

func (r *testRun) newProtocolClient() protocolClient {
	p := protocolClient{testRun: r, provider: fastpath.NewServer(r.newProvider())}
	var err error
	p.schemas, err = p.provider.GetProviderSchema(r.Context(), &tfprotov6.GetProviderSchemaRequest{})
	p.mustHaveNoDiagnostics(p.schemas.Diagnostics, err)
	identities, err := p.provider.GetResourceIdentitySchemas(r.Context(), &tfprotov6.GetResourceIdentitySchemasRequest{})
	p.mustHaveNoDiagnostics(identities.Diagnostics, err)
	p.identitySchemas = identities.IdentitySchemas
	configured, err := p.provider.ConfigureProvider(r.Context(), &tfprotov6.ConfigureProviderRequest{Config: jsonValue(`{}`)})
	p.mustHaveNoDiagnostics(configured.Diagnostics, err)
	return p
}

func jsonValue(text string) *tfprotov6.DynamicValue {
	return &tfprotov6.DynamicValue{JSON: []byte(text)}
}

func (p protocolClient) mustHaveNoDiagnostics(diags []*tfprotov6.Diagnostic, err error) {
	p.Helper()
	p.must(err)
	for _, d := range diags {
		p.Fatalf("%s: %s", d.Summary, d.Detail)
	}
}

func (p protocolClient) stringAttribute(value *tfprotov6.DynamicValue, valueType tftypes.Type, attribute string) string {
	p.Helper()
	whole, err := value.Unmarshal(valueType)
	p.must(err)
	var attributes map[string]tftypes.Value
	var text string
	p.must(whole.As(&attributes))
	p.must(attributes[attribute].As(&text))
	return text
}

func TestEveryResourceIsImportedByItsIdentity(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	r.mustApply(oneOfEachResourceHCL + memberHCL("x", `email = "xx@example.com"`) + scimUserHCL("x", `user_name = "xs@example.com"`) +
		resourceHCL("lineworks_directory", "x", noDefaultArguments, []string{fmt.Sprint("domain_id = ", sandbox.SecondDomainID), `users = {}`}))
	state, p := r.resourcesInState(), r.newProtocolClient()
	for name, schema := range p.schemas.ResourceSchemas {
		id := state[name+".x"].stringField("id")
		imported, err := p.provider.ImportResourceState(r.Context(), &tfprotov6.ImportResourceStateRequest{
			TypeName: name, Identity: &tfprotov6.ResourceIdentityData{IdentityData: jsonValue(`{"id": "` + id + `"}`)},
		})
		p.mustHaveNoDiagnostics(imported.Diagnostics, err)
		stub := imported.ImportedResources[0]
		read, err := p.provider.ReadResource(r.Context(),
			&tfprotov6.ReadResourceRequest{TypeName: name, CurrentState: stub.State, CurrentIdentity: stub.Identity, Private: stub.Private})
		p.mustHaveNoDiagnostics(read.Diagnostics, err)
		assertEqual(r, name, []string{p.stringAttribute(read.NewState, schema.ValueType(), "id"),
			p.stringAttribute(read.NewIdentity.IdentityData, p.identitySchemas[name].ValueType(), "id")}, []string{id, id})
	}
}

// addListableObjects fills the tenant, and returns the display names that each list resource should give.
func (r *testRun) addListableObjects() map[string][]string {
	r.addMembersBossAndPeer()
	r.addMemberToServer("gone", `{}`)
	r.callAsAdmin("DELETE", memberPath("gone"), noBody)
	r.patchAsAdmin(memberPath("boss"), `{"customProperties": {"desk": 1}, "organizations": `+organizationsJSON(existingMembershipJSON("dev", noOverriddenProperties))+`}`)
	r.addUserTypeToServer("A")
	r.addGroupToServer("g", `{"id": "<user:boss>", "type": "USER"}, {"id": "<user:peer>", "type": "USER"}`)
	return map[string][]string{
		"lineworks_user": {"boss@example.com", "peer@example.com"}, "lineworks_user_type": {"A"}, "lineworks_group": {"g"},
		"lineworks_org_unit": {"営業部", "大阪支社", "開発部", "人事部"}, "lineworks_level": {"一般", "主任", "役員"}, "lineworks_position": {"部長", "担当"},
	}
}

func TestListResourcesFindEveryObject(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{PageSize: 1}, func(r *testRun) {
		want, p := r.addListableObjects(), r.newProtocolClient()
		assertEqual(r, "list resources", slices.Sorted(maps.Keys(p.schemas.ListResourceSchemas)), slices.Sorted(maps.Keys(want)))
		const ampleLimit, smallLimit = 100, 2
		list := func(name, config string, limit int64) (names []string) {
			stream, err := p.provider.ListResource(r.Context(),
				&tfprotov6.ListResourceRequest{TypeName: name, Config: jsonValue(config), IncludeResource: true, Limit: limit})
			r.must(err)
			for result := range stream.Results {
				p.mustHaveNoDiagnostics(result.Diagnostics, nil)
				valueType, displayAttribute := p.schemas.ResourceSchemas[name].ValueType(), "name"
				if name == "lineworks_user" {
					displayAttribute = "email"
				}
				assertEqual(r, "identity", p.stringAttribute(result.Identity.IdentityData, p.identitySchemas[name].ValueType(), "id"),
					p.stringAttribute(result.Resource, valueType, "id"))
				assertEqual(r, "display name", result.DisplayName, p.stringAttribute(result.Resource, valueType, displayAttribute))
				names = append(names, result.DisplayName)
			}
			return names
		}
		for name, names := range want {
			assertEqual(r, name, list(name, `{}`, ampleLimit), names)
		}
		assertEqual(r, "up to the limit", list("lineworks_level", `{}`, smallLimit), want["lineworks_level"][:smallLimit])
		assertEqual(r, "in another domain", list("lineworks_org_unit", `{"domain_id": 10000002}`, ampleLimit), []string{"物流部"})
	})
}

// invokeAction runs an action, and returns its progress messages and diagnostics.
func (p protocolClient) invokeAction(action, config string) tftest.Output {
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
	return p.assertableText(text.String())
}

func TestActionsInviteAndSignOut(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.addMembersBossAndPeer()
		p := r.newProtocolClient()
		const invite = "lineworks_send_invitation"
		p.invokeAction(invite, `{"user_id": "Boss@example.com"}`).AssertContains("Sent an invitation")
		p.invokeAction(invite, `{"user_id": "externalKey:PEER", "email": "else@example.net"}`).AssertContains("Sent an invitation")
		r.server.Inject(sandbox.Fault{Operation: "POST /users/{id}/send-invitation-email", TakesEffectFirst: true})
		p.invokeAction(invite, `{"user_id": "externalKey:PEER"}`).AssertContains("may or may not have taken effect")
		r.markLoggedIn("boss")
		p.invokeAction(invite, `{"user_id": "boss@example.com"}`).AssertContains("Cannot invite member boss@example.com", "Only a pending member")
		assertEqual(r, "invitations", r.server.Invitations(), []string{"boss@example.net", "else@example.net", "peer@example.net"})

		p.invokeAction("lineworks_force_logout", `{"user_id": "boss@example.com"}`).AssertContains("sign out member boss@example.com").AssertLacks("Cannot")
		p.invokeAction("lineworks_force_logout", `{"user_id": "nobody@example.com"}`).AssertContains("Cannot sign out", "404")
		assertEqual(r, "sign-outs", r.server.ForcedLogouts(), []string{r.expandPlaceholders("<user:boss>")})
	})
}
