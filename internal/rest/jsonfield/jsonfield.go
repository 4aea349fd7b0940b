// Package jsonfield has JSON value types that tell an absent property from an empty one, for use in any API client.
package jsonfield

import (
	"encoding/json"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Field is a JSON property that may be absent, which differs from empty: a PATCH keeps what is absent and erases what is
// empty, and a reply omits what an administrator has hidden. Tag it omitzero.
type Field[T any] struct {
	Value   T
	Present bool
}

// Set returns a present Field.
func Set[T any](value T) Field[T] { return Field[T]{Value: value, Present: true} }

func (f Field[T]) Or(other Field[T]) Field[T] {
	if f.Present {
		return f
	}
	return other
}

// IsZero makes omitzero leave out an absent Field.
func (f Field[T]) IsZero() bool { return !f.Present }

// MarshalJSON writes the bare value.
func (f Field[T]) MarshalJSON() ([]byte, error) { return json.Marshal(f.Value) }

// UnmarshalJSON reads null as present and empty.
func (f *Field[T]) UnmarshalJSON(data []byte) error {
	f.Present = true
	return json.Unmarshal(data, &f.Value)
}

// Text is a string that is written as null when empty: null is the documented way to erase a value, and "" is not.
type Text string

func (t Text) MarshalJSON() ([]byte, error) {
	if t == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(t))
}

// NFC returns the text in Unicode NFC, the form to which Terraform converts every string. NFC replaces some old-form kanji with
// other characters, so use the result for comparing and never send it.
func (t Text) NFC() Text { return Text(norm.NFC.String(string(t))) }

// Same reports whether two texts are equal after NFC normalization, and so equal to Terraform.
func (t Text) Same(other Text) bool { return t == other || t.NFC() == other.NFC() }

// Lower returns the text in lower case, the only case that the API documents for an email address.
func (t Text) Lower() Text { return Text(strings.ToLower(string(t))) }

// Fold returns a name without what varies between two spellings of it: letter case, full-width forms and spaces.
func Fold(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), ""))
}

// List is an array that is written as [] when empty, since the APIs do not accept null for an array.
type List[T any] []T

func (l List[T]) MarshalJSON() ([]byte, error) {
	if len(l) == 0 {
		return []byte("[]"), nil
	}
	return json.Marshal([]T(l))
}
