package lineworks

import (
	"context"
	"net/http"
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
	Name        string `json:"propertyName"`
	Type        string `json:"propertyType"`
	MultiValued bool   `json:"multiValued"`
	Options     []struct {
		Name Text `json:"optionName"`
	} `json:"options"`
}

// The vendor's English and Japanese pages disagree on the key.
type customPropertyList struct {
	CustomProperties Field[[]CustomProperty] `json:"customProperties"`
	CustomAttributes Field[[]CustomProperty] `json:"customAttributes"`
}

func (l customPropertyList) items() Field[[]CustomProperty] {
	return l.CustomProperties.Or(l.CustomAttributes)
}

func (l customPropertyList) complete() bool { return l.items().Present }

// ListCustomProperties returns a domain's definitions. The list is not paged.
func (c *Client) ListCustomProperties(ctx context.Context, domainID int32) ([]CustomProperty, error) {
	list, err := call[customPropertyList](ctx, c, request{
		method: http.MethodGet, route: "/directory/users/custom-properties", query: inDomain(domainID),
	})
	return list.items().Value, err
}
