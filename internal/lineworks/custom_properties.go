package lineworks

import (
	"context"
	"net/http"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// The types of a custom property.
const (
	PropertyString  = "STRING"
	PropertyInteger = "INTEGER"
	PropertyDate    = "DATE"
	PropertyLink    = "LINK"
)

// CustomProperty defines a custom property of a domain's members.
type CustomProperty struct {
	DomainID         jsonfield.Field[*int32]                         `json:"domainId,omitzero"`
	Name             jsonfield.Field[jsonfield.Text]                 `json:"propertyName,omitzero"`
	Type             jsonfield.Field[jsonfield.Text]                 `json:"propertyType,omitzero"`
	MultiValued      jsonfield.Field[*bool]                          `json:"multiValued,omitzero"`
	DisplayName      jsonfield.Field[jsonfield.Text]                 `json:"displayName,omitzero"`
	I18nDisplayNames jsonfield.Field[jsonfield.List[I18nName]]       `json:"i18nDisplayNames,omitzero"`
	DisplayOrder     jsonfield.Field[*int32]                         `json:"displayOrder,omitzero"`
	Options          jsonfield.Field[jsonfield.List[PropertyOption]] `json:"options,omitzero"`
	Mandatory        jsonfield.Field[*bool]                          `json:"mandatory,omitzero"`
	ReadAccessType   jsonfield.Field[jsonfield.Text]                 `json:"readAccessType,omitzero"`
	WriteAccessType  jsonfield.Field[jsonfield.Text]                 `json:"writeAccessType,omitzero"`

	// Only in replies.
	ID jsonfield.Text `json:"customPropertyId,omitzero"`
}

// PropertyOption is one of the values that a STRING property offers.
type PropertyOption struct {
	Name             jsonfield.Text           `json:"optionName"`
	DisplayName      jsonfield.Text           `json:"displayName,omitzero"`
	I18nDisplayNames jsonfield.List[I18nName] `json:"i18nDisplayNames"`
}

// Identity implements Object.
func (p CustomProperty) Identity() Identity {
	return Identity{ID: p.ID, Name: p.Name.Value, DomainID: int32OrZero(p.DomainID)}
}

func (p CustomProperty) keyInListing() jsonfield.Text { return p.Name.Value } // The name tells the entries of a list response apart.
func (p CustomProperty) hasEssentialFields() bool     { return p.ID != "" && p.Name.Value != "" }

// CustomProperties returns the calls for a domain's definitions. Its Find takes an ID or a name. If c reads from cached lists, it uses that domain's.
func (c *Client) CustomProperties(domainID int32) Collection[CustomProperty] {
	return Collection[CustomProperty]{
		client: c.withReadMode(c.readMode, domainID), route: "/directory/users/custom-properties", objectQuery: domainQuery(domainID),
		unpaged: true, readableByName: true,
		// The English and Japanese API references give different names for the list.
		arrayKeys: []string{"customProperties", "customAttributes"},
	}
}

// PatchCustomProperty updates a definition. How to remove all options is undocumented, so if the server refuses [], it tries null.
func (c *Client) PatchCustomProperty(ctx context.Context, id jsonfield.Text, body CustomProperty) (CustomProperty, error) {
	definitions := c.CustomProperties(int32OrZero(body.DomainID))
	reply, err := definitions.Patch(ctx, id, body)
	if !IsRefused(err) || !body.Options.Present || len(body.Options.Value) > 0 {
		return reply, err
	}
	// The outer Options hides the embedded one, and is encoded as null.
	return definitions.sendUpdate(ctx, definitions.writeRequest(http.MethodPatch, "/{id}", id), jsonBody(struct {
		CustomProperty
		Options []PropertyOption `json:"options"`
	}{CustomProperty: body}))
}
