package sandbox

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// jsonValue is any JSON value: nil, bool, string, json.Number, jsonArray or Object. A number that the server itself sets may be an int.
type jsonValue = any

type jsonArray = []jsonValue

// Object is a JSON object. Decoding one makes every nested object an Object and every number a json.Number,
// so that nothing is lost on the way back to JSON.
type Object map[string]jsonValue

func (o *Object) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	var decoded map[string]jsonValue
	if err := decoder.Decode(&decoded); err != nil {
		return fmt.Errorf("reading a JSON object: %w", err)
	}
	if decoded != nil {
		*o = Object(decoded).clone()
	}
	return nil
}

func parseObject(data []byte) (Object, error) {
	var o Object
	if err := json.Unmarshal(data, &o); err != nil || o == nil {
		return nil, errors.New("the body is not a JSON object")
	}
	return o, nil
}

func (o Object) encode() []byte {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(o); err != nil {
		// Objects hold only what JSON decoding produced, and literals.
		panic(err)
	}
	return bytes.TrimSpace(buffer.Bytes())
}

// clone returns a deep copy.
func (o Object) clone() Object {
	copied := make(Object, len(o))
	for key, v := range o {
		copied[key] = cloneValue(v)
	}
	return copied
}

func cloneValue(v jsonValue) jsonValue {
	switch v := v.(type) {
	case Object:
		return v.clone()
	case map[string]jsonValue:
		return Object(v).clone()
	case jsonArray:
		copied := make(jsonArray, len(v))
		for i, item := range v {
			copied[i] = cloneValue(item)
		}
		return copied
	default:
		return v
	}
}

// asOrZero returns v as a T, or the zero value if it has another type. It must not panic, since tests can store unvalidated JSON.
func asOrZero[T jsonValue](v jsonValue) T {
	typed, _ := v.(T)
	return typed
}

// itemsOfType returns the items of type T in a JSON array, or nil if v is no array.
func itemsOfType[T jsonValue](v jsonValue) []T {
	var items []T
	for _, item := range asOrZero[jsonArray](v) {
		if typed, ok := item.(T); ok {
			items = append(items, typed)
		}
	}
	return items
}

func toJSONArray[T jsonValue](items []T) jsonArray {
	converted := make(jsonArray, len(items))
	for i, item := range items {
		converted[i] = item
	}
	return converted
}

func (o Object) text(key string) string      { return asOrZero[string](o[key]) }
func (o Object) flag(key string) bool        { return asOrZero[bool](o[key]) }
func (o Object) child(key string) Object     { return asOrZero[Object](o[key]) }
func (o Object) entries(key string) []Object { return itemsOfType[Object](o[key]) }

func (o Object) has(key string) bool {
	_, present := o[key]
	return present
}

func (o Object) integer(key string) int {
	if number, ok := o[key].(json.Number); ok {
		parsed, _ := number.Int64()
		return int(parsed)
	}
	return asOrZero[int](o[key])
}

func (o Object) dropEntries(key string, drop func(Object) bool) {
	if items, ok := o[key].(jsonArray); ok {
		o[key] = slices.DeleteFunc(items, func(item jsonValue) bool { return drop(asOrZero[Object](item)) })
	}
}

// childObjects returns the objects directly below a key, which may hold one or an array of them.
func (o Object) childObjects(key string) []Object {
	if child := o.child(key); child != nil {
		return []Object{child}
	}
	return o.entries(key)
}
