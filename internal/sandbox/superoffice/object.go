package superoffice

import (
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
	"strings"
)

// Object is a JSON object. Its values are whatever encoding/json decodes.
type Object = map[string]any

func asString(v any) string {
	s, _ := v.(string)
	return s
}

// asInt takes a float64, as decoded from JSON, or an int that the sandbox has set. Anything else is 0.
func asInt(v any) int {
	if f, ok := v.(float64); ok {
		return int(f)
	}
	n, _ := v.(int)
	return n
}

func asObject(v any) Object {
	o, _ := v.(Object)
	return o
}

func asArray(v any) []any {
	l, _ := v.([]any)
	return l
}

func clone(o Object) Object {
	var copied Object
	data, _ := json.Marshal(o) // An Object has only JSON values.
	_ = json.Unmarshal(data, &copied)
	return copied
}

type apiError struct {
	status             int
	errorType, message string
}

func (e *apiError) Error() string { return e.message }

func newAPIError(status int, errorType, format string, values ...any) error {
	return &apiError{status, errorType, fmt.Sprintf(format, values...)}
}

func validationError(format string, values ...any) error {
	return newAPIError(http.StatusBadRequest, "SoValidationException", format, values...)
}

func notFoundError(what string) error {
	return newAPIError(http.StatusNotFound, "SoNotFoundException", "%s not found", what)
}

// applyPatch carries out a JSON Patch on properties, at any depth of objects. Paths ignore case and need no leading slash.
func applyPatch(target Object, body []byte) error {
	var operations []struct {
		Op, Path string
		Value    any
	}
	if json.Unmarshal(body, &operations) != nil {
		return validationError("The stand-in takes only a JSON Patch")
	}
	for _, operation := range operations {
		parent, key := target, ""
		for i, step := range strings.Split(strings.TrimPrefix(operation.Path, "/"), "/") {
			if i > 0 {
				if parent = asObject(parent[key]); parent == nil {
					return validationError("The stand-in follows a path only through objects: %s", operation.Path)
				}
			}
			key = strings.NewReplacer("~1", "/", "~0", "~").Replace(step)
			for name := range parent {
				if strings.EqualFold(name, key) {
					key = name
				}
			}
		}
		current, exists := parent[key]
		switch {
		case operation.Op == "add", operation.Op == "replace" && exists:
			parent[key] = operation.Value
		case operation.Op == "remove" && exists:
			delete(parent, key)
		case operation.Op != "test":
			return validationError("Cannot %s %s", operation.Op, operation.Path)
		case !reflect.DeepEqual(current, operation.Value):
			return newAPIError(http.StatusConflict, "SoException", "Test failed at %s", operation.Path)
		}
	}
	return nil
}
