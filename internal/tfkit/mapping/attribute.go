// Package mapping holds the rules that turn a configuration into a plan, a plan into a request and a reply into state.
// A resource lists its attributes in a Table, one line each, and every resource gets the same rules.
package mapping

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// ValueRules says how one type of attribute is converted, compared, planned and validated. V is its Terraform form and T its API form.
type ValueRules[V attr.Value, T any] struct {
	Unknown V
	// ToAPI returns the empty T for null.
	ToAPI func(V) T
	// FromAPI returns null, or the API's fixed default, for the empty T.
	FromAPI func(T) V
	// Same reports whether two values mean the same, such as addresses that differ in case. a is the older one.
	Same func(a, b T) bool

	// The rest is optional.

	// KeptIfOmitted makes an omitted value the server's to choose, instead of empty.
	KeptIfOmitted bool
	// PlanValue returns the planned value: config, with whatever it omits filled in.
	PlanValue func(config, prior V) V
	// Equivalent, if set, is used in place of Same to decide whether a plan may keep the prior value.
	Equivalent func(prior, planned T) bool
	// Check returns errors for values that the API forbids. It checks only the parts that differ from prior.
	Check func(prior, planned V, at path.Path) diag.Diagnostics
	// Merge is for a list or object that the API replaces as a whole. It applies the plan's changes to the server's
	// current value, so an update of such an attribute reads before it writes.
	Merge func(prior, planned, current T) T
	// NormalizeReply prepares an API value for state, so that harmless differences do not show as drift. It keeps state's list order and
	// reference form (an ID or "externalKey:x"), keeps values that the tenant hides, and drops entries that this resource does not manage.
	NormalizeReply func(inState, reply T) T
}

func (r ValueRules[V, T]) KeepIfOmitted() ValueRules[V, T] {
	r.KeptIfOmitted = true
	return r
}

// Attribute ties a field of the model M to a field of the API object A.
type Attribute[M, A any] interface {
	name() string
	needsReadBeforeWrite() bool
	plan(planned, prior *M, unmanaged Unmanaged)
	checkIfChanged(prior, planned *M) diag.Diagnostics
	toAPI(from *M, to *A)
	isPresent(in *A) bool
	changed(prior, planned *A) bool
	writeToBody(body, prior, planned, current *A)
	normalizeReplyField(inState, reply *A)
	refresh(state *M, reply *A)
	isUnknown(in *M) bool
	mayChange(prior, planned *M) bool
	clear(in *M)
	copyModel(to, from *M)
	copyAPI(to, from *A)
}

// Bind returns the Attribute with the given schema name. fields returns pointers to its field in the model and its field in the API object.
func Bind[M, A any, V attr.Value, T any](name string, rules ValueRules[V, T], fields func(*M, *A) (*V, *jsonfield.Field[T])) Attribute[M, A] {
	return &binding[M, A, V, T]{ValueRules: rules, schemaName: name, fields: fields}
}

type binding[M, A any, V attr.Value, T any] struct {
	ValueRules[V, T]
	schemaName string
	fields     func(*M, *A) (*V, *jsonfield.Field[T])
}

func (b *binding[M, A, V, T]) name() string               { return b.schemaName }
func (b *binding[M, A, V, T]) needsReadBeforeWrite() bool { return b.Merge != nil }

func (b *binding[M, A, V, T]) modelField(m *M) *V {
	value, _ := b.fields(m, new(A))
	return value
}

func (b *binding[M, A, V, T]) apiField(a *A) *jsonfield.Field[T] {
	_, field := b.fields(new(M), a)
	return field
}

func (b *binding[M, A, V, T]) isLeftToServer(v V) bool {
	return b.KeptIfOmitted && (v.IsNull() || v.Equal(types.StringValue("")))
}

func (b *binding[M, A, V, T]) emptyValue() V {
	var empty T
	return b.FromAPI(empty)
}

// plan turns the configured value in planned into the planned one. prior is nil for a create.
// unmanaged is the resource's unmanaged_attributes, the list of those to leave as they are, which may itself be unknown.
func (b *binding[M, A, V, T]) plan(planned, prior *M, unmanaged Unmanaged) {
	value := b.modelField(planned)
	config := *value
	var inState V
	if prior != nil {
		inState = *b.modelField(prior)
	}
	// Terraform accepts a plan that has the prior value in place of a configured one, unless the prior value is null.
	mayKeep := prior != nil && (config.IsNull() || !inState.IsNull())
	keepPrior := b.isLeftToServer(config) || config.IsNull() && unmanaged.Has(b.schemaName)

	switch {
	case config.IsUnknown():
		return
	case keepPrior && mayKeep:
		*value = inState
		return
	case config.IsNull() && (keepPrior || unmanaged.Unknown()):
		*value = b.Unknown
		return
	case b.PlanValue != nil:
		*value = b.PlanValue(config, inState)
	case config.IsNull():
		*value = b.emptyValue()
	}
	if mayKeep && b.meansSameAsPrior(inState, *value) {
		*value = inState
	}
}

func (b *binding[M, A, V, T]) meansSameAsPrior(prior, planned V) bool {
	same := b.Same
	if b.Equivalent != nil {
		same = b.Equivalent
	}
	return IsFullyKnown(planned) && same(b.ToAPI(prior), b.ToAPI(planned))
}

func (b *binding[M, A, V, T]) checkIfChanged(prior, planned *M) diag.Diagnostics {
	before, after := *b.modelField(prior), *b.modelField(planned)
	if b.Check == nil || after.IsUnknown() || after.IsNull() || after.Equal(before) {
		return nil
	}
	return b.Check(before, after, path.Root(b.schemaName))
}

func (b *binding[M, A, V, T]) toAPI(from *M, to *A) {
	if value, field := b.fields(from, to); !(*value).IsUnknown() && !b.isLeftToServer(*value) {
		*field = jsonfield.Set(b.ToAPI(*value))
	}
}

func (b *binding[M, A, V, T]) isPresent(in *A) bool { return b.apiField(in).Present }

func (b *binding[M, A, V, T]) changed(prior, planned *A) bool {
	after := b.apiField(planned)
	return after.Present && !b.Same(b.apiField(prior).Value, after.Value)
}

func (b *binding[M, A, V, T]) writeToBody(body, prior, planned, current *A) {
	value := b.apiField(planned).Value
	if b.Merge != nil {
		value = b.Merge(b.apiField(prior).Value, value, b.apiField(current).Value)
	}
	*b.apiField(body) = jsonfield.Set(value)
}

func (b *binding[M, A, V, T]) normalizeReplyField(inState, reply *A) {
	if field := b.apiField(reply); field.Present && b.NormalizeReply != nil {
		field.Value = b.NormalizeReply(b.apiField(inState).Value, field.Value)
	}
}

func (b *binding[M, A, V, T]) refresh(state *M, reply *A) {
	value, field := b.fields(state, reply)
	// Keep state if the reply omits the property: an administrator can hide one that has a value ("Manage Items" in LINE WORKS).
	if !field.Present {
		return
	}
	inState, fromServer := b.ToAPI(*value), field.Value
	if b.NormalizeReply != nil {
		fromServer = b.NormalizeReply(inState, fromServer)
	}
	if (*value).IsNull() || !b.Same(inState, fromServer) {
		*value = b.FromAPI(fromServer)
	}
}

func (b *binding[M, A, V, T]) isUnknown(in *M) bool { return (*b.modelField(in)).IsUnknown() }
func (b *binding[M, A, V, T]) mayChange(prior, planned *M) bool {
	return !b.meansSameAsPrior(*b.modelField(prior), *b.modelField(planned))
}
func (b *binding[M, A, V, T]) clear(in *M)           { *b.modelField(in) = b.emptyValue() }
func (b *binding[M, A, V, T]) copyModel(to, from *M) { *b.modelField(to) = *b.modelField(from) }
func (b *binding[M, A, V, T]) copyAPI(to, from *A)   { *b.apiField(to) = *b.apiField(from) }
