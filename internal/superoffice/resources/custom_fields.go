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

type custom = map[string]string

// customFields owns the keys that state or configuration names. Any other belongs to someone else.
func customFields() mapping.ValueRules[types.Map, custom] {
	return mapping.ValueRules[types.Map, custom]{
		Unknown: types.MapUnknown(types.StringType),
		ToAPI: func(v types.Map) custom {
			fields := custom{}
			for key, value := range mapping.Values[types.String](v) {
				fields[key] = value.ValueString()
			}
			return fields
		},
		FromAPI: func(fields custom) types.Map {
			if len(fields) == 0 {
				return types.MapNull(types.StringType)
			}
			values := map[string]attr.Value{}
			for key, value := range fields {
				values[key] = types.StringValue(value)
			}
			return types.MapValueMust(types.StringType, values)
		},
		Same:  func(a, b custom) bool { return maps.EqualFunc(a, b, sameValue) },
		Merge: customChanges,
		NormalizeReply: func(held, reply custom) custom {
			owned := maps.Clone(held)
			for key, value := range held {
				if !sameValue(value, reply[key]) {
					owned[key] = reply[key]
				}
			}
			return owned
		},
	}
}

// customChanges returns only the keys to write. A removed one is emptied: the field itself
// cannot go, and a save may take a missing key to mean no change.
func customChanges(prior, planned, current custom) custom {
	changes := custom{}
	for key := range prior {
		if _, kept := planned[key]; !kept {
			changes[key] = ""
		}
	}
	for key, value := range planned {
		if before, held := prior[key]; !held || !sameValue(before, value) {
			changes[key] = value
		}
	}
	maps.DeleteFunc(changes, func(key, value string) bool {
		return sameValue(value, current[key]) && (value == "" || current[key] != "")
	})
	return changes
}

func filledIn(fields custom) custom {
	filled := maps.Clone(fields)
	maps.DeleteFunc(filled, func(_, value string) bool { return sameValue("", value) })
	return filled
}

var (
	typedValue = regexp.MustCompile(`^\[(I|F|M|D|DT):(.*)\]$`)
	decimal    = regexp.MustCompile(`^[-+]?\d+(\.\d+)?$`)
)

// sameValue reads two values as numbers, dates or switches only where the spelling of one says
// that the field is of that type: in a text field, 007 is not 7.
func sameValue(a, b string) bool {
	kind := ""
	for _, value := range []*string{&a, &b} {
		if match := typedValue.FindStringSubmatch(*value); match != nil {
			kind, *value = match[1], match[2]
		} else if kind == "" && (*value == "True" || *value == "False") {
			kind = "I"
		}
	}
	switch {
	case jsonfield.Text(a).Same(jsonfield.Text(b)):
		return true
	case kind == "":
		return false
	case kind[0] == 'D':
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
	if !decimal.MatchString(text) {
		return nil
	}
	number, _ := new(big.Rat).SetString(text)
	return number
}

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
