package sandbox

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
)

const jsonType = "application/json; charset=UTF-8"

type reply struct {
	status      int
	contentType string
	body        []byte
}

func (r reply) succeeded() bool { return r.status/100 == 2 }

func jsonReply(status int, body Object) reply {
	return reply{status, jsonType, body.encode()}
}

func okReply(body Object) reply { return jsonReply(http.StatusOK, body) }
func noContent() reply          { return reply{status: http.StatusNoContent} }

func (c *call) createdReply(body Object) reply {
	if c.behaviour.CreateAnswers200 {
		return okReply(body)
	}
	return jsonReply(http.StatusCreated, body)
}

// apiError is an error with the API's status, code and description. Any other error is answered with 400 BAD_REQUEST.
type apiError struct {
	status            int
	code, description string
}

func (e *apiError) Error() string { return e.description }

func errorReply(err error) reply {
	apiErr, ok := errors.AsType[*apiError](err)
	if !ok {
		apiErr = &apiError{http.StatusBadRequest, "BAD_REQUEST", err.Error()}
	}
	return jsonReply(apiErr.status, Object{"code": apiErr.code, "description": apiErr.description})
}

func invalidError(path, problem string) error {
	return &apiError{http.StatusBadRequest, "INVALID_PARAMETER", path + " " + problem}
}

func missingError(path string) error {
	return &apiError{http.StatusBadRequest, "MISSING_PARAMETER", path + " is required"}
}

func tooLargeError(path string, limit int, unit string) error {
	return &apiError{http.StatusBadRequest, "LIMIT_EXCEEDED", fmt.Sprintf("%s has more than %d %s", path, limit, unit)}
}

func unchangeableError(path string) error {
	return invalidError(path, "cannot be changed by an update")
}

func overQuotaError(owner string, limit int, rt *resourceType) error {
	return &apiError{http.StatusForbidden, "LIMIT_EXCEEDED", fmt.Sprintf("%s cannot have more than %d %s", owner, limit, rt.pluralJSONName)}
}

func alreadyExists(description string) error {
	return &apiError{http.StatusConflict, "ALREADY_EXIST", description}
}

func forbidden(description string) error {
	return &apiError{http.StatusForbidden, "FORBIDDEN", description}
}

func (c *call) duplicateError(path, taken string) error {
	description := fmt.Sprintf("%s %s is already in use", path, taken)
	if c.behaviour.DuplicateAnswers400 {
		return errors.New(description)
	}
	return alreadyExists(description)
}

// pathObjectNotFoundError is like notFoundError, but may answer 410 if the ID in the URL (pathReference) is that of an object deleted for good.
func (c *call) pathObjectNotFoundError(rt *resourceType) error {
	if c.behaviour.ErasedAnswers410 && c.tenant.erasedIDs[c.pathReference] {
		return &apiError{http.StatusGone, "DELETED", "the " + rt.noun + " was deleted"}
	}
	return c.notFoundError(rt.noun)
}

func (c *call) notFoundError(noun string) error {
	code := "NOT_FOUND"
	if c.behaviour.NamesResourceInCode {
		code = strings.ToUpper(strings.ReplaceAll(noun, " ", "_")) + "_NOT_EXIST"
	}
	return &apiError{http.StatusNotFound, code, "the " + noun + " does not exist"}
}
