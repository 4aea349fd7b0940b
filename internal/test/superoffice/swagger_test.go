package superoffice

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi2"
	"github.com/getkin/kin-openapi/openapi2conv"
	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"terraform-provider-lineworks/internal/sandbox/superoffice"
)

const (
	vendorDir       = "../../../../shared/vendor/superoffice/"
	errorSchemaName = "Error"
)

// swaggerCorrections are where the Swagger disagrees with the vendor's own examples and guides.
var swaggerCorrections = map[string]func(*openapi3.T){
	"the example has null for objects such as Role, Person and TableRight, which Swagger 2.0 cannot allow": func(doc *openapi3.T) {
		for _, schema := range doc.Components.Schemas {
			schema.Value.Nullable = true
		}
	},
	"a patch's value is typed as an object, while its description and example have a string": func(doc *openapi3.T) {
		doc.Components.Schemas["SuperOffice.Services.WebApi.JsonPatch"].Value.Properties["value"] = anyValueSchema()
	},
	"a query's columns are typed as objects, while the guide shows plain values": func(doc *openapi3.T) {
		rows := doc.Components.Schemas["SuperOffice.Services.WebApi.OData.ODataSlimResponse"].Value.Properties["value"]
		rows.Value.Items.Value.AdditionalProperties.Schema = anyValueSchema()
	},
	"times are typed as RFC 3339, while the guide says that they may lack an offset": func(doc *openapi3.T) {
		for _, schema := range doc.Components.Schemas {
			for _, property := range schema.Value.Properties {
				if property.Value.Format == "date-time" {
					property.Value.Format, property.Value.Pattern = "", `^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:\d\d)?$`
				}
			}
		}
	},
	"PATCH lists no media type, while the guide names application/json-patch+json": func(doc *openapi3.T) {
		for _, item := range doc.Paths.Map() {
			if item.Patch != nil {
				body := item.Patch.RequestBody.Value
				body.Content = openapi3.Content{"application/json-patch+json": body.Content.Get("*/*")}
			}
		}
	},
	"errors have no schema and most no status, while the guide gives four fields for all": func(doc *openapi3.T) {
		text := openapi3.NewStringSchema()
		doc.Components.Schemas[errorSchemaName] = openapi3.NewObjectSchema().WithoutAdditionalProperties().WithProperties(map[string]*openapi3.Schema{
			"Error": openapi3.NewBoolSchema(), "ErrorType": text, "ErrorMessage": text, "ErrorSource": text,
		}).WithRequired([]string{"Error", "ErrorType", "ErrorMessage"}).NewRef()
	},
}

func anyValueSchema() *openapi3.SchemaRef { return openapi3.NewSchema().WithNullable().NewRef() }

type specification struct{ rest, agentEndpoints *openapi3.T }

var (
	usedPath            = regexp.MustCompile(`^/api/v1/(User(/Default|/current|/\{id}|/\{userName})?|Person(/default|/\{id})?|License|Archive/\{archiveProviderName}|Role/\{roleType}|List/UserGroup/Items|Agents/User/(SetPassword|MakeRetired))$`)
	definitionReference = regexp.MustCompile(`"#/definitions/([^"]+)"`)
)

// parseSwagger converts only the paths in use and what they refer to, since the whole takes many seconds.
func parseSwagger(data []byte) *openapi3.T {
	whole := decode[struct{ Paths, Definitions map[string]json.RawMessage }](bytes.TrimPrefix(data, []byte("\ufeff")))
	paths, definitions := map[string]json.RawMessage{}, map[string]json.RawMessage{}
	var follow func(json.RawMessage)
	follow = func(text json.RawMessage) {
		for _, match := range definitionReference.FindAllSubmatch(text, -1) {
			if name := string(match[1]); definitions[name] == nil {
				definitions[name] = whole.Definitions[name]
				follow(definitions[name])
			}
		}
	}
	for path, item := range whole.Paths {
		if usedPath.MatchString(path) {
			paths[path] = item
			follow(item)
		}
	}
	v2 := decode[openapi2.T](fmt.Appendf(nil, `{"swagger": "2.0", "paths": %s, "definitions": %s}`, must(json.Marshal(paths)), must(json.Marshal(definitions))))
	doc := must(openapi2conv.ToV3(&v2))
	// The Swagger requires nothing, so a misspelt property would pass.
	for _, schema := range doc.Components.Schemas {
		if len(schema.Value.Properties) > 0 {
			schema.Value.WithoutAdditionalProperties()
		}
	}
	return doc
}

var loadSwagger = sync.OnceValue(func() specification {
	archive := must(zip.OpenReader(vendorDir + "Swagger-v1-REST.zip"))
	defer archive.Close()
	s := specification{parseSwagger(must(fs.ReadFile(archive, "Swagger-v1-REST.json"))), parseSwagger(must(os.ReadFile(vendorDir + "Swagger-v1-UserAgent.json")))}
	for _, apply := range swaggerCorrections {
		apply(s.rest)
	}
	return s
})

func skipWithoutVendorFiles(t *testing.T) {
	if _, err := os.Stat(vendorDir); err != nil {
		t.Skip("the vendor's Swagger files and examples are not part of the repository, and ../shared/vendor/superoffice is missing")
	}
}

func swaggerOrSkip(t *testing.T) specification {
	skipWithoutVendorFiles(t)
	return loadSwagger()
}

func (s specification) check(r superoffice.Request) error {
	doc, path := s.rest, "/api/v1"+r.Route
	if strings.HasPrefix(r.Route, "/Agents/") {
		doc = s.agentEndpoints
	}
	item := doc.Paths.Value(path)
	if item == nil || item.GetOperation(r.Method) == nil {
		return errors.New("the Swagger has no such operation")
	}
	operation, parameters := item.GetOperation(r.Method), map[string]string{}
	if fixed, name, ok := strings.Cut(path, "{"); ok {
		parameters[strings.TrimSuffix(name, "}")] = strings.TrimPrefix(r.URL.Path, fixed)
	}
	for name := range r.URL.Query() {
		if operation.Parameters.GetByInAndName("query", name) == nil {
			return fmt.Errorf("the Swagger has no query parameter %s", name)
		}
	}
	input := &openapi3filter.RequestValidationInput{
		Request:    &http.Request{Method: r.Method, URL: r.URL, Header: r.Header, Body: io.NopCloser(bytes.NewReader(r.Body))},
		PathParams: parameters, Route: &routers.Route{Spec: doc, Path: path, PathItem: item, Method: r.Method, Operation: operation},
		Options: &openapi3filter.Options{IncludeResponseStatus: true},
	}
	input.Options.WithCustomSchemaErrorFunc(func(err *openapi3.SchemaError) string { return fmt.Sprint(err.JSONPointer(), " ", err.Reason) })
	input.Route.Operation = withoutSecurity(operation)
	if err := errors.Join(openapi3filter.ValidateRequest(context.Background(), input), checkPatch(item, r)); err != nil || r.ReplyIsInjectedFault {
		return err
	}
	if r.Status >= http.StatusBadRequest {
		return s.rest.Components.Schemas[errorSchemaName].Value.VisitJSON(decode[any](r.Reply))
	}
	return openapi3filter.ValidateResponse(context.Background(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: input, Status: r.Status, Options: input.Options,
		Header: http.Header{"Content-Type": {"application/json"}}, Body: io.NopCloser(bytes.NewReader(r.Reply)),
	})
}

// withoutSecurity drops the operation's schemes, whose names the Swagger does not define.
func withoutSecurity(operation *openapi3.Operation) *openapi3.Operation {
	copied := *operation
	copied.Security = nil
	return &copied
}

// checkPatch validates each operation's path and value against the schema of the patched object.
func checkPatch(item *openapi3.PathItem, r superoffice.Request) error {
	if r.Method != http.MethodPatch {
		return nil
	}
	for _, operation := range decode[[]superoffice.Object](r.Body) {
		value := operation["value"]
		for _, step := range slices.Backward(strings.Split(operation["path"].(string), "/")[1:]) {
			value = superoffice.Object{step: value}
		}
		if err := item.Get.Responses.Status(http.StatusOK).Value.Content.Get("application/json").Schema.Value.VisitJSON(value); err != nil {
			return err
		}
	}
	return nil
}

func TestTheSwaggerCheckPassesTheVendorsExampleAndCatchesMistakes(t *testing.T) {
	t.Parallel()
	spec := swaggerOrSkip(t)
	exchange := func(method, route, path, contentType, body, reply string) error {
		return spec.check(superoffice.Request{
			Method: method, Route: route, URL: must(url.Parse("/api/v1" + path)), Header: http.Header{"Content-Type": {contentType}},
			Body: []byte(body), Status: http.StatusOK, Reply: []byte(reply),
		})
	}
	const plain, patch = "application/json", "application/json-patch+json"
	if err := exchange("POST", "/User", "/User", plain, readFiles(vendorDir+"create-user.request.json"), readFiles(vendorDir+"create-user.response.json")); err != nil {
		t.Errorf("the vendor's example: %v", err)
	}
	for mistake, err := range map[string]error{
		"a misspelt property":    exchange("POST", "/User", "/User", plain, `{"ToolTip": "a"}`, `{}`),
		"null for a text":        exchange("POST", "/User", "/User", plain, `{"Tooltip": null}`, `{}`),
		"a wrong type in reply":  exchange("POST", "/User", "/User", plain, `{}`, `{"Person": {"Retired": true}}`),
		"a misspelt path":        exchange("PATCH", "/User/{id}", "/User/1", patch, `[{"op": "replace", "path": "/Groups", "value": []}]`, `{}`),
		"a wrong type in patch":  exchange("PATCH", "/User/{id}", "/User/1", patch, `[{"op": "replace", "path": "/Rank", "value": "1"}]`, `{}`),
		"a wrong media type":     exchange("PATCH", "/User/{id}", "/User/1", plain, `[]`, `{}`),
		"an unknown parameter":   exchange("GET", "/User/Default", "/User/Default?type=1", plain, "", `{}`),
		"a value outside a list": exchange("GET", "/Role/{roleType}", "/Role/Staff", plain, "", `[]`),
		"a wrong status":         exchange("DELETE", "/User/{id}", "/User/1", plain, "", `{}`),
	} {
		if err == nil {
			t.Errorf("%s passes", mistake)
		}
	}
}
