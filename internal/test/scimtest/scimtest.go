// Package scimtest holds PATCH bodies against a SCIM implementation that is not this project's. Only tests import it.
package scimtest

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"github.com/elimity-com/scim"
	"github.com/elimity-com/scim/schema"
)

// accepting is reached only by a PATCH that the server has parsed and validated.
type accepting struct{ scim.ResourceHandler }

func (accepting) Patch(*http.Request, string, []scim.PatchOperation) (scim.Resource, error) {
	return scim.Resource{}, nil
}

var server = sync.OnceValues(func() (scim.Server, error) {
	works := schema.Schema{
		ID:         "urn:ietf:params:scim:schemas:extension:works:2.0:User",
		Attributes: []schema.CoreAttribute{schema.SimpleCoreAttribute(schema.SimpleStringParams(schema.StringParams{Name: "userExternalKey"}))},
	}
	return scim.NewServer(&scim.ServerArgs{
		ServiceProviderConfig: &scim.ServiceProviderConfig{SupportPatch: true},
		ResourceTypes: []scim.ResourceType{{
			Name: "User", Endpoint: "/Users", Schema: schema.CoreUserSchema(), SchemaExtensions: []scim.SchemaExtension{{Schema: works}}, Handler: accepting{},
		}},
	})
})

// CheckPatch fails the test unless that implementation accepts the body.
func CheckPatch(t testing.TB, body []byte) {
	t.Helper()
	s, err := server()
	if err != nil {
		t.Errorf("starting the independent SCIM server: %v", err)
		return
	}
	reply := httptest.NewRecorder()
	s.ServeHTTP(reply, httptest.NewRequestWithContext(t.Context(), http.MethodPatch, "/Users/1", bytes.NewReader(body)))
	if reply.Code != http.StatusNoContent {
		t.Errorf("the independent SCIM server answers %d %s to %s", reply.Code, reply.Body, body)
	}
}
