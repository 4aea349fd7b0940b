package acceptance

import (
	"context"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// twoWays sends each call that has a shortcut to a second provider's framework too, and requires the same answer.
type twoWays struct {
	*fastpath.Server
	plain fastpath.Framework
	t     *testing.T
}

func (s twoWays) ConfigureProvider(ctx context.Context, req *tfprotov6.ConfigureProviderRequest) (*tfprotov6.ConfigureProviderResponse, error) {
	_, _ = s.plain.ConfigureProvider(ctx, req) // The other's answer stands for both.
	return s.Server.ConfigureProvider(ctx, req)
}

func bothWays[Req, Resp any](ctx context.Context, s twoWays, typeName string, req Req, short, plain func(context.Context, Req) (Resp, error)) (Resp, error) {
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
	want, _ := plain(ctx, req)
	got, err := short(ctx, req)
	if diff := cmp.Diff(want, got, cmp.Transformer("value", decoded(schemas.ResourceSchemas[typeName].ValueType())), cmp.Transformer("identity", identity),
		cmp.Transformer("private", func(data []byte) string { return map[bool]string{false: string(data)}[string(data) == "{}"] }),
		cmp.Transformer("paths", func(paths []*tftypes.AttributePath) (text string) {
			for _, p := range paths {
				text += p.String()
			}
			return text
		})); diff != "" {
		s.t.Errorf("%T of %s (-framework +shortcut):\n%s", req, typeName, diff)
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

func TestTheShortcutsAnswerAsTheFrameworkDoes(t *testing.T) {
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
		r.Errorf("%d shortcuts were taken for %d resources", server.Answered(), resources)
	}
	r.edit(memberPath("sato"), `{"telephone": "1"}`)
	r.console("DELETE", "/directory/levels/externalKey:x", "")
	r.savePlan(config(`email = "other@example.com"`, `task = timestamp()`, `custom_properties = { hobby = "go" }`, `on_destroy = "suspend"`)).Says("changes logins")
	r.planFails(config(`alias_emails = ["no"]`)).Says("Invalid value")
	r.planFails(config(`on_destroy = "burn"`, `location = "x"`)).Says("burn", "both set and unmanaged")
}
