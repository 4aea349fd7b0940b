package lineworks

import (
	"bytes"
	"encoding/json"
	"math/big"
	"slices"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// CustomValues are a member's custom properties, by property name.
type CustomValues map[string]CustomValue

func (v CustomValues) WithoutEmpty() CustomValues {
	kept := CustomValues{}
	for name, value := range v {
		if !value.IsEmpty() {
			kept[name] = value
		}
	}
	return kept
}

// CustomValue is the value of one custom property. An empty one is written as null.
type CustomValue struct {
	Items []CustomItem
	// Multi is true if the JSON is an array, even of one item.
	Multi bool
}

func (v CustomValue) IsEmpty() bool { return len(v.Items) == 0 }

func (v CustomValue) MarshalJSON() ([]byte, error) {
	switch {
	case v.IsEmpty():
		return []byte("null"), nil
	case v.Multi:
		return json.Marshal(v.Items)
	default:
		return json.Marshal(v.Items[0])
	}
}

// UnmarshalJSON reads null, "" and [] as empty.
func (v *CustomValue) UnmarshalJSON(data []byte) error {
	v.Multi = bytes.HasPrefix(data, []byte("["))
	if !v.Multi {
		data = bytes.Join([][]byte{[]byte("["), data, []byte("]")}, nil)
	}
	var items []CustomItem
	err := json.Unmarshal(data, &items)
	for _, item := range items {
		if item.Value != "" {
			v.Items = append(v.Items, item)
		}
	}
	return err
}

// ItemKind is the JSON type of a CustomItem.
type ItemKind int

// A date is an ItemText.
const (
	ItemText ItemKind = iota
	ItemNumber
	ItemLink
)

// CustomItem is one text, number or link.
type CustomItem struct {
	Kind ItemKind
	// Value is the text, the number's digits, or the link's URL. A jsonfield.Text is a string that is written as null when empty.
	Value    jsonfield.Text
	LinkText jsonfield.Text
}

type linkJSON struct {
	Text jsonfield.Text `json:"text"`
	Link jsonfield.Text `json:"link"`
}

func (i CustomItem) MarshalJSON() ([]byte, error) {
	switch i.Kind {
	case ItemNumber:
		return json.Marshal(json.Number(i.Value))
	case ItemLink:
		return json.Marshal(linkJSON{Text: i.LinkText, Link: i.Value})
	default:
		return json.Marshal(i.Value)
	}
}

// UnmarshalJSON keeps a number's digits as they are, however many.
func (i *CustomItem) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"', 'n': // 'n' starts null.
		return json.Unmarshal(data, &i.Value)
	case '{':
		var l linkJSON
		err := json.Unmarshal(data, &l)
		*i = CustomItem{Kind: ItemLink, Value: l.Link, LinkText: l.Text}
		return err
	default:
		var number json.Number
		err := json.Unmarshal(data, &number)
		*i = CustomItem{Kind: ItemNumber, Value: jsonfield.Text(number)}
		return err
	}
}

// Same compares two values, ignoring order. A single item equals a list of that one item.
func (v CustomValue) Same(other CustomValue) bool {
	return sameItemsInAnyOrder(v, other, CustomItem.Same)
}

// MatchesReply is like Same, but also compares numbers by value. Only an API response shows whether the property is a number.
func (v CustomValue) MatchesReply(reply CustomValue) bool {
	return sameItemsInAnyOrder(v, reply, CustomItem.MatchesReply)
}

func sameItemsInAnyOrder(a, b CustomValue, same func(a, b CustomItem) bool) bool {
	unmatched := slices.Clone(b.Items)
	for _, item := range a.Items {
		i := slices.IndexFunc(unmatched, func(other CustomItem) bool { return same(item, other) })
		if i < 0 {
			return false
		}
		unmatched = slices.Delete(unmatched, i, i+1)
	}
	return len(unmatched) == 0
}

// Same treats "3" as equal to 3, and a URL as equal to a link without text. Texts are compared after Unicode normalization.
func (i CustomItem) Same(other CustomItem) bool {
	return i.Value.Same(other.Value) && i.LinkText.Same(other.LinkText)
}

// MatchesReply also treats "003" as equal to 3, if the response is a number.
func (i CustomItem) MatchesReply(reply CustomItem) bool {
	digits, ok := i.WholeNumber()
	return i.Same(reply) || ok && reply.Kind == ItemNumber && digits == reply.Value
}

// WholeNumber returns an integer's digits in their shortest form.
func (i CustomItem) WholeNumber() (jsonfield.Text, bool) {
	number, ok := new(big.Int).SetString(string(i.Value), 10)
	if !ok {
		return "", false
	}
	return jsonfield.Text(number.String()), true
}
