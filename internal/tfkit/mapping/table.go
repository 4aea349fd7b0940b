package mapping

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// Table lists a resource's attributes, for the model M and the API type A. Methods that select attributes return a smaller Table.
type Table[M, A any] []Attribute[M, A]

// Plan returns what to plan for a configuration. prior is nil for a create. unmanaged is the resource's unmanaged_attributes.
// Fields of M that are not in the table stay as configured.
func (t Table[M, A]) Plan(config M, prior *M, unmanaged Unmanaged) M {
	for _, a := range t {
		a.plan(&config, prior, unmanaged)
	}
	return config
}

// Check refuses planned values that the API forbids. Unchanged values pass: tenants have old values that the API would refuse today.
func (t Table[M, A]) Check(prior *M, planned M) diag.Diagnostics {
	if prior == nil {
		prior = new(M)
	}
	var diags diag.Diagnostics
	for _, a := range t {
		diags.Append(a.checkIfChanged(prior, &planned)...)
	}
	return diags
}

// ToAPI converts a model to the API type. It omits unknown values, and those that the server is to choose.
func (t Table[M, A]) ToAPI(model M) A {
	var api A
	for _, a := range t {
		a.toAPI(&model, &api)
	}
	return api
}

// Changed selects the attributes that are present in planned and differ from prior.
func (t Table[M, A]) Changed(prior, planned A) Table[M, A] {
	return t.where(func(a Attribute[M, A]) bool { return a.changed(&prior, &planned) })
}

// MayChange selects the attributes whose planned value is unknown, or not equivalent to the prior one.
func (t Table[M, A]) MayChange(prior, planned M) Table[M, A] {
	return t.where(func(a Attribute[M, A]) bool { return a.mayChange(&prior, &planned) })
}

// NeedsReadBeforeWrite reports whether an attribute is merged with the server's current value, so that the object must be read before Body is called.
func (t Table[M, A]) NeedsReadBeforeWrite() bool {
	return slices.ContainsFunc(t, Attribute[M, A].needsReadBeforeWrite)
}

// Body returns a request body with the table's attributes and no others. current is the server's object, which lists are merged with.
func (t Table[M, A]) Body(prior, planned, current A) A {
	var body A
	for _, a := range t {
		a.writeToBody(&body, &prior, &planned, &current)
	}
	return body
}

// NormalizeReply applies each attribute's ValueRules.NormalizeReply, so that harmless differences from inState disappear.
func (t Table[M, A]) NormalizeReply(inState, reply A) A {
	for _, a := range t {
		a.normalizeReplyField(&inState, &reply)
	}
	return reply
}

// MismatchedInReply selects the attributes whose value in the reply differs from the value that was sent.
func (t Table[M, A]) MismatchedInReply(sent, reply A) Table[M, A] {
	return t.PresentIn(sent).Changed(sent, t.NormalizeReply(sent, reply))
}

func (t Table[M, A]) PresentIn(api A) Table[M, A] {
	return t.where(func(a Attribute[M, A]) bool { return a.isPresent(&api) })
}

// Refresh copies into state the values that differ in a reply. Equivalent values stay as state writes them.
func (t Table[M, A]) Refresh(state *M, reply A) {
	for _, a := range t {
		a.refresh(state, &reply)
	}
}

// Read sets the table's attributes from a reply alone. Those that the reply omits become empty.
func (t Table[M, A]) Read(model *M, reply A) {
	for _, a := range t {
		a.clear(model)
	}
	t.Refresh(model, reply)
}

// FillUnknown takes the values that are unknown in a plan from a reply.
func (t Table[M, A]) FillUnknown(planned *M, reply A) {
	t.where(func(a Attribute[M, A]) bool { return a.isUnknown(planned) }).Read(planned, reply)
}

// CopyModel copies the table's attributes between two models.
func (t Table[M, A]) CopyModel(to *M, from M) {
	for _, a := range t {
		a.copyModel(to, &from)
	}
}

// CopyAPI copies the table's attributes between two API objects.
func (t Table[M, A]) CopyAPI(to *A, from A) {
	for _, a := range t {
		a.copyAPI(to, &from)
	}
}

// Names returns the attributes' names in the schema.
func (t Table[M, A]) Names() []string {
	names := make([]string, len(t))
	for i, a := range t {
		names[i] = a.name()
	}
	return names
}

func (t Table[M, A]) Has(name string) bool { return len(t.Only(name)) > 0 }

// Only selects the named attributes.
func (t Table[M, A]) Only(names ...string) Table[M, A] {
	return t.where(func(a Attribute[M, A]) bool { return slices.Contains(names, a.name()) })
}

// Without selects all but the named attributes.
func (t Table[M, A]) Without(names ...string) Table[M, A] {
	return t.where(func(a Attribute[M, A]) bool { return !slices.Contains(names, a.name()) })
}

// Managed selects all but the unmanaged attributes.
func (t Table[M, A]) Managed(unmanaged Unmanaged) Table[M, A] {
	return t.where(func(a Attribute[M, A]) bool { return !unmanaged.Has(a.name()) })
}

func (t Table[M, A]) where(keep func(Attribute[M, A]) bool) Table[M, A] {
	return slices.DeleteFunc(slices.Clone(t), func(a Attribute[M, A]) bool { return !keep(a) })
}
