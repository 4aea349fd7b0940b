package validate

import (
	"regexp"
	"slices"
	"strings"
)

// OneOf takes the values of an enumeration.
func OneOf(values ...string) Rule {
	return That(func(value string) bool { return slices.Contains(values, value) }, "is not one of "+strings.Join(values, ", "))
}

// That takes the values for which ok holds.
func That(ok func(string) bool, problem string) Rule {
	return func(value string) string {
		if ok(value) {
			return ""
		}
		return problem
	}
}

// Pattern takes the values that match a regular expression.
func Pattern(expression, problem string) Rule {
	return That(regexp.MustCompile(expression).MatchString, problem)
}

// All joins rules into one.
func All(rules ...Rule) Rule {
	return func(value string) string {
		for _, rule := range rules {
			if problem := rule(value); problem != "" {
				return problem
			}
		}
		return ""
	}
}
