package scimtest

import "testing"

type failureRecorder struct {
	testing.TB
	failed bool
}

func (r *failureRecorder) Errorf(string, ...any) { r.failed = true }

func TestTheCheckRefusesWhatTheRFCDoes(t *testing.T) {
	for _, operation := range []string{
		`{"op": "replace", "path": "nickName", "value": null}`,
		`{"op": "remove", "path": "ims[value eq \"a\"b\"]"}`,
		`{"op": "add", "path": "userExternalKeys", "value": "a"}`,
	} {
		r := &failureRecorder{TB: t}
		if AssertValidPatch(r, []byte(`{"schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], "Operations": [`+operation+`]}`)); !r.failed {
			t.Errorf("%s passed", operation)
		}
	}
}
