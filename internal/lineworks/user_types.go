package lineworks

import (
	"context"
	"net/http"
)

const (
	userTypesRoute = "/directory/user-types"
	userTypeRoute  = userTypesRoute + "/{id}"
)

// UserType is a class of members, as a reply gives it and as a create or PATCH body takes it.
type UserType struct {
	DomainID     Field[*int32]         `json:"domainId,omitzero"`
	DisplayOrder Field[*int32]         `json:"displayOrder,omitzero"`
	Name         Field[Text]           `json:"userTypeName,omitzero"`
	ExternalKey  Field[Text]           `json:"userTypeExternalKey,omitzero"`
	I18nNames    Field[List[I18nName]] `json:"i18nNames,omitzero"`
	Code         Field[Text]           `json:"userTypeCode,omitzero"`

	// Only in replies.
	ID Text `json:"userTypeId,omitzero"`
}

func (t UserType) id() Text       { return t.ID }
func (t UserType) complete() bool { return t.ID != "" && t.Name.Value != "" }

// I18nName is an object's name in another language.
type I18nName struct {
	Language Text `json:"language"`
	Name     Text `json:"name"`
}

// Code returns the language, or "" if the entry holds no name.
func (n I18nName) Code() Text {
	if n.Name == "" {
		return ""
	}
	return n.Language
}

type userTypePage struct {
	paged
	UserTypes Field[[]UserType] `json:"userTypes"`
}

func (p userTypePage) complete() bool    { return p.UserTypes.Present }
func (p userTypePage) items() []UserType { return p.UserTypes.Value }

// FindUserType reads a user type by ID or external key.
func (c *Client) FindUserType(ctx context.Context, reference Text) (UserType, bool, error) {
	return find[UserType](ctx, c, userTypeRoute, reference)
}

// ListUserTypes returns a domain's user types. Domain zero is the token's own.
func (c *Client) ListUserTypes(ctx context.Context, domainID int32) ([]UserType, error) {
	return listAll[userTypePage](ctx, c, userTypesRoute, domainID)
}

// FindUserTypeByName looks through the listing. A name is unique in its domain.
func (c *Client) FindUserTypeByName(ctx context.Context, domainID int32, name Text) (UserType, bool, error) {
	all, err := c.ListUserTypes(ctx, domainID)
	for _, userType := range all {
		if userType.Name.Value.Same(name) {
			return userType, true, nil
		}
	}
	return UserType{}, false, err
}

// CreateUserType adds a user type. If the reply is lost, one with that name
// is adopted when isOurs recognises it.
func (c *Client) CreateUserType(ctx context.Context, body UserType, isOurs func(UserType) bool) (UserType, error) {
	r := request{method: http.MethodPost, route: userTypesRoute, body: jsonBody(body)}
	return create(ctx, c, r, func(ctx context.Context) (UserType, bool, error) {
		return c.FindUserTypeByName(ctx, *body.DomainID.Value, body.Name.Value)
	}, isOurs)
}

// PatchUserType changes the properties that are present in body.
func (c *Client) PatchUserType(ctx context.Context, id Text, body UserType) (UserType, error) {
	return call[UserType](ctx, c, request{method: http.MethodPatch, route: userTypeRoute, id: id, body: jsonBody(body)})
}

// DeleteUserType succeeds too if the user type is gone already. The vendor
// lists no 404 for this call, so any failure is checked against a read.
func (c *Client) DeleteUserType(ctx context.Context, id Text) error {
	_, err := c.send(ctx, request{method: http.MethodDelete, route: userTypeRoute, id: id})
	if err == nil || IsGone(err) {
		return nil
	}
	if _, found, readErr := c.FindUserType(ctx, id); readErr == nil && !found {
		return nil
	}
	return err
}
