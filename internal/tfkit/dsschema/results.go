package dsschema

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// Objects returns a list, never null, of objects of type t. convert turns an entry into a struct whose tfsdk tags match t.
func Objects[E, S any](t types.ObjectType, entries []E, convert func(E) S) types.List {
	return OrEmptyList(mapping.List(t, entries, func(entry E) types.Object { return mapping.StructToObject(t, convert(entry)) }))
}

// OrEmptyList returns [] for null, on which a for expression would fail.
func OrEmptyList(list types.List) types.List {
	return types.ListValueMust(list.ElementType(context.Background()), list.Elements())
}

func OrEmptyMap(m types.Map) types.Map {
	return types.MapValueMust(m.ElementType(context.Background()), m.Elements())
}

// WithEmptyCollections applies OrEmptyList and OrEmptyMap to an object's attributes.
func WithEmptyCollections(object types.Object) types.Object {
	attributes := object.Attributes()
	for name, value := range attributes {
		switch value := value.(type) {
		case types.List:
			attributes[name] = OrEmptyList(value)
		case types.Map:
			attributes[name] = OrEmptyMap(value)
		}
	}
	return types.ObjectValueMust(object.AttributeTypes(context.Background()), attributes)
}
