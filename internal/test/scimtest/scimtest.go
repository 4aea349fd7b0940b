// Package scimtest validates PATCH bodies with a third-party SCIM server. Only tests import it.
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

// acceptAllHandler is reached only by a PATCH that the server has parsed and validated.
type acceptAllHandler struct{ scim.ResourceHandler }

func (acceptAllHandler) Patch(*http.Request, string, []scim.PatchOperation) (scim.Resource, error) {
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
			Name: "User", Endpoint: "/Users", Schema: schema.CoreUserSchema(), SchemaExtensions: []scim.SchemaExtension{{Schema: works}}, Handler: acceptAllHandler{},
		}},
	})
})

// AssertValidPatch fails the test unless the third-party server accepts the body.
func AssertValidPatch(t testing.TB, body []byte) {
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

// AssertValidPatchWithNulls is AssertValidPatch for a body that may clear a text with null. LINE WORKS documents that and the third-party server
// refuses it, so a text stands in for each null.
func AssertValidPatchWithNulls(t testing.TB, body []byte) {
	t.Helper()
	AssertValidPatch(t, bytes.ReplaceAll(body, []byte(`":null`), []byte(`":"text"`)))
}
