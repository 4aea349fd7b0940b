package doctor

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
)

// This file holds experiments on temporary custom properties. A function that returns (bool, error) reports whether the API behaves as its name says.
// property is the definition of a text property, choices that of one with options, and m a temporary member.
// refuses(trial, control) is true if trial gets a 400 and control succeeds. In a request body, each ? is replaced by the next argument.
// oneOf(no, yes, reason) returns yes if exactly one of the two is true, and otherwise reason as an error.

// optionNames are unsorted, and numerous enough that a server which shuffles them will not return this order by chance.
var optionNames = []string{"c", "h", "a", "f", "d", "b", "g", "e"}

func options(withDisplayNames bool) string {
	var entries []string
	for _, name := range optionNames {
		entry := fmt.Sprintf(`"optionName": %q`, name)
		if withDisplayNames {
			entry += fmt.Sprintf(`, "displayName": %q`, name)
		}
		entries = append(entries, "{"+entry+"}")
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

func listsCustomAttributes(p *Probe) (bool, error) {
	r, err := p.request(lineworks.Raw{Method: http.MethodGet, Route: definitions.route, Query: inDomain(p.domain)})()
	if err != nil {
		return false, err
	}
	return oneOf(found(r.at("customProperties")), found(r.at("customAttributes")), "the reply has both keys, or neither")
}

func numbersDefinitions(property *object) (bool, error) {
	order := property.created.at("displayOrder")
	return oneOf(order.is("null"), order.number() > 0, "`displayOrder` is missing or 0")
}

func shufflesLists(choices *object) (bool, error) {
	// Repeat the read until it shows the object.
	r, err := choices.probe.await(choices.read(), choices.is)
	if err != nil {
		return false, err
	}
	first, second := choices.created.at("options").texts("optionName"), r.at("options").texts("optionName")
	if len(first) != len(optionNames) || len(second) != len(optionNames) {
		return false, errNotShown
	}
	same := slices.Equal(first, second)
	return oneOf(same && slices.Equal(first, optionNames), !same, "the order is steady, but not as sent")
}

func customValue(n node, property *object) string {
	return n.at("customProperties").at(property.name).text()
}

func setValue(m, property *object, value string) step {
	return m.patch(`{"customProperties": {?: ?}}`, property.name, value).expect(func(n node) bool { return customValue(n, property) == value })
}

// omitsEmptyCustomProperties sets a value to make sure that the tenant does not hide them all.
func omitsEmptyCustomProperties(m, property *object) (bool, error) {
	if err := setValue(m, property, "probe").run(); err != nil {
		return false, err
	}
	values := m.created.at("customProperties")
	// missing means that the key is absent, and unset that it is null or "".
	return oneOf(found(values) && !values.unset(), values.missing(), "it is `null`")
}

func refusesNullCustomProperty(m, property *object) (bool, error) {
	control := setValue(m, property, "probe")
	if err := control.run(); err != nil {
		return false, err
	}
	removed := func(n node) bool { return customValue(n, property) == "" }
	return refuses(m.patch(`{"customProperties": {?: null}}`, property.name).expect(removed), control)
}

func replacesCustomProperties(m, property *object) (bool, error) {
	choices, err := choiceList(m.probe)
	if err != nil {
		return false, err
	}
	r, err := setValue(m, choices, optionNames[0]).then(setValue(m, property, "part"))()
	return customValue(r.node, choices) == "", err
}

func setOptions(choices *object, list string, count int) step {
	return choices.patch(`{"options": ` + list + `}`).expect(func(n node) bool { return len(n.at("options").items()) == count })
}

func optionNeedsDisplayName(choices *object) (bool, error) {
	return refuses(setOptions(choices, options(false), len(optionNames)), setOptions(choices, options(true), len(optionNames)))
}

func refusesEmptyOptions(choices *object) (bool, error) {
	return refuses(setOptions(choices, "[]", 0), setOptions(choices, options(true), len(optionNames)))
}
