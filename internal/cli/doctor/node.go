package doctor

import (
	"encoding/json"
	"slices"
)

// rawJSON is empty if the value is missing. The API client's types would not do: they treat null and "" alike, and this package's
// experiments on how the API behaves must tell them apart.
type rawJSON []byte

func decode[T string | int32 | []json.RawMessage | map[string]json.RawMessage](n rawJSON) T {
	var value T
	_ = json.Unmarshal(n, &value) // A value of another type counts as none.
	return value
}

func (n rawJSON) field(key string) rawJSON {
	return rawJSON(decode[map[string]json.RawMessage](n)[key])
}
func (n rawJSON) text() string                  { return decode[string](n) }
func (n rawJSON) number() int32                 { return decode[int32](n) }
func (n rawJSON) isLiteral(literal string) bool { return string(n) == literal }
func (n rawJSON) isMissing() bool               { return len(n) == 0 }
func (n rawJSON) isArray() bool                 { return len(n) > 0 && n[0] == '[' }

func (n rawJSON) isNullOrEmptyString() bool { return n.isLiteral("null") || n.isLiteral(`""`) }

func (n rawJSON) items() []rawJSON {
	var items []rawJSON
	for _, item := range decode[[]json.RawMessage](n) {
		items = append(items, rawJSON(item))
	}
	return items
}

// fieldOfEach returns the string under key in each item of an array.
func (n rawJSON) fieldOfEach(key string) []string {
	var texts []string
	for _, item := range n.items() {
		texts = append(texts, item.field(key).text())
	}
	return texts
}

// itemWith returns the first item of an array that has text under key, or nil.
func (n rawJSON) itemWith(key, text string) rawJSON {
	if i := slices.Index(n.fieldOfEach(key), text); i >= 0 {
		return n.items()[i]
	}
	return nil
}

func (n rawJSON) first() rawJSON {
	if items := n.items(); len(items) > 0 {
		return items[0]
	}
	return nil
}

func (n rawJSON) contains(text string) bool {
	return slices.ContainsFunc(n.items(), func(item rawJSON) bool { return item.text() == text })
}
