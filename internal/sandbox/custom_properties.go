package sandbox

import (
	"maps"
	"math"
	"slices"
)

var customPropertyRules = map[string]rule{
	"STRING":  textUpTo(100),
	"DATE":    dateRule,
	"INTEGER": integerBetween(0, math.MaxInt64),
	"LINK":    objectOf(schema{"link": required(textUpTo(300, validURL)), "text": nullable(textUpTo(100))}),
}

// resolveCustomProperties validates the sent custom properties against the domain's definitions, and merges them into toStore.
// current is nil in a create.
func (c *call) resolveCustomProperties(current, toStore, sent Object) error {
	const property = "customProperties"
	if current != nil && !sent.has(property) {
		return nil
	}
	definitionsByName := map[string]Object{}
	for _, definition := range c.tenant.objectsInDomain(propertyDefinitions, toStore.integer("domainId")) {
		definitionsByName[definition.text(propertyDefinitions.nameProperty)] = definition
	}

	values, sentValues := Object{}, sent.child(property)
	if sentValues != nil && !c.behaviour.ReplacesCustomProperties {
		values = current.child(property).clone()
	}
	for _, name := range slices.Sorted(maps.Keys(sentValues)) {
		v, err := validateCustomProperty(definitionsByName[name], ruleInput{call: c, path: joinPath(property, name), sent: sentValues[name]})
		if err != nil {
			return err
		}
		values[name] = v
	}
	maps.DeleteFunc(values, func(_ string, v jsonValue) bool {
		items, isList := v.(jsonArray)
		return v == nil || v == "" || isList && len(items) == 0
	})

	for _, name := range slices.Sorted(maps.Keys(definitionsByName)) {
		if current == nil && definitionsByName[name].flag("mandatory") && !values.has(name) {
			return missingError(joinPath(property, name))
		}
	}
	toStore[property] = values
	return nil
}

func validateCustomProperty(definition Object, in ruleInput) (jsonValue, error) {
	validate := customPropertyRules[definition.text("propertyType")]
	switch {
	case in.sent == nil && in.behaviour.RefusesNullCustomProperty:
		return nil, invalidError(in.path, "cannot be null")
	case in.sent == nil:
		return in.sent, nil
	case validate == nil:
		return nil, invalidError(in.path, "is not defined in the domain")
	}
	var options []string
	for _, option := range definition.entries("options") {
		options = append(options, option.text("optionName"))
	}
	if len(options) > 0 {
		validate = oneOf(options...)
	}
	if definition.flag("multiValued") {
		validate = arrayUpTo(10, validate)
	}
	return validate(in)
}
