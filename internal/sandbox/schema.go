package sandbox

import (
	"fmt"
	"maps"
	"slices"
)

// input is one value of a request body that is being validated. path names it in errors.
type input struct {
	*call
	path string
	// sent is the value in the body, and stored the one that it is about to replace.
	sent, stored value
}

// rule validates a value and returns what to store.
type rule func(input) (value, error)

// field is one property of an object.
type field struct {
	// rule is nil for a read-only property.
	rule               rule
	required, nullable bool
	// unset is the value of a property that a create leaves out, or that is set to null.
	unset value
}

// A field made by optional may be left out. One made by nullable also accepts null under Behaviour.RefusesNull.
func required(r rule) field              { return field{rule: r, required: true} }
func nullable(r rule) field              { return field{rule: r, nullable: true} }
func optional(r rule, unset value) field { return field{rule: r, unset: unset} }
func readOnly(unset value) field         { return field{unset: unset} }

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
		o[name] = cloneValue(f.unset)
	}
	return o
}

// apply returns a copy of current with sent merged into it. It validates only what was sent: tenants hold values that the API
// would refuse today.
func (s schema) apply(c *call, path string, current, sent Object) (Object, error) {
	next := s.defaults()
	maps.Copy(next, current.clone())
	for _, name := range slices.Sorted(maps.Keys(sent)) {
		f, in := s[name], input{c, join(path, name), sent[name], next[name]}
		if f.rule == nil {
			if c.RefusesUnknownProperties {
				return nil, invalid(in.path, "is unknown or read-only")
			}
			continue
		}
		var err error
		if next[name], err = f.read(in); err != nil {
			return nil, err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s)) {
		// current is nil for a create, and for an object that is replaced whole.
		if s[name].required && next[name] == nil && (current == nil || sent.has(name)) {
			return nil, missing(join(path, name))
		}
	}
	return next, nil
}

// read validates a sent value and returns what to store. Both null and "" store the unset value.
func (f field) read(in input) (value, error) {
	if in.sent == nil {
		if in.RefusesNull && !f.nullable {
			return nil, invalid(in.path, "cannot be null")
		}
		return cloneValue(f.unset), nil
	}
	v, err := f.rule(in)
	if v == "" {
		v = f.unset
	}
	return v, err
}

// object is the rule for an object that is replaced whole.
func object(s schema) rule {
	return func(in input) (value, error) {
		return s.applyTo(in, nil)
	}
}

// mergedObject is the rule for an object of which a PATCH may give a part.
func mergedObject(s schema) rule {
	return func(in input) (value, error) {
		if in.ReplacesNestedObjects {
			return s.applyTo(in, nil)
		}
		return s.applyTo(in, as[Object](in.stored))
	}
}

func (s schema) applyTo(in input, current Object) (Object, error) {
	if _, err := anyObject(in); err != nil {
		return nil, err
	}
	return s.apply(in.call, in.path, current, as[Object](in.sent))
}

func anyObject(in input) (value, error) {
	if _, ok := in.sent.(Object); !ok {
		return nil, invalid(in.path, "must be an object")
	}
	return in.sent, nil
}

func array(limit int, item rule) rule {
	return func(in input) (value, error) {
		sent, ok := in.sent.(list)
		if !ok {
			return nil, invalid(in.path, "must be an array")
		}
		if len(sent) > limit {
			return nil, overLimit(in.path, limit, "entries")
		}
		items := make(list, len(sent))
		for i, v := range sent {
			var err error
			if items[i], err = item(input{call: in.call, path: indexed(in.path, i), sent: v}); err != nil {
				return nil, err
			}
		}
		return items, nil
	}
}

// distinctBy is the rule for an array of objects in which no two have the same value for key.
func distinctBy(key string, limit int, item rule) rule {
	return func(in input) (value, error) {
		items, err := array(limit, item)(in)
		if err != nil {
			return nil, err
		}
		return items, checkDistinct(in.path, key, itemsOf[Object](items))
	}
}

func checkDistinct(path, key string, entries []Object) error {
	seen := map[value]bool{}
	for i, entry := range entries {
		if seen[entry[key]] {
			return invalid(join(indexed(path, i), key), "repeats an earlier entry")
		}
		seen[entry[key]] = true
	}
	return nil
}

func join(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}

func indexed(path string, i int) string { return fmt.Sprintf("%s[%d]", path, i) }
