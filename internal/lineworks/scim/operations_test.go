package scim

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-lineworks/internal/test/scimtest"
)

func parse(t *testing.T, properties string) User {
	t.Helper()
	var u User
	if err := json.Unmarshal([]byte("{"+properties+"}"), &u); err != nil {
		t.Fatal(err)
	}
	return u
}

func TestOperationsAreTheFewestInASafeOrder(t *testing.T) {
	const alias = `emails[type eq "alias" and value eq `
	for name, c := range map[string]struct {
		from, to string
		want     []string
	}{
		"what is absent is left alone": {from: `"nick_name":"a","active":false,"aliases":["a@x"],"name":{"givenName":"a"}`},
		"another spelling": {
			from: `"user_name":"A@x","aliases":["B@x","c@x"],"private_email":"P@y","name":{"familyName":"\ufa10"}`,
			to:   `"user_name":"a@x","aliases":["c@x","b@x","b@x"],"private_email":"p@y","name":{"familyName":"\u585a"},"nick_name":null,"active":true`,
		},
		"scalars": {`"nick_name":"a","external_id":"b"`, `"nick_name":"c","external_id":"","external_key":"k"`,
			[]string{`remove externalId`, `add ` + worksSchema + `:userExternalKey "k"`, `replace nickName "c"`}},
		"entries": {`"work_phone":"1","messenger_id":"m"`, `"work_phone":"","mobile_phone":"2","messenger_id":"n"`, []string{
			`remove phoneNumbers[type eq "work"]`, `add phoneNumbers[type eq "mobile"].value "2"`,
			`replace ims[type eq "work" and value eq "m"] {"type":"work","primary":false,"value":"n"}`,
		}},
		"a filter's value is escaped": {`"messenger_id":"a\"] or \\ <&>"`, `"messenger_id":"b"`,
			[]string{`replace ims[type eq "work" and value eq "a\"] or \\ <&>"] {"type":"work","primary":false,"value":"b"}`}},
		"new aliases go in one step, last": {`"aliases":["Old@x","k@x"]`, `"aliases":["k@x","a@x","b@x","c@x"]`, []string{
			`replace ` + alias + `"Old@x"] {"type":"alias","primary":false,"value":"a@x"}`,
			`add emails [{"type":"alias","primary":false,"value":"b@x"},{"type":"alias","primary":false,"value":"c@x"}]`,
		}},
		"a first alias has the vendor's form": {``, `"aliases":["a@x"]`, []string{`add emails[type eq "alias"].value "a@x"`}},
		"unless the old login may become one": {`"user_name":"a@x"`, `"user_name":"b@x","aliases":["c@x"]`,
			[]string{`replace userName "b@x"`, `add emails [{"type":"alias","primary":false,"value":"c@x"}]`}},
		"login and alias change places": {`"user_name":"a@x","aliases":["b@x"]`, `"user_name":"b@x","aliases":["a@x"]`,
			[]string{`remove ` + alias + `"b@x"]`, `replace userName "b@x"`, `add emails [{"type":"alias","primary":false,"value":"a@x"}]`}},
		"a name keeps a part": {`"name":{"familyName":"a"}`, `"name":{"givenName":"b"}`, []string{`add name.givenName "b"`, `remove name.familyName`}},
		"or the other":        {`"name":{"givenName":"a"}`, `"name":{"familyName":"b"}`, []string{`add name.familyName "b"`, `remove name.givenName`}},
		"a name shrinks first": {`"name":{"familyName":"a","givenName":"bbb"}`, `"name":{"familyName":"aaa","givenName":"b"}`,
			[]string{`replace name.givenName "b"`, `replace name.familyName "aaa"`}},
		"a suspension is last": {``, `"active":false,"nick_name":"a"`, []string{`add nickName "a"`, `replace active false`}},
		"its end is first":     {`"active":false`, `"active":true,"nick_name":"a"`, []string{`replace active true`, `add nickName "a"`}},
	} {
		t.Run(name, func(t *testing.T) {
			ops := Operations(parse(t, c.from), parse(t, c.to))
			var got []string
			for _, o := range ops {
				got = append(got, strings.TrimSpace(fmt.Sprintf("%s %s %s", o.Op, o.Path, o.Value)))
			}
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Errorf("operations (-want +got):\n%s", diff)
			}
			if body, _ := json.Marshal(patch{[]string{patchSchema}, ops}); len(ops) > 0 {
				scimtest.CheckPatch(t, body)
			}
		})
	}
}

func TestAReplacedEntryStaysPrimary(t *testing.T) {
	from := resource{PhoneNumbers: []entry{{Type: "work", Primary: true, Value: "1"}}}.user()
	ops := Operations(from, parse(t, `"work_phone":"2"`))
	if len(ops) != 1 || string(ops[0].Value) != `{"type":"work","primary":true,"value":"2"}` {
		t.Errorf("got %s", ops)
	}
}
