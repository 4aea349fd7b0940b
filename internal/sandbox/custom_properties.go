package sandbox

import (
	"maps"
	"math"
	"slices"
)

var valueRules = map[string]rule{
	"STRING":  text(100),
	"DATE":    date,
	"INTEGER": integer(0, math.MaxInt64),
	"LINK":    object(schema{"link": required(text(300, validURL)), "text": nullable(text(100))}),
}

// resolveCustomProperties validates a member's custom properties against the domain's definitions, and merges them into next.
// current is the stored member (nil for a create), next the member to be stored, and sent the request's body.
func (c *call) resolveCustomProperties(current, next, sent Object) error {
	const property = "customProperties"
	if current != nil && !sent.has(property) {
		return nil
	}
	defined := map[string]Object{}
	for _, definition := range c.tenant.inDomain(definitions, next.integer("domainId")) {
		defined[definition.text(definitions.nameKey)] = definition
	}

	values, given := Object{}, sent.child(property)
	if given != nil && !c.ReplacesCustomProperties {
		values = current.child(property).clone()
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		v, err := customValue(defined[name], input{call: c, path: join(property, name), sent: given[name]})
		if err != nil {
			return err
		}
		values[name] = v
	}
	maps.DeleteFunc(values, func(_ string, v value) bool {
		items, isList := v.(list)
		return v == nil || v == "" || isList && len(items) == 0
	})

	for _, name := range slices.Sorted(maps.Keys(defined)) {
		if current == nil && defined[name].flag("mandatory") && !values.has(name) {
			return missing(join(property, name))
		}
	}
	next[property] = values
	return nil
}

func customValue(definition Object, in input) (value, error) {
	validate := valueRules[definition.text("propertyType")]
	switch {
	case in.sent == nil && in.RefusesNullCustomProperty:
		return nil, invalid(in.path, "cannot be null")
	case in.sent == nil:
		return in.sent, nil
	case validate == nil:
		return nil, invalid(in.path, "is not defined in the domain")
	}
	var options []string
	for _, option := range definition.entries("options") {
		options = append(options, option.text("optionName"))
	}
	if len(options) > 0 {
		validate = oneOf(options...)
	}
	if definition.flag("multiValued") {
		validate = array(10, validate)
	}
	return validate(in)
}
