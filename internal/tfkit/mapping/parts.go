package mapping

import (
	"github.com/hashicorp/terraform-plugin-framework/attr"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Part is a scalar inside an object that goes whole. It gets the rules that
// a Table gives an attribute.
type Part[V attr.Value, T comparable] struct {
	ValueRules[V, T]
	// Path names the part in unmanaged_attributes.
	Path      string
	Unmanaged Unmanaged
}

// Plan returns what to plan for the part. prior is null where there is none,
// and unknown while the entry that holds it cannot be matched.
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
		return p.FromAPI(empty)
	}
}

// Field returns the part in the API's form.
func (p Part[V, T]) Field(v V) jsonfield.Field[T] { return jsonfield.Set(p.ToAPI(v)) }

// Merge returns the planned value if the plan changes the part, and else the
// server's. That keeps an old-form kanji, and an edit made since the plan.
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
		// The tenant may be hiding a value, which null would erase.
		return jsonfield.Field[T]{}
	default:
		return planned
	}
}

// NormalizeReply returns held if the reply hides the part or only spells it otherwise.
func (p Part[V, T]) NormalizeReply(held, reply jsonfield.Field[T]) jsonfield.Field[T] {
	if !reply.Present || p.Same(held.Value, reply.Value) {
		return held
	}
	return reply
}

// MergeText is Merge for a text that can be neither unmanaged nor hidden on its own.
func MergeText(prior, planned, current jsonfield.Text) jsonfield.Text {
	if prior.Same(planned) && current != "" {
		return current
	}
	return planned
}
