package resources

import (
	"maps"
	"math/big"
	"regexp"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

type customValues = map[string]string

// customFieldRules manages only the keys in state or configuration. A value that the server merely spells differently keeps its spelling in state.
func customFieldRules() mapping.ValueRules[types.Map, customValues] {
	return mapping.ValueRules[types.Map, customValues]{
		Unknown: types.MapUnknown(types.StringType),
		ToAPI: func(v types.Map) customValues {
			fields := customValues{}
			for key, value := range mapping.Values[types.String](v) {
				fields[key] = value.ValueString()
			}
			return fields
		},
		FromAPI: func(fields customValues) types.Map {
			if len(fields) == 0 {
				return types.MapNull(types.StringType)
			}
			values := map[string]attr.Value{}
			for key, value := range fields {
				values[key] = types.StringValue(value)
			}
			return types.MapValueMust(types.StringType, values)
		},
		Same:  func(a, b customValues) bool { return maps.EqualFunc(a, b, sameCustomValue) },
		Merge: customFieldChanges,
		NormalizeReply: func(inState, reply customValues) customValues {
			managed := maps.Clone(inState)
			for key, value := range inState {
				if !sameCustomValue(value, reply[key]) {
					managed[key] = reply[key]
				}
			}
			return managed
		},
	}
}

// customFieldChanges returns only the keys to write. A key removed from the configuration is set to "": the field cannot be
// deleted, and omitting it may leave it unchanged.
func customFieldChanges(prior, planned, current customValues) customValues {
	changes := customValues{}
	for key := range prior {
		if _, kept := planned[key]; !kept {
			changes[key] = ""
		}
	}
	for key, value := range planned {
		if before, ok := prior[key]; !ok || !sameCustomValue(before, value) {
			changes[key] = value
		}
	}
	// Skip what the server already has. An empty field compares equal to 0 and False, but those must still be written to it.
	maps.DeleteFunc(changes, func(key, value string) bool {
		return sameCustomValue(value, current[key]) && (value == "" || current[key] != "")
	})
	return changes
}

func withoutEmpty(fields customValues) customValues {
	filled := maps.Clone(fields)
	maps.DeleteFunc(filled, func(_, value string) bool { return sameCustomValue("", value) })
	return filled
}

var (
	// typedValue matches SuperOffice's type markers: I for an integer, F and M for decimals, D for a date, and DT for a date with a time.
	typedValue    = regexp.MustCompile(`^\[(I|F|M|D|DT):(.*)\]$`)
	decimalNumber = regexp.MustCompile(`^[-+]?\d+(\.\d+)?$`)
)

// sameCustomValue compares two values as numbers, dates or booleans only if one has a type marker, such as [I:7] or True: in a text field,
// 007 is not 7.
func sameCustomValue(a, b string) bool {
	valueType := ""
	for _, value := range []*string{&a, &b} {
		if match := typedValue.FindStringSubmatch(*value); match != nil {
			valueType, *value = match[1], match[2]
		} else if valueType == "" && (*value == "True" || *value == "False") {
			// A boolean is compared as the number 1 or 0.
			valueType = "I"
		}
	}
	switch {
	case jsonfield.Text(a).Same(jsonfield.Text(b)):
		return true
	case valueType == "":
		return false
	case valueType[0] == 'D':
		first, second := asTime(a), asTime(b)
		return first != nil && second != nil && first.Equal(*second)
	default:
		first, second := asNumber(a), asNumber(b)
		return first != nil && second != nil && first.Cmp(second) == 0
	}
}

func asNumber(text string) *big.Rat {
	switch strings.ToLower(text) {
	case "", "false":
		text = "0"
	case "true":
		text = "1"
	}
	if !decimalNumber.MatchString(text) {
		return nil
	}
	number, _ := new(big.Rat).SetString(text)
	return number
}

// asTime returns nil for text that is no time. Empty text, which the layout "" matches, is the year 1: SuperOffice's "no date".
func asTime(text string) *time.Time {
	for _, layout := range []string{"", time.DateOnly, time.DateTime, "2006-01-02T15:04:05", time.RFC3339, "01/02/2006", "01/02/2006 15:04:05"} {
		if instant, err := time.Parse(layout, text); err == nil {
			if text == "" {
				instant = time.Time{}
			}
			return &instant
		}
	}
	return nil
}
