package lineworks

import (
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

const externalKeyPrefix = "externalKey:"

// The limits on an external key: the identifier that the customer gives an object. Each character of ForbiddenInKeys is forbidden.
const (
	MaxKeyLength    = 100
	ForbiddenInKeys = `%\#/?`
)

// ByExternalKey returns the reference that names an object by its external key.
func ByExternalKey(key jsonfield.Text) jsonfield.Text { return externalKeyPrefix + key }

func externalKeyReferences(key jsonfield.Text) []jsonfield.Text {
	if key == "" {
		return nil
	}
	return []jsonfield.Text{ByExternalKey(key)}
}

// IsExternalKey reports whether a reference names its object by external key.
func IsExternalKey(reference jsonfield.Text) bool {
	return strings.HasPrefix(string(reference), externalKeyPrefix)
}

// IsAddress reports whether a reference names a member by login address.
func IsAddress(reference jsonfield.Text) bool {
	return !IsExternalKey(reference) && strings.Contains(string(reference), "@")
}
