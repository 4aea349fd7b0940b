package scim

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
)

const errorSchema = "urn:ietf:params:scim:api:messages:2.0:Error"

// ErrSCIM is wrapped by every error of a SCIM request, so that callers can give advice that names the SCIM settings.
var ErrSCIM = errors.New("SCIM")

// ErrInactive marks a refused suspension of a member who may be suspended already, or may only have yet to log in.
var ErrInactive = errors.New("the member reads as inactive")

type scimError struct{ error }

func (e scimError) Unwrap() []error { return []error{e.error, ErrSCIM} }

// readErrorBody reads the error body of RFC 7644. A gateway's error may have status and detail
// too, but has no SCIM schema or type, and gives the status as a number.
func readErrorBody(e *lineworks.Error, body []byte) {
	var fields struct {
		Schemas          []string
		Status           json.RawMessage
		ScimType, Detail string
	}
	if json.Unmarshal(body, &fields) != nil {
		return
	}
	e.Description = cmp.Or(fields.Detail, e.Description)
	// Only SCIM's own error gets a code here: callers take an empty Code to mean that a gateway or proxy answered.
	if slices.Contains(fields.Schemas, errorSchema) || fields.ScimType != "" || fields.Detail != "" && string(fields.Status) == strconv.Quote(strconv.Itoa(e.Status)) {
		e.Code = cmp.Or(fields.ScimType, e.Code, http.StatusText(e.Status))
	}
}

// IsDuplicate reports whether a refusal says that a unique value is taken.
func IsDuplicate(err error) bool {
	e, ok := errors.AsType[*lineworks.Error](err)
	return ok && e.Code == "uniqueness" || lineworks.IsDuplicate(err)
}

// IsUsersEndpointMissing reports whether an answer says that there is no collection of members at the address.
func IsUsersEndpointMissing(e *lineworks.Error) bool {
	return e.Status == http.StatusNotFound && strings.HasSuffix(e.MethodAndRoute, usersRoute)
}
