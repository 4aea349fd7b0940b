package api

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/rest/transport"
)

// isUserWithID returns the check that sendAndDecode makes of a reply, so that a stray {} is not taken for a user.
func isUserWithID(id int32) func(User) bool {
	return func(u User) bool { return u.ID == id && u.Name.Present }
}

// User reads a user, and reports false only if the API itself says that there is none.
func (c *Client) User(ctx context.Context, id int32) (User, bool, error) {
	user, err := sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/User/{id}", id: formatID(id)}, isUserWithID(id))
	if CauseOf(err) == NotFound {
		return user, false, nil
	}
	return user, err == nil, err
}

// NewUserDefaults returns the server's defaults for a new user. Its Person, the record of their name and contact details, has every field,
// so a server that saves the person along with the user erases nothing when it is sent back.
func (c *Client) NewUserDefaults(ctx context.Context, userType string, personID int32) (User, error) {
	query := url.Values{"userType": {userType}, "personId": {formatID(personID)}}
	user, err := sendAndDecode(ctx, c, request{method: http.MethodGet, route: "/User/Default", query: query}, func(User) bool { return true })
	// If the server ignored personId, link the person by ID alone.
	if err == nil && user.PersonID() != personID {
		user.Person = jsonfield.Set(&Person{Fields: PersonSummary{ID: personID}})
	}
	return user, err
}

// CreateUser posts a user whose name the caller has found to be unused. If the reply is lost, it does not post again blindly, but looks
// for the user of that name and returns them, provided that isOurs is true for them.
func (c *Client) CreateUser(ctx context.Context, user User, isOurs func(User) bool) (User, error) {
	// Always send AssociateId 0, which creates a user. Any other ID would overwrite that user.
	r := postRequest("/User", struct {
		ID int32 `json:"AssociateId"`
		User
	}{ID: 0, User: user})
	r.unsafeToRepeat = true
	return transport.WriteOnceResult(ctx, func() (User, error) {
		return sendAndDecode(ctx, c, r, func(u User) bool { return u.ID > 0 && u.Name.Present })
	}, func(ctx context.Context) (User, bool, error) {
		candidate, found, err := c.UserByName(ctx, user.Name.Value, Uncached)
		return candidate, found && isOurs(candidate), err
	})
}

type patchOperation struct {
	Op    string          `json:"op"`
	Path  string          `json:"path"`
	Value json.RawMessage `json:"value"`
}

type jsonObject = map[string]json.RawMessage

func toJSONObject[T any](value T) (jsonObject, error) {
	var object jsonObject
	data, err := json.Marshal(value)
	if err == nil {
		err = json.Unmarshal(data, &object)
	}
	return object, err
}

// replaceOperations returns an operation for each property that is present in changes.
func replaceOperations[T any](changes T) ([]patchOperation, error) {
	changed, err := toJSONObject(changes)
	if err != nil {
		return nil, err
	}
	var operations []patchOperation
	for _, name := range slices.Sorted(maps.Keys(changed)) {
		operations = append(operations, patchOperation{Op: "replace", Path: "/" + name, Value: changed[name]})
	}
	return operations, nil
}

// patchRequest returns a JSON Patch request. It is safe to repeat, since no operation here appends, removes or uses a list index.
func patchRequest(route string, id int32, operations []patchOperation) request {
	r := postRequest(route, operations)
	r.method, r.id, r.contentType = http.MethodPatch, formatID(id), "application/json-patch+json"
	return r
}

var jsonPointerEscaper = strings.NewReplacer("~", "~0", "/", "~1")

// customFieldOperations returns the JSON Patch operations that set the custom fields in changes, and leave the others alone.
func customFieldOperations(changes, current map[string]string) []patchOperation {
	if current == nil && len(changes) > 0 {
		value, _ := json.Marshal(changes) // Marshalling strings cannot fail.
		return []patchOperation{{Op: "add", Path: "/CustomFields", Value: value}}
	}
	var operations []patchOperation
	for _, key := range slices.Sorted(maps.Keys(changes)) {
		op := "add"
		if _, exists := current[key]; exists {
			op = "replace"
		}
		value, _ := json.Marshal(changes[key]) // Marshalling a string cannot fail.
		operations = append(operations, patchOperation{Op: op, Path: "/CustomFields/" + jsonPointerEscaper.Replace(key), Value: value})
	}
	return operations
}

// PatchUser sends what is present in changes as one JSON Patch. With nothing to send it returns current.
func (c *Client) PatchUser(ctx context.Context, current, changes User) (User, error) {
	custom := customFieldOperations(changes.CustomFields.Value, current.CustomFields.Value)
	// Custom fields go key by key. Replacing the whole object would erase the keys that changes lacks.
	changes.CustomFields.Present = false
	operations, err := replaceOperations(changes)
	if operations = append(operations, custom...); err != nil || len(operations) == 0 {
		return current, err
	}
	return sendAndDecode(ctx, c, patchRequest("/User/{id}", current.ID, operations), isUserWithID(current.ID))
}

// SetPassword sets a user's password through its own call, since writing the Credentials property might erase their other credentials.
func (c *Client) SetPassword(ctx context.Context, id int32, password string) error {
	r := postRequest("/Agents/User/SetPassword", struct {
		ID       int32 `json:"AssociateId"`
		Password string
	}{id, password})
	r.secretToRedact = password
	wasSet, err := sendAndDecode(ctx, c, r, func(wasSet *bool) bool { return wasSet != nil })
	if err == nil && !*wasSet {
		return errors.New(r.operation() + " answered false: the password was not set. It may break the installation's password rules")
	}
	return err
}

// MakeRetired marks a user as a former employee, or undoes that. Unlike writing the Deleted property, it is sure to free their licences
// and retire their person record too.
func (c *Client) MakeRetired(ctx context.Context, id int32, retired bool) error {
	_, err := c.send(ctx, postRequest("/Agents/User/MakeRetired", struct {
		ID      int32 `json:"AssociateId"`
		Retired bool
	}{id, retired}))
	return err
}

// DeleteUser removes a user for good, and leaves the person.
func (c *Client) DeleteUser(ctx context.Context, id int32) error {
	_, err := c.send(ctx, request{method: http.MethodDelete, route: "/User/{id}", id: formatID(id)})
	return err
}
