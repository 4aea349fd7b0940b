package acceptance

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/provider"
	superofficesandbox "terraform-provider-lineworks/internal/sandbox/superoffice"
	superoffice "terraform-provider-lineworks/internal/superoffice/provider"
	"terraform-provider-lineworks/internal/test/tftest"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// A placeholder such as <user:boss> stands for the ID of that object in the sandbox. The members "boss" and "peer" come from addMembersBossAndPeer.

// callsPerPlannedResource counts the calls of a plan for one resource: validate, upgrade state, read and plan.
const callsPerPlannedResource = 4

// comparingServer is a provider server that sends each call both to the fast path and to the plugin framework of a second provider,
// and fails the test if their answers differ. The fast path answers common calls without the framework, and BypassedCalls counts those.
type comparingServer struct {
	*fastpath.Server
	framework fastpath.Framework
	t         *testing.T
}

func (s comparingServer) ConfigureProvider(ctx context.Context, req *tfprotov6.ConfigureProviderRequest) (*tfprotov6.ConfigureProviderResponse, error) {
	_, _ = s.framework.ConfigureProvider(ctx, req) // Both get the same configuration, so the fast path's answer is enough.
	return s.Server.ConfigureProvider(ctx, req)
}

func compareAnswers[Req, Resp any](ctx context.Context, s comparingServer, typeName string, req Req, fast, framework func(context.Context, Req) (Resp, error)) (Resp, error) {
	schemas, _ := s.GetProviderSchema(ctx, &tfprotov6.GetProviderSchemaRequest{})
	decoderFor := func(valueType tftypes.Type) func(*tfprotov6.DynamicValue) string {
		return func(value *tfprotov6.DynamicValue) string {
			if value == nil {
				return "nil"
			}
			raw, err := value.Unmarshal(valueType)
			if err != nil {
				s.t.Error(err)
			}
			return raw.String()
		}
	}
	identity := func(data *tfprotov6.ResourceIdentityData) string {
		if data == nil {
			return ""
		}
		id := decoderFor(tftypes.Object{AttributeTypes: map[string]tftypes.Type{"id": tftypes.String}})(data.IdentityData)
		if null, _ := data.IdentityData.IsNull(); null {
			return ""
		}
		return id
	}
	schema := schemas.ResourceSchemas[typeName]
	if name, isDataSource := strings.CutPrefix(typeName, "data."); isDataSource {
		schema = schemas.DataSourceSchemas[name]
	}
	want, _ := framework(ctx, req)
	got, err := fast(ctx, req)
	if diff := cmp.Diff(want, got, cmp.Transformer("value", decoderFor(schema.ValueType())), cmp.Transformer("identity", identity),
		// Private state of "{}" equals none.
		cmp.Transformer("private", func(data []byte) string { return map[bool]string{false: string(data)}[string(data) == "{}"] }),
		cmp.Transformer("paths", func(paths []*tftypes.AttributePath) (text string) {
			for _, p := range paths {
				text += p.String()
			}
			return text
		})); diff != "" {
		s.t.Errorf("%T of %s (-framework +fast path):\n%s", req, typeName, diff)
	}
	return got, err
}

func (s comparingServer) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	return compareAnswers(ctx, s, req.TypeName, req, s.Server.ValidateResourceConfig, s.framework.ValidateResourceConfig)
}

func (s comparingServer) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	return compareAnswers(ctx, s, req.TypeName, req, s.Server.UpgradeResourceState, s.framework.UpgradeResourceState)
}

func (s comparingServer) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	return compareAnswers(ctx, s, req.TypeName, req, s.Server.ReadResource, s.framework.ReadResource)
}

func (s comparingServer) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	return compareAnswers(ctx, s, req.TypeName, req, planWithoutStateOnError(s.Server), planWithoutStateOnError(s.framework))
}

func (s comparingServer) ReadDataSource(ctx context.Context, req *tfprotov6.ReadDataSourceRequest) (*tfprotov6.ReadDataSourceResponse, error) {
	return compareAnswers(ctx, s, "data."+req.TypeName, req, s.Server.ReadDataSource, s.framework.ReadDataSource)
}

// planWithoutStateOnError wraps PlanResourceChange to clear the planned state after an error, since Terraform does not read it then.
func planWithoutStateOnError(server tfprotov6.ResourceServer) func(context.Context, *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	return func(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
		resp, err := server.PlanResourceChange(ctx, req)
		if slices.ContainsFunc(resp.Diagnostics, func(d *tfprotov6.Diagnostic) bool { return d.Severity == tfprotov6.DiagnosticSeverityError }) {
			resp.PlannedState = nil
		}
		return resp, err
	}
}

func TestTheFastPathAnswersAsTheFrameworkDoes(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	config := func(more ...string) string {
		return oneOfEachResourceHCL + scimUserHCL("ueda") +
			memberHCL("sato", append(more, `organizations = [{ org_units = [{ org_unit_id = "externalKey:dev" }] }]`, `unmanaged_attributes = ["location"]`)...)
	}
	r.mustApply(config(`custom_properties = { floors = [1, 2] }`))

	server := comparingServer{Server: fastpath.NewServer(r.newProvider()), framework: fastpath.NewServer(r.newProvider()).Framework, t: t}
	r.terraformEnv = append(r.terraformEnv, "TF_REATTACH_PROVIDERS="+r.serveProvider(server))
	r.assertEmptyPlan()
	const members = 2 // sato and ueda
	if resources := int64(len(oneOfEachImportIDs) + members); server.BypassedCalls() < callsPerPlannedResource*resources {
		r.Errorf("the fast path answered %d calls for %d resources", server.BypassedCalls(), resources)
	}
	r.patchAsAdmin(memberPath("sato"), `{"telephone": "1"}`)
	r.callAsAdmin("DELETE", "/directory/levels/externalKey:x", noBody)
	r.savePlan(config(`email = "other@example.com"`, `task = timestamp()`, `custom_properties = { hobby = "go" }`, `on_destroy = "suspend"`)).
		AssertContains("changes logins")
	r.planExpectingError(config(`alias_emails = ["no"]`)).AssertContains("Invalid value")
	r.planExpectingError(config(`on_destroy = "burn"`, `location = "x"`)).AssertContains("burn", "both set and unmanaged")
}

func TestTheFastPathPlansADirectoryAsTheFrameworkDoes(t *testing.T) {
	c := newCompany(startTestRun(t, sandbox.Options{}), withoutSSO)
	server := comparingServer{Server: fastpath.NewServer(c.newProvider()), framework: fastpath.NewServer(c.newProvider()).Framework, t: t}
	c.terraformEnv = append(c.terraformEnv, "TF_REATTACH_PROVIDERS="+c.serveProvider(server))
	c.applyStaffAndAssertWriteCount(0)
	before := server.BypassedCalls()
	if c.assertEmptyPlan(); server.BypassedCalls()-before < callsPerPlannedResource {
		c.Errorf("the fast path answered %d calls of a plan", server.BypassedCalls()-before)
	}
	c.addStaffRow("E009", "小林 蓮", "kobayashi", "技術本部/研究", c.dateInDays(0))
	c.removeStaffRow("sato")
	c.directoryArguments["groups"] = `{ all = { name = "全社", administrators = ["E001"], where = {} } }`
	c.savePlan(c.hclWithStaffFile()).AssertContains("joins 研究", "This plan suspends members", "Group 全社")
	c.savePlan(resourceHCL("lineworks_directory", "company", noDefaultArguments,
		[]string{`users = { E001 = { email = "yamada@example.com", task = timestamp() } }`})).AssertContains("not known yet")
	c.staffRowOf("suzuki").position = "社長"
	c.planExpectingError(c.hclWithStaffFile()).AssertContains(`there is no position "社長"`)
	c.directoryArguments["unmatched"] = `"burn"`
	c.planExpectingError(c.hclWithStaffFile()).AssertContains("is not one of")
}

// assertFastPathReadsEveryDataSource requires that a plan reads each data source of a provider, and through the fast path.
func assertFastPathReadsEveryDataSource(r *testRun, server comparingServer, arguments map[string]string) {
	r.Helper()
	schemas, err := server.GetProviderSchema(r.Context(), &tfprotov6.GetProviderSchemaRequest{})
	r.must(err)
	var config strings.Builder
	for name := range schemas.DataSourceSchemas {
		fmt.Fprintf(&config, "data %q \"x\" {\n%s\n}\n", name, arguments[name])
	}
	before := server.BypassedCalls()
	r.writeConfig(r.expandPlaceholders(config.String()))
	r.terraform(exitSuccess, "plan")
	assertEqual(r, "reads that the fast path answered", int(server.BypassedCalls()-before), len(schemas.DataSourceSchemas))
}

func TestTheFastPathReadsDataSourcesAsTheFrameworkDoes(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMembersBossAndPeer()
	r.addMemberToServer("sato", `{"customProperties": {"floors": [1, 2]}, "relations": [{"relationUserId": "<user:boss>"}]}`)
	r.addGroupToServer("g", `{"id": "<user:peer>", "type": "USER"}`)
	r.addUserTypeToServer("staff")
	r.writeFile("staff.csv", "employee_number,email,last_name\n1,sato@example.com,佐藤\n")
	r.writeFile("teams.csv", "key,name\ndev,開発部\n")
	server := comparingServer{Server: fastpath.NewServer(r.newProvider()), framework: fastpath.NewServer(r.newProvider()).Framework, t: t}
	r.terraformEnv = append(r.terraformEnv, "TF_REATTACH_PROVIDERS="+r.serveProvider(server))
	assertFastPathReadsEveryDataSource(r, server, map[string]string{
		"lineworks_user": `email = "Sato@example.com"`, "lineworks_scim_user": `user_name = "sato@example.com"`, "lineworks_group": `name = "g"`,
		"lineworks_org_unit": `id = "<team:dev>"`, "lineworks_level": `external_key = "L1"`, "lineworks_position": `name = "部長"`,
		"lineworks_user_type": `name = "staff"`, "lineworks_custom_property": `name = "shirt"`,
		"lineworks_user_file": fmt.Sprintf("path = %q", r.filePath("staff.csv")), "lineworks_org_unit_file": fmt.Sprintf("path = %q", r.filePath("teams.csv")),
	})
	r.planExpectingError(dataSourceHCL("user", "x", `email = "nobody@example.com"`)).AssertContains("No such member")
}

func TestTheFastPathAnswersForSuperOfficeAsTheFrameworkDoes(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	superOfficeSandbox, err := superofficesandbox.Start(superofficesandbox.Options{})
	r.must(err)
	t.Cleanup(superOfficeSandbox.Close)
	newServer := func() *fastpath.Server {
		return fastpath.NewServer(&superoffice.Provider{Getenv: func(name string) string { return superOfficeSandbox.Environment()[name] }})
	}
	server := comparingServer{Server: newServer(), framework: newServer().Framework, t: t}
	r.terraformEnv = append(r.terraformEnv, "TF_REATTACH_PROVIDERS="+tftest.Serve(t, map[string]tfprotov6.ProviderServer{superoffice.Address: server}))
	r.writeFile("versions.tf", strings.NewReplacer(settings.SourceAddress, superoffice.Address, "lineworks =", "superoffice =").Replace(requiredProvidersHCL))
	assertFastPathReadsEveryDataSource(r, server,
		map[string]string{"superoffice_user": `id = "1"`, "superoffice_role": `name = "User level 1"`, "superoffice_user_group": `name = "Sales"`})

	config := func(more ...string) string {
		return resourceHCL("superoffice_user", "x", map[string]string{"name": `"ib"`, "person": `{ last_name = "Berg" }`, "licenses": `["ten-sales"]`}, more)
	}
	r.mustApply(config())
	before := server.BypassedCalls()
	if r.assertEmptyPlan(); server.BypassedCalls()-before < callsPerPlannedResource {
		r.Errorf("the fast path answered %d calls of a plan", server.BypassedCalls()-before)
	}
	r.savePlan(config(`tooltip = timestamp()`, `retired = true`, `other_group_ids = [1, 2]`)).AssertContains("retires")
	r.planExpectingError(config(`rank = 65536`)).AssertContains("from 0 to 65535")
	r.planExpectingError(config(`on_destroy = "keep"`)).AssertContains("is not one of")
}

// A schema that needs the framework would still work, but a large plan would take several times as long.
func TestEveryResourceTypeQualifiesForTheFastPath(t *testing.T) {
	var qualified int64
	for _, p := range []fastpath.Provider{provider.New("test"), superoffice.New("test")} {
		server := fastpath.NewServer(p)
		schemas, err := server.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
		if err != nil {
			t.Fatal(err)
		}
		for name, schema := range schemas.ResourceSchemas {
			before := server.BypassedCalls()
			_, err := server.UpgradeResourceState(t.Context(),
				&tfprotov6.UpgradeResourceStateRequest{TypeName: name, Version: schema.Version, RawState: &tfprotov6.RawState{JSON: []byte("{}")}})
			if err != nil || server.BypassedCalls() == before {
				t.Errorf("%s goes through the framework (%v)", name, err)
			}
		}
		qualified += server.BypassedCalls()
	}
	const resourceTypesOfBothProviders = 14
	if qualified < resourceTypesOfBothProviders {
		t.Errorf("only %d resource types qualify", qualified)
	}
}
