package scimtest

import "testing"

type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

func TestTheCheckRefusesWhatTheRFCDoes(t *testing.T) {
	for _, operation := range []string{
		`{"op": "replace", "path": "nickName", "value": null}`,
		`{"op": "remove", "path": "ims[value eq \"a\"b\"]"}`,
		`{"op": "add", "path": "userExternalKeys", "value": "a"}`,
	} {
		r := &recorder{TB: t}
		if CheckPatch(r, []byte(`{"schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], "Operations": [`+operation+`]}`)); !r.failed {
			t.Errorf("%s passed", operation)
		}
	}
}
