package doctor

import (
	"encoding/json"
	"slices"
)

// node is a raw JSON value, and empty if the value is missing. The API client's types would not do: they treat null and ""
// alike, and the probe must tell them apart.
type node []byte

func decode[T string | int32 | []json.RawMessage | map[string]json.RawMessage](n node) T {
	var value T
	_ = json.Unmarshal(n, &value) // A value of another type counts as none.
	return value
}

func (n node) at(key string) node     { return node(decode[map[string]json.RawMessage](n)[key]) }
func (n node) text() string           { return decode[string](n) }
func (n node) number() int32          { return decode[int32](n) }
func (n node) is(literal string) bool { return string(n) == literal }
func (n node) missing() bool          { return len(n) == 0 }
func (n node) isArray() bool          { return len(n) > 0 && n[0] == '[' }

// unset reports whether the value is there, and is null or "".
func (n node) unset() bool { return n.is("null") || n.is(`""`) }

func (n node) items() []node {
	var items []node
	for _, item := range decode[[]json.RawMessage](n) {
		items = append(items, node(item))
	}
	return items
}

// texts returns a property of each item.
func (n node) texts(key string) []string {
	var texts []string
	for _, item := range n.items() {
		texts = append(texts, item.at(key).text())
	}
	return texts
}

// item returns the first item whose property has a given text.
func (n node) item(key, text string) node {
	if i := slices.Index(n.texts(key), text); i >= 0 {
		return n.items()[i]
	}
	return nil
}

func (n node) first() node {
	if items := n.items(); len(items) > 0 {
		return items[0]
	}
	return nil
}

func (n node) contains(text string) bool {
	return slices.ContainsFunc(n.items(), func(item node) bool { return item.text() == text })
}
