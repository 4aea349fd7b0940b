package lineworks

import (
	"strings"
)

const externalKeyPrefix = "externalKey:"

// ByExternalKey returns the reference that names an object by its external key.
func ByExternalKey(key Text) Text { return externalKeyPrefix + key }

// keyReferences returns the reference of an object's external key, if it has one.
func keyReferences(key Text) []Text {
	if key == "" {
		return nil
	}
	return []Text{ByExternalKey(key)}
}

// IsExternalKey reports whether a reference names its object by external key.
func IsExternalKey(reference Text) bool {
	return strings.HasPrefix(string(reference), externalKeyPrefix)
}

// IsAddress reports whether a reference names a member by login address.
func IsAddress(reference Text) bool {
	return !IsExternalKey(reference) && strings.Contains(string(reference), "@")
}
