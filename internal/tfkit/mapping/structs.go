package mapping

import (
	"reflect"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// These functions replace terraform-plugin-framework's struct conversions. Those are slow (they compile a regular expression for
// every field), and need a struct to match a schema exactly, whereas here one struct serves a resource and its data sources.

func eachField(s reflect.Value, visit func(name string, field reflect.Value)) {
	for i := range s.NumField() {
		if field := s.Type().Field(i); field.Anonymous {
			eachField(s.Field(i), visit)
		} else if name, ok := field.Tag.Lookup("tfsdk"); ok {
			visit(name, s.Field(i))
		}
	}
}

// ObjectToStruct reads an object into a struct with tfsdk tags. A field stays null if the object lacks its attribute or has it in
// another type, as happens when an outer field shadows an embedded one.
func ObjectToStruct[S any](object types.Object) S {
	var s S
	attributes := object.Attributes()
	eachField(reflect.ValueOf(&s).Elem(), func(name string, field reflect.Value) {
		if value, ok := attributes[name]; ok && reflect.TypeOf(value).AssignableTo(field.Type()) {
			field.Set(reflect.ValueOf(value))
		}
	})
	return s
}

func ListToStructs[S any](list types.List) []S {
	var structs []S
	for _, object := range Elements[types.Object](list) {
		structs = append(structs, ObjectToStruct[S](object))
	}
	return structs
}

// StructToObject is the reverse of ObjectToStruct. An attribute that s lacks is taken from the last of others that has it.
func StructToObject[S any](t types.ObjectType, s S, others ...map[string]attr.Value) types.Object {
	attributes := map[string]attr.Value{}
	set := func(name string, value attr.Value) {
		if _, wanted := t.AttrTypes[name]; wanted {
			attributes[name] = value
		}
	}
	for _, other := range others {
		for name, value := range other {
			set(name, value)
		}
	}
	eachField(reflect.ValueOf(s), func(name string, field reflect.Value) {
		value, _ := reflect.TypeAssert[attr.Value](field)
		set(name, value)
	})
	return types.ObjectValueMust(t.AttrTypes, attributes)
}
