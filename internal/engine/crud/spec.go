// Package crud runs every LINE WORKS resource but the member, whose life cycle is its
// own. A package describes its object in a Spec, and gets the resource, its
// data sources and its list resource.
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

// Common is embedded by every model. What a schema lacks of it stays null.
type CommonFields struct {
	ID          types.String `tfsdk:"id"`
	DomainID    types.Int32  `tfsdk:"domain_id"`
	Name        types.String `tfsdk:"name"`
	ExternalKey types.String `tfsdk:"external_key"`
}

// Common lets a model's embedded Head be named as (*model).Common.
func (h *CommonFields) Common() *CommonFields { return h }

// PrivateState is the private state. Its JSON is a stored format.
type PrivateState struct {
	References      attribute.References      `json:"references,omitempty"`
	HiddenLanguages attribute.HiddenLanguages `json:"hidden_languages,omitempty"`
	// Shown lists those of Spec.OmittedWhenEmpty that a reply has held.
	Shown []string `json:"shown,omitempty"`
	// Imported says that nothing has been written since an import, so that state's order of any list is the server's.
	Imported bool `json:"imported,omitempty"`
	// KeptAliases are former logins that the server made aliases of its own accord.
	KeptAliases []jsonfield.Text `json:"kept_aliases,omitempty"`
	// PlannedDestroy is what a plan said that destroying would do. A saved plan may be applied under other settings.
	PlannedDestroy tenant.OnDestroy `json:"planned_destroy,omitempty"`
	// OwnerDestroyed says that the plan which destroys a link destroys the object that it is on too.
	OwnerDestroyed bool `json:"owner_destroyed,omitempty"`
}

// Spec describes a resource with the model M and the API type A.
type Spec[M, A any] struct {
	TypeName, Noun, About string
	Attributes            map[string]schema.Attribute
	Common                func(*M) *CommonFields
	Table                 func(PrivateState) mapping.Table[M, A]
	ID                    func(A) jsonfield.Text
	// Describe tells the rules that span resources which object a model is. Its type, noun, ID and label are filled in for it.
	Describe func(m M, facts GuardInput) guard.Object

	// Find is given the model as state has it, which for an import is only its id.
	Find func(ctx context.Context, t tenant.View, state M) (A, bool, error)
	// Create reports whether the object exists afterwards. If so, its errors become warnings.
	Create func(ctx context.Context, w *Write[M, A]) bool
	// Update makes the calls for w.Unapplied, which is not empty.
	Update func(ctx context.Context, w *Write[M, A])
	Delete func(ctx context.Context, t *tenant.Tenant, state M, known PrivateState) diag.Diagnostics

	// The rest is optional.

	// References returns what an object refers to, and Translations its names in other languages.
	References   func(A) []attribute.Reference
	Translations func(A) []lineworks.I18nName
	// Label names the object in a message, where its name does not.
	Label func(M) string
	// Guard adds the object's own rules to a plan. prior is nil for a create.
	Guard func(ctx context.Context, t *tenant.Tenant, prior, plan *M, facts GuardInput) diag.Diagnostics
	// OmittedWhenEmpty lists attributes that replies may leave out. Once one has been shown, its absence means empty.
	OmittedWhenEmpty []string
	// ReplacedBy lists the attributes that the API cannot change.
	ReplacedBy []string
	// PlanDestroy adds the object's own rules to the plan of a destroy, and reports whether that will send no request.
	// Delete is given what it leaves in known.
	PlanDestroy func(t *tenant.Tenant, o guard.Object, state M, known *PrivateState) (harmless bool, diags diag.Diagnostics)
	// PutsOffCreate says that a Create which has to wait knows the ID already, and so can be finished later.
	PutsOffCreate bool
	// UpdatedBy adds to what every object remembers of a reply. held is what state holds, or is about to. A read has no before and no sent.
	Learn func(known PrivateState, held, before, sent, reply A) PrivateState
}

// GuardInput is what a Guard may need besides the two models.
type GuardInput struct {
	PrivateState
	Unmanaged mapping.Unmanaged
	// Config and Prior are the whole configuration and prior state, during a plan.
	Config, Prior types.Object
}

// LabelOf names an object in a message.
func (s *Spec[M, A]) LabelOf(m M) string {
	if head := s.Common(&m); s.Label == nil || s.Label(m) == "" {
		return s.Noun + " " + cmp.Or(head.Name.ValueString(), head.ID.ValueString())
	}
	return s.Noun + " " + s.Label(m)
}

func (s *Spec[M, A]) describe(m M, facts GuardInput) guard.Object {
	o := s.Describe(m, facts)
	o.TypeName, o.Noun, o.ID, o.Label = s.TypeName, cmp.Or(o.Noun, s.Noun), s.Common(&m).ID.ValueString(), s.LabelOf(m)
	o.Replaceable, o.KeyPrefix = len(s.ReplacedBy) > 0, string(lineworks.ByExternalKey(""))
	return o.WithUnmanaged(facts.Unmanaged)
}

// InDomain is the scope of an identifier that is unique only in its domain.
func (h *CommonFields) InDomain() string { return "domain " + h.DomainID.String() }

func (s *Spec[M, A]) references(a A) []attribute.Reference {
	if s.References == nil {
		return nil
	}
	return s.References(a)
}

// learn returns the memory as it stands after a reply. held is what state holds, or is about to. A read has no before and no sent.
func (s *Spec[M, A]) learn(known PrivateState, held, before, sent, reply A) PrivateState {
	known.References = known.References.UpdatedBy(s.references(reply), s.references(held))
	table := s.Table(known)
	known.Shown = table.Only(append(table.Only(s.OmittedWhenEmpty...).In(reply).Names(), known.Shown...)...).Names()
	if s.Translations != nil {
		known.HiddenLanguages = attribute.UpdateHiddenLanguages(known.HiddenLanguages, s.Translations(sent), s.Translations(before), s.Translations(reply))
	}
	if s.Learn != nil {
		return s.Learn(known, held, before, sent, reply)
	}
	return known
}

// Model returns the model of a reply alone.
func (s *Spec[M, A]) Model(reply A) M {
	var m M
	s.Table(PrivateState{}).Read(&m, reply)
	s.Common(&m).ID = mapping.FromText(s.ID(reply))
	return m
}

// value returns a model as its schema's object. The one attribute that a model lacks is write-only.
func (s *Spec[M, A]) value(m M) types.Object {
	return mapping.Object(mapping.ObjectType(s.Attributes), m, map[string]attr.Value{mapping.UnmanagedAttribute: types.ListNull(types.StringType)})
}
