package acceptance

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/provider"
	crmsandbox "terraform-provider-lineworks/internal/sandbox/superoffice"
	superoffice "terraform-provider-lineworks/internal/superoffice/provider"
	"terraform-provider-lineworks/internal/test/tftest"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// twoWays sends each call that the fast path can answer to a second provider's framework too, and requires the same answer.
type twoWays struct {
	*fastpath.Server
	plain fastpath.Framework
	t     *testing.T
}

func (s twoWays) ConfigureProvider(ctx context.Context, req *tfprotov6.ConfigureProviderRequest) (*tfprotov6.ConfigureProviderResponse, error) {
	_, _ = s.plain.ConfigureProvider(ctx, req) // The other's answer stands for both.
	return s.Server.ConfigureProvider(ctx, req)
}

func bothWays[Req, Resp any](ctx context.Context, s twoWays, typeName string, req Req, fast, plain func(context.Context, Req) (Resp, error)) (Resp, error) {
	schemas, _ := s.GetProviderSchema(ctx, &tfprotov6.GetProviderSchemaRequest{})
	decoded := func(of tftypes.Type) func(*tfprotov6.DynamicValue) string {
		return func(value *tfprotov6.DynamicValue) string {
			if value == nil {
				return "nil"
			}
			raw, err := value.Unmarshal(of)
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
		id := decoded(tftypes.Object{AttributeTypes: map[string]tftypes.Type{"id": tftypes.String}})(data.IdentityData)
		if null, _ := data.IdentityData.IsNull(); null {
			return ""
		}
		return id
	}
	schema := schemas.ResourceSchemas[typeName]
	if name, isDataSource := strings.CutPrefix(typeName, "data."); isDataSource {
		schema = schemas.DataSourceSchemas[name]
	}
	want, _ := plain(ctx, req)
	got, err := fast(ctx, req)
	if diff := cmp.Diff(want, got, cmp.Transformer("value", decoded(schema.ValueType())), cmp.Transformer("identity", identity),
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

func (s twoWays) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	return bothWays(ctx, s, req.TypeName, req, s.Server.ValidateResourceConfig, s.plain.ValidateResourceConfig)
}

func (s twoWays) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	return bothWays(ctx, s, req.TypeName, req, s.Server.UpgradeResourceState, s.plain.UpgradeResourceState)
}

func (s twoWays) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	return bothWays(ctx, s, req.TypeName, req, s.Server.ReadResource, s.plain.ReadResource)
}

func (s twoWays) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	return bothWays(ctx, s, req.TypeName, req, dropsFailedPlan(s.Server), dropsFailedPlan(s.plain))
}

func (s twoWays) ReadDataSource(ctx context.Context, req *tfprotov6.ReadDataSourceRequest) (*tfprotov6.ReadDataSourceResponse, error) {
	return bothWays(ctx, s, "data."+req.TypeName, req, s.Server.ReadDataSource, s.plain.ReadDataSource)
}

// dropsFailedPlan leaves out a value that Terraform does not read after an error.
func dropsFailedPlan(server tfprotov6.ResourceServer) func(context.Context, *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	return func(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
		resp, err := server.PlanResourceChange(ctx, req)
		if slices.ContainsFunc(resp.Diagnostics, func(d *tfprotov6.Diagnostic) bool { return d.Severity == tfprotov6.DiagnosticSeverityError }) {
			resp.PlannedState = nil
		}
		return resp, err
	}
}

func TestTheFastPathAnswersAsTheFrameworkDoes(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	config := func(more ...string) string {
		return oneOfEach + scimHCL("ueda") + memberHCL("sato", append(more, `organizations = [{ org_units = [{ org_unit_id = "externalKey:dev" }] }]`, `unmanaged_attributes = ["location"]`)...)
	}
	r.applyOnly(config(`custom_properties = { floors = [1, 2] }`))

	server := twoWays{fastpath.NewServer(r.newProvider()), fastpath.NewServer(r.newProvider()).Framework, t}
	r.processEnv = append(r.processEnv, "TF_REATTACH_PROVIDERS="+r.serve(server))
	r.plansEmpty()
	if resources := int64(len(importIDs) + 2); server.Answered() < 4*resources {
		r.Errorf("the fast path answered %d calls for %d resources", server.Answered(), resources)
	}
	r.edit(memberPath("sato"), `{"telephone": "1"}`)
	r.console("DELETE", "/directory/levels/externalKey:x", "")
	r.savePlan(config(`email = "other@example.com"`, `task = timestamp()`, `custom_properties = { hobby = "go" }`, `on_destroy = "suspend"`)).Says("changes logins")
	r.planFails(config(`alias_emails = ["no"]`)).Says("Invalid value")
	r.planFails(config(`on_destroy = "burn"`, `location = "x"`)).Says("burn", "both set and unmanaged")
}

func TestTheFastPathPlansADirectoryAsTheFrameworkDoes(t *testing.T) {
	c := newCompany(start(t, sandbox.Options{}), false)
	server := twoWays{fastpath.NewServer(c.newProvider()), fastpath.NewServer(c.newProvider()).Framework, t}
	c.processEnv = append(c.processEnv, "TF_REATTACH_PROVIDERS="+c.serve(server))
	c.sync(0)
	before := server.Answered()
	if c.plansEmpty(); server.Answered()-before < 4 {
		c.Errorf("the fast path answered %d calls of a plan", server.Answered()-before)
	}
	c.hire("E009", "小林 蓮", "kobayashi", "技術本部/研究", c.day(0))
	c.dropRow("sato")
	c.arguments["groups"] = `{ all = { name = "全社", administrators = ["E001"], where = {} } }`
	c.savePlan(c.hcl()).Says("joins 研究", "This plan suspends members", "Group 全社")
	c.savePlan(resourceHCL("lineworks_directory", "company", nil, []string{`users = { E001 = { email = "yamada@example.com", task = timestamp() } }`})).Says("not known yet")
	c.row("suzuki").position = "社長"
	c.planFails(c.hcl()).Says(`there is no position "社長"`)
	c.arguments["unmatched"] = `"burn"`
	c.planFails(c.hcl()).Says("is not one of")
}

// readsEveryDataSource requires that a plan reads each data source of a provider, and through the fast path.
func readsEveryDataSource(r *run, server twoWays, arguments map[string]string) {
	r.Helper()
	schemas, err := server.GetProviderSchema(r.Context(), &tfprotov6.GetProviderSchemaRequest{})
	r.must(err)
	var config strings.Builder
	for name := range schemas.DataSourceSchemas {
		fmt.Fprintf(&config, "data %q \"x\" {\n%s\n}\n", name, arguments[name])
	}
	before := server.Answered()
	r.configure(r.withIDs(config.String()))
	r.terraform(0, "plan")
	equal(r, "reads that the fast path answered", int(server.Answered()-before), len(schemas.DataSourceSchemas))
}

func TestTheFastPathReadsDataSourcesAsTheFrameworkDoes(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.addBossAndPeer()
	r.addMember("sato", `{"customProperties": {"floors": [1, 2]}, "relations": [{"relationUserId": "<user:boss>"}]}`)
	r.addGroup("g", `{"id": "<user:peer>", "type": "USER"}`)
	r.addUserType("staff")
	r.write("staff.csv", "employee_number,email,last_name\n1,sato@example.com,佐藤\n")
	r.write("teams.csv", "key,name\ndev,開発部\n")
	server := twoWays{fastpath.NewServer(r.newProvider()), fastpath.NewServer(r.newProvider()).Framework, t}
	r.processEnv = append(r.processEnv, "TF_REATTACH_PROVIDERS="+r.serve(server))
	readsEveryDataSource(r, server, map[string]string{
		"lineworks_user": `email = "Sato@example.com"`, "lineworks_scim_user": `user_name = "sato@example.com"`, "lineworks_group": `name = "g"`,
		"lineworks_org_unit": `id = "<team:dev>"`, "lineworks_level": `external_key = "L1"`, "lineworks_position": `name = "部長"`,
		"lineworks_user_type": `name = "staff"`, "lineworks_custom_property": `name = "shirt"`,
		"lineworks_user_file": fmt.Sprintf("path = %q", r.path("staff.csv")), "lineworks_org_unit_file": fmt.Sprintf("path = %q", r.path("teams.csv")),
	})
	r.planFails(dataHCL("user", "x", `email = "nobody@example.com"`)).Says("No such member")
}

func TestTheFastPathAnswersForSuperOfficeAsTheFrameworkDoes(t *testing.T) {
	r := start(t, sandbox.Options{})
	crm, err := crmsandbox.Start(crmsandbox.Options{})
	r.must(err)
	t.Cleanup(crm.Close)
	newServer := func() *fastpath.Server {
		return fastpath.NewServer(&superoffice.Provider{Getenv: func(name string) string { return crm.Environment()[name] }})
	}
	server := twoWays{newServer(), newServer().Framework, t}
	r.processEnv = append(r.processEnv, "TF_REATTACH_PROVIDERS="+tftest.Serve(t, map[string]tfprotov6.ProviderServer{superoffice.Address: server}))
	r.write("versions.tf", strings.NewReplacer(settings.Address, superoffice.Address, "lineworks =", "superoffice =").Replace(requiredProviders))
	readsEveryDataSource(r, server, map[string]string{"superoffice_user": `id = "1"`, "superoffice_role": `name = "User level 1"`, "superoffice_user_group": `name = "Sales"`})

	config := func(more ...string) string {
		return resourceHCL("superoffice_user", "x", map[string]string{"name": `"ib"`, "person": `{ last_name = "Berg" }`, "licenses": `["ten-sales"]`}, more)
	}
	r.applyOnly(config())
	before := server.Answered()
	if r.plansEmpty(); server.Answered()-before < 4 {
		r.Errorf("the fast path answered %d calls of a plan", server.Answered()-before)
	}
	r.savePlan(config(`tooltip = timestamp()`, `retired = true`, `other_group_ids = [1, 2]`)).Says("retires")
	r.planFails(config(`rank = 65536`)).Says("from 0 to 65535")
	r.planFails(config(`on_destroy = "keep"`)).Says("is not one of")
}

// A schema that needs the framework would still work, and a large plan would take several times as long.
func TestEveryResourceTypeQualifiesForTheFastPath(t *testing.T) {
	var qualified int64
	for _, p := range []fastpath.Provider{provider.New("test"), superoffice.New("test")} {
		server := fastpath.NewServer(p)
		schemas, err := server.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
		if err != nil {
			t.Fatal(err)
		}
		for name, schema := range schemas.ResourceSchemas {
			before := server.Answered()
			_, err := server.UpgradeResourceState(t.Context(), &tfprotov6.UpgradeResourceStateRequest{TypeName: name, Version: schema.Version, RawState: &tfprotov6.RawState{JSON: []byte("{}")}})
			if err != nil || server.Answered() == before {
				t.Errorf("%s goes through the framework (%v)", name, err)
			}
		}
		qualified += server.Answered()
	}
	if qualified < 14 {
		t.Errorf("only %d resource types qualify", qualified)
	}
}
