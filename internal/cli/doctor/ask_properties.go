package doctor

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
)

// This file holds experiments on temporary custom properties. A function that returns (bool, error) reports whether the API behaves as its name says.
// property defines a text property, and m is a temporary member. In a request body, each ? is replaced by the next argument.
// A step is a request that is ready to send, and expectBody makes it fail unless its reply passes a test.
// noOrYes takes the evidence for no and for yes, and the error to return unless exactly one of them holds.

// optionNames are unsorted, and numerous enough that a server which shuffles them will not return this order by chance.
var optionNames = []string{"c", "h", "a", "f", "d", "b", "g", "e"}

const withDisplayNames, withoutDisplayNames = true, false

func optionsJSON(hasDisplayNames bool) string {
	var entries []string
	for _, name := range optionNames {
		entry := fmt.Sprintf(`"optionName": %q`, name)
		if hasDisplayNames {
			entry += fmt.Sprintf(`, "displayName": %q`, name)
		}
		entries = append(entries, "{"+entry+"}")
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

func listsCustomAttributes(p *Probe) (bool, error) {
	r, err := p.newStep(lineworks.Raw{Method: http.MethodGet, Route: propertyDefinitions.route, Query: domainQuery(p.domain)})()
	if err != nil {
		return false, err
	}
	return noOrYes(isPresent(r.field("customProperties")), isPresent(r.field("customAttributes")), "the reply has both keys, or neither")
}

// numbersDefinitions asks whether a property that is defined without a displayOrder is given one.
func numbersDefinitions(property *tempObject) (bool, error) {
	order := property.createReply.field("displayOrder")
	return noOrYes(order.isLiteral("null"), order.number() > 0, "`displayOrder` is missing or 0")
}

func shufflesLists(choiceProperty *tempObject) (bool, error) {
	r, err := choiceProperty.probe.pollUntil(choiceProperty.read(), choiceProperty.matchesID)
	if err != nil {
		return false, err
	}
	first, second := choiceProperty.createReply.field("options").fieldOfEach("optionName"), r.field("options").fieldOfEach("optionName")
	if len(first) != len(optionNames) || len(second) != len(optionNames) {
		return false, errNotInReply
	}
	same := slices.Equal(first, second)
	return noOrYes(same && slices.Equal(first, optionNames), !same, "the order is steady, but not as sent")
}

func customValue(n rawJSON, property *tempObject) string {
	return n.field("customProperties").field(property.name).text()
}

func setCustomValue(m, property *tempObject, value string) step {
	return m.patch(`{"customProperties": {?: ?}}`, property.name, value).expectBody(func(n rawJSON) bool { return customValue(n, property) == value })
}

// omitsEmptyCustomProperties first sets a value, to rule out a tenant whose replies never show customProperties.
func omitsEmptyCustomProperties(m, property *tempObject) (bool, error) {
	if err := setCustomValue(m, property, "probe").run(); err != nil {
		return false, err
	}
	values := m.createReply.field("customProperties")
	return noOrYes(isPresent(values) && !values.isNullOrEmptyString(), values.isMissing(), "it is `null`")
}

func refusesNullCustomProperty(m, property *tempObject) (bool, error) {
	control := setCustomValue(m, property, "probe")
	if err := control.run(); err != nil {
		return false, err
	}
	removed := func(n rawJSON) bool { return customValue(n, property) == "" }
	return refusesTrialButNotControl(m.patch(`{"customProperties": {?: null}}`, property.name).expectBody(removed), control)
}

func replacesCustomProperties(m, property *tempObject) (bool, error) {
	choiceProperty, err := choicePropertyFixture(m.probe)
	if err != nil {
		return false, err
	}
	r, err := setCustomValue(m, choiceProperty, optionNames[0]).then(setCustomValue(m, property, "part"))()
	return customValue(r.rawJSON, choiceProperty) == "", err
}

func setOptions(choiceProperty *tempObject, list string, wantCount int) step {
	return choiceProperty.patch(`{"options": ` + list + `}`).expectBody(func(n rawJSON) bool { return len(n.field("options").items()) == wantCount })
}

func optionNeedsDisplayName(choiceProperty *tempObject) (bool, error) {
	return refusesTrialButNotControl(setOptions(choiceProperty, optionsJSON(withoutDisplayNames), len(optionNames)),
		setOptions(choiceProperty, optionsJSON(withDisplayNames), len(optionNames)))
}

func refusesEmptyOptions(choiceProperty *tempObject) (bool, error) {
	return refusesTrialButNotControl(setOptions(choiceProperty, "[]", 0), setOptions(choiceProperty, optionsJSON(withDisplayNames), len(optionNames)))
}
