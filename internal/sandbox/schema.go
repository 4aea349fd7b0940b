package sandbox

import (
	"fmt"
	"maps"
	"slices"
)

// pathOfWholeBody is the path, in error messages, of a request body itself.
const pathOfWholeBody = ""

// nothingStored is the nil Object that a create passes as the current one.
var nothingStored Object

// ruleInput is one value of a request body that is being validated. call is the request, and path names the value in errors.
type ruleInput struct {
	*call
	path string
	// sent is the value in the body, and stored the one that it is about to replace.
	sent, stored jsonValue
}

// rule validates a value and returns what to store.
type rule func(ruleInput) (jsonValue, error)

// field is one property of an object.
type field struct {
	// rule is nil for a read-only property.
	rule               rule
	required, nullable bool
	// defaultValue is the value of a property that a create leaves out, or that is set to null.
	defaultValue jsonValue
}

// A field that is not required may be left out. If the sandbox is set to refuse null (Behaviour.RefusesNull), only a nullable one accepts it.
func required(r rule) field { return field{rule: r, required: true} }
func nullable(r rule) field { return field{rule: r, nullable: true} }
func optionalWithDefault(r rule, defaultValue jsonValue) field {
	return field{rule: r, defaultValue: defaultValue}
}
func readOnlyWithDefault(defaultValue jsonValue) field { return field{defaultValue: defaultValue} }

// schema holds an object's properties by name.
type schema map[string]field

func (s schema) with(more schema) schema {
	combined := maps.Clone(s)
	maps.Copy(combined, more)
	return combined
}

func (s schema) defaults() Object {
	o := make(Object, len(s))
	for name, f := range s {
		o[name] = cloneValue(f.defaultValue)
	}
	return o
}

// validateAndMerge returns a copy of current with sent merged into it. It validates only what was sent: tenants hold values that the API
// would refuse today.
func (s schema) validateAndMerge(c *call, path string, current, sent Object) (Object, error) {
	toStore := s.defaults()
	maps.Copy(toStore, current.clone())
	for _, name := range slices.Sorted(maps.Keys(sent)) {
		f, in := s[name], ruleInput{call: c, path: joinPath(path, name), sent: sent[name], stored: toStore[name]}
		if f.rule == nil {
			if c.behaviour.RefusesUnknownProperties {
				return nil, invalidError(in.path, "is unknown or read-only")
			}
			continue
		}
		var err error
		if toStore[name], err = f.validate(in); err != nil {
			return nil, err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s)) {
		// current is nil for a create, and for an object that is replaced whole.
		if s[name].required && toStore[name] == nil && (current == nil || sent.has(name)) {
			return nil, missingError(joinPath(path, name))
		}
	}
	return toStore, nil
}

// validate checks a sent value and returns what to store. Both null and "" store the default value.
func (f field) validate(in ruleInput) (jsonValue, error) {
	if in.sent == nil {
		if in.behaviour.RefusesNull && !f.nullable {
			return nil, invalidError(in.path, "cannot be null")
		}
		return cloneValue(f.defaultValue), nil
	}
	v, err := f.rule(in)
	if v == "" {
		v = f.defaultValue
	}
	return v, err
}

// objectOf is the rule for an object that is replaced whole.
func objectOf(s schema) rule {
	return func(in ruleInput) (jsonValue, error) {
		return s.validateAndMergeInput(in, nothingStored)
	}
}

// objectMergedWithStored is the rule for an object of which a PATCH may give a part.
func objectMergedWithStored(s schema) rule {
	return func(in ruleInput) (jsonValue, error) {
		if in.behaviour.ReplacesNestedObjects {
			return s.validateAndMergeInput(in, nothingStored)
		}
		return s.validateAndMergeInput(in, asOrZero[Object](in.stored))
	}
}

func (s schema) validateAndMergeInput(in ruleInput, current Object) (Object, error) {
	if _, err := anyObject(in); err != nil {
		return nil, err
	}
	return s.validateAndMerge(in.call, in.path, current, asOrZero[Object](in.sent))
}

func anyObject(in ruleInput) (jsonValue, error) {
	if _, ok := in.sent.(Object); !ok {
		return nil, invalidError(in.path, "must be an object")
	}
	return in.sent, nil
}

func arrayUpTo(limit int, item rule) rule {
	return func(in ruleInput) (jsonValue, error) {
		sent, ok := in.sent.(jsonArray)
		if !ok {
			return nil, invalidError(in.path, "must be an array")
		}
		if len(sent) > limit {
			return nil, tooLargeError(in.path, limit, "entries")
		}
		items := make(jsonArray, len(sent))
		for i, v := range sent {
			var err error
			if items[i], err = item(ruleInput{call: in.call, path: indexedPath(in.path, i), sent: v}); err != nil {
				return nil, err
			}
		}
		return items, nil
	}
}

// arrayDistinctBy is the rule for an array of objects in which no two have the same value for key.
func arrayDistinctBy(key string, limit int, item rule) rule {
	return func(in ruleInput) (jsonValue, error) {
		items, err := arrayUpTo(limit, item)(in)
		if err != nil {
			return nil, err
		}
		return items, checkDistinct(in.path, key, itemsOfType[Object](items))
	}
}

func checkDistinct(path, key string, entries []Object) error {
	seen := map[jsonValue]bool{}
	for i, entry := range entries {
		if seen[entry[key]] {
			return invalidError(joinPath(indexedPath(path, i), key), "repeats an earlier entry")
		}
		seen[entry[key]] = true
	}
	return nil
}

func joinPath(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}

func indexedPath(path string, i int) string { return fmt.Sprintf("%s[%d]", path, i) }
