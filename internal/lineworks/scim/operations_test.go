package scim

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/test/scimtest"
)

// mustParseUser decodes a User from the properties of a JSON object, given without its braces.
func mustParseUser(t *testing.T, properties string) User {
	t.Helper()
	var u User
	if err := json.Unmarshal([]byte("{"+properties+"}"), &u); err != nil {
		t.Fatal(err)
	}
	return u
}

func TestOperationsAreTheFewestInASafeOrder(t *testing.T) {
	const aliasPathStart = `emails[type eq "alias" and value eq `
	for name, c := range map[string]struct {
		from, to string
		want     []string
	}{
		"what is absent is left alone": {from: `"nick_name":"a","active":false,"aliases":["a@x"],"name":{"givenName":"a"}`},
		"another spelling": {
			from: `"user_name":"A@x","aliases":["B@x","c@x"],"private_email":"P@y","name":{"familyName":"\ufa10"}`,
			to:   `"user_name":"a@x","aliases":["c@x","b@x","b@x"],"private_email":"p@y","name":{"familyName":"\u585a"},"nick_name":null,"active":true`,
		},
		"scalars": {from: `"nick_name":"a","external_id":"b"`, to: `"nick_name":"c","external_id":"","external_key":"k"`,
			want: []string{`remove externalId`, `add ` + worksExtensionSchema + `:userExternalKey "k"`, `replace nickName "c"`}},
		"entries": {from: `"work_phone":"1","messenger_id":"m"`, to: `"work_phone":"","mobile_phone":"2","messenger_id":"n"`, want: []string{
			`remove phoneNumbers[type eq "work"]`, `add phoneNumbers[type eq "mobile"].value "2"`,
			`replace ims[type eq "work" and value eq "m"] {"type":"work","primary":false,"value":"n"}`,
		}},
		"a filter's value is escaped": {from: `"messenger_id":"a\"] or \\ <&>"`, to: `"messenger_id":"b"`,
			want: []string{`replace ims[type eq "work" and value eq "a\"] or \\ <&>"] {"type":"work","primary":false,"value":"b"}`}},
		"new aliases go in one step, last": {from: `"aliases":["Old@x","k@x"]`, to: `"aliases":["k@x","a@x","b@x","c@x"]`, want: []string{
			`replace ` + aliasPathStart + `"Old@x"] {"type":"alias","primary":false,"value":"a@x"}`,
			`add emails [{"type":"alias","primary":false,"value":"b@x"},{"type":"alias","primary":false,"value":"c@x"}]`,
		}},
		"a first alias has the vendor's form": {from: ``, to: `"aliases":["a@x"]`, want: []string{`add emails[type eq "alias"].value "a@x"`}},
		"unless the old login may become one": {from: `"user_name":"a@x"`, to: `"user_name":"b@x","aliases":["c@x"]`,
			want: []string{`replace userName "b@x"`, `add emails [{"type":"alias","primary":false,"value":"c@x"}]`}},
		"login and alias change places": {from: `"user_name":"a@x","aliases":["b@x"]`, to: `"user_name":"b@x","aliases":["a@x"]`,
			want: []string{`remove ` + aliasPathStart + `"b@x"]`, `replace userName "b@x"`, `add emails [{"type":"alias","primary":false,"value":"a@x"}]`}},
		"a name keeps a part": {from: `"name":{"familyName":"a"}`, to: `"name":{"givenName":"b"}`,
			want: []string{`add name.givenName "b"`, `remove name.familyName`}},
		"or the other": {from: `"name":{"givenName":"a"}`, to: `"name":{"familyName":"b"}`,
			want: []string{`add name.familyName "b"`, `remove name.givenName`}},
		"a name shrinks first": {from: `"name":{"familyName":"a","givenName":"bbb"}`, to: `"name":{"familyName":"aaa","givenName":"b"}`,
			want: []string{`replace name.givenName "b"`, `replace name.familyName "aaa"`}},
		"a suspension is last": {from: ``, to: `"active":false,"nick_name":"a"`, want: []string{`add nickName "a"`, `replace active false`}},
		"its end is first":     {from: `"active":false`, to: `"active":true,"nick_name":"a"`, want: []string{`replace active true`, `add nickName "a"`}},
	} {
		t.Run(name, func(t *testing.T) {
			ops := Operations(mustParseUser(t, c.from), mustParseUser(t, c.to))
			var got []string
			for _, o := range ops {
				got = append(got, strings.TrimSpace(fmt.Sprintf("%s %s %s", o.Op, o.Path, o.Value)))
			}
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Errorf("operations (-want +got):\n%s", diff)
			}
			if body, _ := json.Marshal(patchBody{Schemas: []string{patchSchema}, Operations: ops}); len(ops) > 0 {
				scimtest.AssertValidPatch(t, body)
			}
		})
	}
}

func TestAReplacedEntryStaysPrimary(t *testing.T) {
	from := apiUser{PhoneNumbers: []typedEntry{{Type: "work", Primary: true, Value: "1"}}}.toUser()
	ops := Operations(from, mustParseUser(t, `"work_phone":"2"`))
	if len(ops) != 1 || string(ops[0].Value) != `{"type":"work","primary":true,"value":"2"}` {
		t.Errorf("got %s", ops)
	}
}
