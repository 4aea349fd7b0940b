// Package fastpath speeds up a plan by bypassing terraform-plugin-framework for data source reads, and for the four calls made for every
// resource in state: validate, upgrade, read and plan. The framework walks the whole schema at every step, which takes five sixths of the
// provider's time for a LINE WORKS member. Other calls, and schemas with features such as plan modifiers, still go through it.
package fastpath

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/tfkit/lifecycle"
)

// Framework is all that the framework's server implements.
type Framework interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
	tfprotov6.ActionServer
}

// Provider is a provider that also exposes the data that it configures its resources and data sources with.
type Provider interface {
	provider.Provider
	// Configured returns false until the provider is configured.
	Configured() (resource.ConfigureRequest, bool)
}

// Server is the framework's server with faster answers to some calls.
type Server struct {
	Framework
	provider      Provider
	resourceTypes map[string]func() *resourceType
	dataSources   map[string]func() datasource.DataSource
	bypassedCalls atomic.Int64
}

func NewServer(p Provider) *Server {
	ctx := context.Background()
	framework, ok := providerserver.NewProtocol6(p)().(Framework)
	if !ok {
		panic("this version of the framework serves no list resources or actions")
	}
	s := &Server{Framework: framework, provider: p, dataSources: dataSourceConstructors(ctx, p), resourceTypes: map[string]func() *resourceType{}}
	for _, constructor := range p.Resources(ctx) {
		var metadata resource.MetadataResponse
		constructor().Metadata(ctx, resource.MetadataRequest{}, &metadata)
		s.resourceTypes[metadata.TypeName] = sync.OnceValue(func() *resourceType { return newResourceType(ctx, constructor) })
	}
	return s
}

// BypassedCalls counts the calls that did not go through the framework.
func (s *Server) BypassedCalls() int64 { return s.bypassedCalls.Load() }

func (s *Server) supportedResourceType(typeName string) *resourceType {
	if rt, ok := s.resourceTypes[typeName]; ok {
		return rt()
	}
	return nil
}

// newConfiguredResource returns a resource that has been given the provider's data, or false if the call must go to the framework.
func (s *Server) newConfiguredResource(ctx context.Context, typeName string) (*resourceType, lifecycle.Resource, bool) {
	rt := s.supportedResourceType(typeName)
	req, ok := s.provider.Configured()
	if rt == nil || !ok {
		return nil, nil, false
	}
	r := rt.newResource()
	var resp resource.ConfigureResponse
	r.Configure(ctx, req, &resp)
	return rt, r, len(resp.Diagnostics) == 0
}

// ValidateResourceConfig answers only for a valid configuration. Any other goes to the framework, which words the errors.
func (s *Server) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	// A Terraform without write-only attributes goes to the framework too, which refuses any that are set.
	if rt := s.supportedResourceType(req.TypeName); rt != nil && req.ClientCapabilities != nil && req.ClientCapabilities.WriteOnlyAttributesAllowed {
		if config, ok := rt.decode(ctx, req.Config); ok && surelyValid(rt.schema.Attributes, config) && len(rt.newResource().Validate(config)) == 0 {
			s.bypassedCalls.Add(1)
			return &tfprotov6.ValidateResourceConfigResponse{}, nil
		}
	}
	return s.Framework.ValidateResourceConfig(ctx, req)
}

// UpgradeResourceState converts state of the present schema version from JSON. Older state goes to the framework's upgraders.
func (s *Server) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	if rt := s.supportedResourceType(req.TypeName); rt != nil && req.RawState != nil && req.Version == rt.schema.Version {
		if state, err := req.RawState.Unmarshal(rt.terraformType); err == nil {
			if upgraded, err := tfprotov6.NewDynamicValue(rt.terraformType, state); err == nil {
				s.bypassedCalls.Add(1)
				return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: &upgraded}, nil
			}
		}
	}
	return s.Framework.UpgradeResourceState(ctx, req)
}

// ReadResource refreshes a resource. The read after an import goes to the framework, which keeps its own key in private state for that.
func (s *Server) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	rt, r, ok := s.newConfiguredResource(ctx, req.TypeName)
	private, hasProviderKeysAndNoOthers := decodePrivate(req.Private)
	if !ok || !hasProviderKeysAndNoOthers {
		return s.Framework.ReadResource(ctx, req)
	}
	state, ok := rt.decode(ctx, req.CurrentState)
	if !ok {
		return s.Framework.ReadResource(ctx, req)
	}
	s.bypassedCalls.Add(1)
	var diags diag.Diagnostics
	resp := &tfprotov6.ReadResourceResponse{NewState: req.CurrentState, NewIdentity: encodeIdentity(ctx, lifecycle.IDOf(state), &diags)}
	if refreshed := r.Refresh(ctx, state, private, &diags); !refreshed.Equal(state) {
		resp.NewState = rt.encode(ctx, refreshed, &diags)
	}
	resp.Private, resp.Diagnostics = encodePrivate(private, &diags), toProtocolDiagnostics(diags)
	return resp, nil
}

// PlanResourceChange plans a resource that is in state and stays. Creates and destroys go to the framework.
func (s *Server) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	rt, r, ok := s.newConfiguredResource(ctx, req.TypeName)
	private, hasProviderKeysAndNoOthers := decodePrivate(req.PriorPrivate)
	if !ok || !hasProviderKeysAndNoOthers || isNull(req.ProposedNewState) {
		return s.Framework.PlanResourceChange(ctx, req)
	}
	prior, hasPrior := rt.decode(ctx, req.PriorState)
	config, hasConfig := rt.decode(ctx, req.Config)
	if !hasPrior || !hasConfig {
		return s.Framework.PlanResourceChange(ctx, req)
	}
	s.bypassedCalls.Add(1)
	var diags diag.Diagnostics
	resp := &tfprotov6.PlanResourceChangeResponse{PlannedState: req.PriorState, PlannedIdentity: req.PriorIdentity}
	if planned := r.Plan(ctx, config, prior, private, &diags); !diags.HasError() && !planned.Value.Equal(prior) {
		resp.PlannedState = rt.encode(ctx, planned.Value, &diags)
		for _, name := range planned.RequiresReplace {
			resp.RequiresReplace = append(resp.RequiresReplace, tftypes.NewAttributePath().WithAttributeName(name))
		}
	}
	resp.PlannedPrivate, resp.Diagnostics = encodePrivate(private, &diags), toProtocolDiagnostics(diags)
	return resp, nil
}
