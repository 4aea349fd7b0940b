package lineworks

import (
	"encoding/json"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Label is a job level, a position or a user type. Their JSON is nearly the same: a "*" in a tag stands for the prefix that S gives,
// as in levelName and positionName.
type Label[S LabelType] struct {
	DomainID     jsonfield.Field[*int32]                   `json:"domainId,omitzero"`
	DisplayOrder jsonfield.Field[*int32]                   `json:"displayOrder,omitzero"`
	Name         jsonfield.Field[jsonfield.Text]           `json:"*Name,omitzero"`
	ExternalKey  jsonfield.Field[jsonfield.Text]           `json:"*ExternalKey,omitzero"`
	I18nNames    jsonfield.Field[jsonfield.List[I18nName]] `json:"i18nNames,omitzero"`
	Code         jsonfield.Field[jsonfield.Text]           `json:"*Code,omitzero"`     // Only for user types.
	Executive    jsonfield.Field[*bool]                    `json:"executive,omitzero"` // Only for levels.

	ID jsonfield.Text `json:"*Id,omitzero"` // Only in replies.
}

// LabelType is Level, Position or UserType.
type LabelType interface{ prefixAndRoute() (prefix, route string) }

type (
	Level    struct{}
	Position struct{}
	UserType struct{}
)

func (Level) prefixAndRoute() (prefix, route string)    { return "level", "/directory/levels" }
func (Position) prefixAndRoute() (prefix, route string) { return "position", "/directory/positions" }
func (UserType) prefixAndRoute() (prefix, route string) { return "userType", "/directory/user-types" }

// Labels is LabelsIn for the domain whose lists c caches, or else the token's own.
func Labels[S LabelType](c *Client) Collection[Label[S]] { return LabelsIn[S](c, c.domainToList) }

// LabelsIn returns the calls for one type of label. A level or position is read and deleted in the given domain, since their keys
// repeat between domains. Disabling a type is not offered, since that erases all its labels.
func LabelsIn[S LabelType](c *Client, domainID int32) Collection[Label[S]] {
	prefix, route := S.prefixAndRoute(*new(S))
	labels := Collection[Label[S]]{client: c, route: route, arrayKeys: []string{prefix + "s"}, externalKeysPerDomain: prefix != "userType"}
	if labels.externalKeysPerDomain {
		labels.client, labels.domainID, labels.objectQuery = c.withReadMode(c.readMode, domainID), domainID, domainQuery(domainID)
	}
	return labels
}

// Identity implements Object.
func (l Label[S]) Identity() Identity {
	return Identity{ID: l.ID, Name: l.Name.Value, ExternalKey: l.ExternalKey.Value, DomainID: int32OrZero(l.DomainID)}
}

func (l Label[S]) keyInListing() jsonfield.Text { return l.ID } // The ID tells the entries of a list response apart.
func (l Label[S]) hasEssentialFields() bool     { return l.ID != "" && l.Name.Value != "" }

// plainLabel has Label's fields without its methods.
type plainLabel[S LabelType] Label[S]

// MarshalJSON puts the prefix in place of each "*".
func (l Label[S]) MarshalJSON() ([]byte, error) {
	data, err := json.Marshal(plainLabel[S](l))
	if err != nil {
		return nil, err
	}
	prefix, _ := S.prefixAndRoute(*new(S))
	return swapPrefix(data, "*", prefix)
}

// UnmarshalJSON is the reverse of MarshalJSON.
func (l *Label[S]) UnmarshalJSON(data []byte) error {
	prefix, _ := S.prefixAndRoute(*new(S))
	data, err := swapPrefix(data, prefix, "*")
	if err != nil {
		return err
	}
	return json.Unmarshal(data, (*plainLabel[S])(l))
}

func swapPrefix(object []byte, from, to string) ([]byte, error) {
	var properties map[string]json.RawMessage
	if err := json.Unmarshal(object, &properties); err != nil {
		return nil, err
	}
	renamed := map[string]json.RawMessage{}
	for name, value := range properties {
		if rest, ok := strings.CutPrefix(name, from); ok {
			name = to + rest
		}
		renamed[name] = value
	}
	return json.Marshal(renamed)
}

// I18nName is an object's name in another language.
type I18nName struct {
	Language jsonfield.Text `json:"language"`
	Name     jsonfield.Text `json:"name"`
}

// LanguageCode returns the language, or "" if the entry holds no name.
func (n I18nName) LanguageCode() jsonfield.Text {
	if n.Name == "" {
		return ""
	}
	return n.Language
}
