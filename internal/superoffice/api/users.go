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

func isUser(id int32) func(User) bool {
	return func(u User) bool { return u.ID == id && u.Name.Present }
}

// User reads a user, and reports false only if the API itself says that there is none.
func (c *Client) User(ctx context.Context, id int32) (User, bool, error) {
	user, err := call(ctx, c, get("/User/{id}", decimal(id), nil), isUser(id))
	if CauseOf(err) == Gone {
		return user, false, nil
	}
	return user, err == nil, err
}

// Template returns the server's defaults for a new user. Its Person has every field, so a server that saves the person along with
// the user erases nothing when it is sent back.
func (c *Client) Template(ctx context.Context, userType string, personID int32) (User, error) {
	query := url.Values{"userType": {userType}, "personId": {decimal(personID)}}
	user, err := call(ctx, c, get("/User/Default", "", query), func(User) bool { return true })
	// If the server ignored personId, link the person by ID alone.
	if err == nil && user.PersonID() != personID {
		user.Person = jsonfield.Set(&Person{Fields: PersonSummary{ID: personID}})
	}
	return user, err
}

// CreateUser posts a user whose name the caller has found to be unused. If the reply is lost, it returns the user of that
// name, provided that isOurs is true for them.
func (c *Client) CreateUser(ctx context.Context, user User, isOurs func(User) bool) (User, error) {
	// Always send AssociateId 0, which creates a user. Any other ID would overwrite that user.
	r := post("/User", struct {
		ID int32 `json:"AssociateId"`
		User
	}{0, user})
	// The transport must not repeat this request by itself: it may have taken effect.
	r.once = true
	return transport.WriteOnceResult(ctx, func() (User, error) {
		return call(ctx, c, r, func(u User) bool { return u.ID > 0 && u.Name.Present })
	}, func(ctx context.Context) (User, bool, error) {
		candidate, found, err := c.UserByName(ctx, user.Name.Value, Uncached)
		return candidate, found && isOurs(candidate), err
	})
}

type operation struct {
	Op    string          `json:"op"`
	Path  string          `json:"path"`
	Value json.RawMessage `json:"value"`
}

// properties is a JSON object whose values are passed on unread.
type properties = map[string]json.RawMessage

func propertiesOf[T any](value T) (properties, error) {
	var object properties
	data, err := json.Marshal(value)
	if err == nil {
		err = json.Unmarshal(data, &object)
	}
	return object, err
}

// replacements returns an operation for each property that is present in changes.
func replacements[T any](changes T) ([]operation, error) {
	changed, err := propertiesOf(changes)
	if err != nil {
		return nil, err
	}
	var operations []operation
	for _, name := range slices.Sorted(maps.Keys(changed)) {
		operations = append(operations, operation{"replace", "/" + name, changed[name]})
	}
	return operations, nil
}

// patch returns a JSON Patch request. It is safe to repeat, since no operation here appends, removes or uses a list index.
func patch(route string, id int32, operations []operation) request {
	r := post(route, operations)
	r.method, r.id, r.contentType = http.MethodPatch, decimal(id), "application/json-patch+json"
	return r
}

var pointerEscapes = strings.NewReplacer("~", "~0", "/", "~1")

// customOperations returns the JSON Patch operations that set the custom fields in changes, and leave the others alone.
func customOperations(changes, current map[string]string) []operation {
	if current == nil && len(changes) > 0 {
		value, _ := json.Marshal(changes) // It is all text.
		return []operation{{"add", "/CustomFields", value}}
	}
	var operations []operation
	for _, key := range slices.Sorted(maps.Keys(changes)) {
		op := "add"
		if _, exists := current[key]; exists {
			op = "replace"
		}
		value, _ := json.Marshal(changes[key]) // It is text.
		operations = append(operations, operation{op, "/CustomFields/" + pointerEscapes.Replace(key), value})
	}
	return operations
}

// PatchUser sends what is present in changes as one JSON Patch. With nothing to send it returns current.
func (c *Client) PatchUser(ctx context.Context, current, changes User) (User, error) {
	custom := customOperations(changes.CustomFields.Value, current.CustomFields.Value)
	// Custom fields go key by key. Replacing the whole object would erase the keys that changes lacks.
	changes.CustomFields.Present = false
	operations, err := replacements(changes)
	if operations = append(operations, custom...); err != nil || len(operations) == 0 {
		return current, err
	}
	return call(ctx, c, patch("/User/{id}", current.ID, operations), isUser(current.ID))
}

// SetPassword sets a user's password through its own call, since saving Credentials might erase their other credentials.
func (c *Client) SetPassword(ctx context.Context, id int32, password string) error {
	r := post("/Agents/User/SetPassword", struct {
		ID       int32 `json:"AssociateId"`
		Password string
	}{id, password})
	// Mask the password in errors.
	r.secret = password
	set, err := call(ctx, c, r, func(set *bool) bool { return set != nil })
	if err == nil && !*set {
		return errors.New(r.operation() + " answered false: the password was not set. It may break the installation's password rules")
	}
	return err
}

// MakeRetired marks a user as a former employee, or undoes that. Unlike saving Deleted, it is sure to free their licences
// and retire their person record too.
func (c *Client) MakeRetired(ctx context.Context, id int32, retired bool) error {
	_, err := c.send(ctx, post("/Agents/User/MakeRetired", struct {
		ID      int32 `json:"AssociateId"`
		Retired bool
	}{id, retired}))
	return err
}

// DeleteUser removes a user for good, and leaves the person.
func (c *Client) DeleteUser(ctx context.Context, id int32) error {
	_, err := c.send(ctx, request{method: http.MethodDelete, route: "/User/{id}", id: decimal(id)})
	return err
}
