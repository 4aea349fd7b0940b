// Package crud implements the life cycle of every LINE WORKS resource except lineworks_user. A resource
// package describes its object in a Spec, and gets the resource, its data sources and its list resource.
package crud

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// CommonFields is embedded by every model. Fields that a schema lacks stay null.
type CommonFields struct {
	ID          types.String `tfsdk:"id"`
	DomainID    types.Int32  `tfsdk:"domain_id"`
	Name        types.String `tfsdk:"name"`
	ExternalKey types.String `tfsdk:"external_key"`
}

// Common is promoted to each model, so that Spec.CommonFields can be (*model).Common.
func (c *CommonFields) Common() *CommonFields { return c }

// PrivateState is what a resource keeps in Terraform's private state. Its JSON keys must not change.
type PrivateState struct {
	// References maps logins and external keys to IDs. HiddenLanguages are those of translated names that the server accepted but does not return.
	References      attribute.References      `json:"references,omitempty"`
	HiddenLanguages attribute.HiddenLanguages `json:"hidden_languages,omitempty"`
	// SeenInReplies lists the attributes in Spec.OmittedWhenEmpty that some reply has included.
	SeenInReplies []string `json:"shown,omitempty"`
	// Imported is true from an import until the first write. Until then, lists in state are in the server's order.
	Imported bool `json:"imported,omitempty"`
	// FormerLoginAliases are former logins that the server made aliases of its own accord.
	FormerLoginAliases []jsonfield.Text `json:"kept_aliases,omitempty"`
	// PlannedDestroy is what the plan said a destroy would do, such as suspend. It is kept because a saved plan may be applied under other settings.
	PlannedDestroy tenant.OnDestroy `json:"planned_destroy,omitempty"`
	// TeamAlsoDestroyed is for lineworks_org_unit_parent. It is true if the plan that destroys that resource destroys its team too.
	TeamAlsoDestroyed bool `json:"owner_destroyed,omitempty"`
}

// Spec describes a resource with the model M and the API type A. Table maps each attribute between M and A.
type Spec[M, A any] struct {
	TypeName, Noun, Description string
	Attributes                  map[string]schema.Attribute
	CommonFields                func(*M) *CommonFields
	Table                       func(PrivateState) mapping.Table[M, A]
	ID                          func(A) jsonfield.Text
	// Describe identifies the object for the checks that span resources. Type name, noun, ID and label are filled in afterwards.
	Describe func(m M, input GuardInput) guard.Object

	// Find reads the object. During an import, state has only its id.
	Find func(ctx context.Context, t tenant.View, state M) (A, bool, error)
	// Create reports whether the object exists afterwards. If so, its errors become warnings.
	Create func(ctx context.Context, w *Write[M, A]) bool
	// Update makes the calls for w.Unapplied, the changed attributes that are still to be written. There is at least one.
	Update func(ctx context.Context, w *Write[M, A])
	Delete func(ctx context.Context, t *tenant.Tenant, state M, private PrivateState) diag.Diagnostics

	// The rest is optional.

	// References returns what an object refers to, and Translations its names in other languages.
	References   func(A) []attribute.Reference
	Translations func(A) []lineworks.I18nName
	// Label names the object in a message. By default its name is used, or else its ID.
	Label func(M) string
	// CheckPlan runs the resource's own checks on a plan. prior is nil for a create.
	CheckPlan func(ctx context.Context, t *tenant.Tenant, prior, plan *M, input GuardInput) diag.Diagnostics
	// OmittedWhenEmpty lists attributes that replies may leave out. Once one has been shown, its absence means empty.
	OmittedWhenEmpty []string
	// RequiresReplace lists the attributes that the API cannot change.
	RequiresReplace []string
	// PlanDestroy runs the resource's own checks on a destroy plan. Changes to private are saved, and passed to Delete.
	PlanDestroy func(t *tenant.Tenant, o guard.Object, state M, private *PrivateState) (sendsNoRequest bool, diags diag.Diagnostics)
	// CanDeferCreate is true if Create knows the ID before it writes, so that a create that must wait for another resource's write can finish later in the apply.
	CanDeferCreate bool
	// UpdatePrivate records the resource's own findings from a reply. Its parameters are those of privateAfterReply.
	UpdatePrivate func(private PrivateState, inState, before, sent, reply A) PrivateState
}

// GuardInput is what Spec.Describe and Spec.CheckPlan may need besides the models.
type GuardInput struct {
	PrivateState
	Unmanaged mapping.Unmanaged // The content of unmanaged_attributes.
	// Config and Prior are the whole configuration and prior state, during a plan.
	Config, Prior types.Object
}

func (s *Spec[M, A]) LabelOf(m M) string {
	if common := s.CommonFields(&m); s.Label == nil || s.Label(m) == "" {
		return s.Noun + " " + cmp.Or(common.Name.ValueString(), common.ID.ValueString())
	}
	return s.Noun + " " + s.Label(m)
}

func (s *Spec[M, A]) guardObject(m M, input GuardInput) guard.Object {
	o := s.Describe(m, input)
	o.TypeName, o.Noun, o.ID, o.Label = s.TypeName, cmp.Or(o.Noun, s.Noun), s.CommonFields(&m).ID.ValueString(), s.LabelOf(m)
	// A reference by an empty external key is just the prefix, "externalKey:".
	o.HasImmutableAttribute, o.KeyPrefix = len(s.RequiresReplace) > 0, string(lineworks.ByExternalKey(""))
	return o.WithUnmanaged(input.Unmanaged)
}

// DomainScope returns the guard.Identifier.Scope of a value that is unique only within the object's domain.
func (c *CommonFields) DomainScope() string { return "domain " + c.DomainID.String() }

func (s *Spec[M, A]) referencesIn(a A) []attribute.Reference {
	if s.References == nil {
		return nil
	}
	return s.References(a)
}

// privateAfterReply returns the private state after a reply. inState is the value in state, or about to be saved.
// before is the server's value before a write, and sent is the request body. Both are zero for a read.
func (s *Spec[M, A]) privateAfterReply(private PrivateState, inState, before, sent, reply A) PrivateState {
	private.References = private.References.UpdatedBy(s.referencesIn(reply), s.referencesIn(inState))
	table := s.Table(private)
	private.SeenInReplies = table.Only(append(table.Only(s.OmittedWhenEmpty...).PresentIn(reply).Names(), private.SeenInReplies...)...).Names()
	if s.Translations != nil {
		private.HiddenLanguages = attribute.UpdateHiddenLanguages(private.HiddenLanguages, s.Translations(sent), s.Translations(before), s.Translations(reply))
	}
	if s.UpdatePrivate != nil {
		return s.UpdatePrivate(private, inState, before, sent, reply)
	}
	return private
}

func (s *Spec[M, A]) privateAfterRead(private PrivateState, state M, reply A) PrivateState {
	var none A
	return s.privateAfterReply(private, s.Table(private).ToAPI(state), none, none, reply)
}

// Model converts a reply to a model, without regard to any state.
func (s *Spec[M, A]) Model(reply A) M {
	var m M
	s.Table(PrivateState{}).Read(&m, reply)
	s.CommonFields(&m).ID = mapping.FromText(s.ID(reply))
	return m
}

// objectValue converts a model to a Terraform object. unmanaged_attributes is write-only, so it is always null.
func (s *Spec[M, A]) objectValue(m M) types.Object {
	return mapping.StructToObject(mapping.ObjectType(s.Attributes), m, map[string]attr.Value{mapping.UnmanagedAttributesName: types.ListNull(types.StringType)})
}
