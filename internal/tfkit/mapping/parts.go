package mapping

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Part is a scalar inside an object that the API replaces as a whole, such as the last name in a name. It is planned and merged like a top-level attribute.
type Part[V attr.Value, T comparable] struct {
	ValueRules[V, T]
	// Path names the part in unmanaged_attributes, the resource's list of attributes to leave as the server has them.
	Path      string
	Unmanaged Unmanaged
}

// Plan returns the planned value. prior is null if state has none, and unknown if the key of the enclosing list entry is not known yet.
func (p Part[V, T]) Plan(config, prior V) V {
	switch {
	case !config.IsNull():
		return config
	case p.Unmanaged.Unknown():
		return p.Unknown
	case p.Unmanaged.Has(p.Path) && !prior.IsNull():
		return prior
	default:
		var empty T
		// FromAPI turns the empty value into the part's default, which may be null.
		return p.FromAPI(empty)
	}
}

// Field returns the part in the API's form.
func (p Part[V, T]) Field(v V) jsonfield.Field[T] { return jsonfield.Set(p.ToAPI(v)) }

// Merge returns the planned value if the plan changes the part, and else the server's. That keeps an edit made since the plan,
// and a kanji variant that Terraform's Unicode normalization would replace.
func (p Part[V, T]) Merge(prior, planned, current jsonfield.Field[T]) jsonfield.Field[T] {
	var empty T
	switch {
	case !p.Same(prior.Value, planned.Value) && !p.Unmanaged.Has(p.Path):
		return planned
	case current.Present && current.Value != empty:
		return current
	case current.Present:
		return p.Field(p.FromAPI(empty))
	case planned.Value == empty:
		// The reply omitted the part, so the server may have a hidden value. Omit it from the request too, since null would erase that value.
		return jsonfield.Field[T]{}
	default:
		return planned
	}
}

// NormalizeReply returns inState if the reply omits the part or has an equivalent value.
func (p Part[V, T]) NormalizeReply(inState, reply jsonfield.Field[T]) jsonfield.Field[T] {
	if !reply.Present || p.Same(inState.Value, reply.Value) {
		return inState
	}
	return reply
}

// MergeText returns the server's text if the plan does not change it and the server has one, and otherwise the planned text.
func MergeText(prior, planned, current jsonfield.Text) jsonfield.Text {
	if prior.Same(planned) && current != "" {
		return current
	}
	return planned
}
