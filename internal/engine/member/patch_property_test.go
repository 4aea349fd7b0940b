package member

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"pgregory.net/rapid"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/auth"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/notes"
)

// The members are drawn as JSON text and compared on the server, so that the expected values share no code with the mapping under test.

func oneOf(values ...string) *rapid.Generator[string] { return rapid.SampledFrom(values) }

func textOrNull(values ...string) *rapid.Generator[string] {
	return rapid.Map(oneOf(append(values, "")...), func(v string) string {
		if v == "" {
			return "null"
		}
		return `"` + v + `"`
	})
}

// fillTemplate draws a value for each %s of format.
func fillTemplate(format string, parts ...*rapid.Generator[string]) *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		text := format
		for _, part := range parts {
			text = strings.Replace(text, "%s", part.Draw(t, "part"), 1)
		}
		return text
	})
}

// someOf draws any of the entries, in any order, between two brackets.
func someOf(opening, closing string, entries ...*rapid.Generator[string]) *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		var drawn []string
		for _, entry := range rapid.Permutation(entries).Draw(t, "order")[:rapid.IntRange(0, len(entries)).Draw(t, "count")] {
			drawn = append(drawn, entry.Draw(t, "entry"))
		}
		return opening + strings.Join(drawn, ",") + closing
	})
}

func memberPropertyGenerators(managerID, colleagueID string) map[string]*rapid.Generator[string] {
	boolean, just := oneOf("true", "false"), rapid.Just[string]
	team := func(key string) *rapid.Generator[string] {
		return fillTemplate(`{"orgUnitId": "externalKey:`+key+`", "positionId": %s, "isManager": %s, "visible": %s, "useTeamFeature": %s}`,
			textOrNull("externalKey:head", "externalKey:staff"), boolean, boolean, boolean)
	}
	translation := func(language string) *rapid.Generator[string] {
		return fillTemplate(`{"language": "`+language+`", "lastName": "%s", "firstName": %s}`, oneOf("A", "B"), textOrNull("C"))
	}
	relation := func(id string) *rapid.Generator[string] {
		return fillTemplate(`{"relationUserId": "`+id+`"%s}`, oneOf("", `, "relationName": "上長"`, `, "relationName": "Mentor"`))
	}
	return map[string]*rapid.Generator[string]{
		"userExternalKey": textOrNull("K1", "K2"), "nickName": textOrNull("はな", "H"), "privateEmail": textOrNull("a@example.net", "b@example.net"),
		"telephone": textOrNull("1", "2"), "cellPhone": textOrNull("3", "4"), "location": textOrNull("本社", "<&>"), "task": textOrNull("a", "b"),
		"birthday": textOrNull("1990-01-01", "1991-01-01"), "hiredDate": textOrNull("2020-04-01", "2021-04-01"), "employeeNumber": textOrNull("1", "01"),
		"activationDate": textOrNull("2090-01-01T00:00:00Z", "2091-01-01T00:00:00Z"), "userTypeId": textOrNull("externalKey:A", "externalKey:B"),
		"birthdayCalendarType": oneOf(`"SOLAR"`, `"LUNAR"`), "locale": oneOf(`"ja_JP"`, `"en_US"`), "timeZone": oneOf(`"Asia/Tokyo"`, `"Asia/Seoul"`),
		"searchable": boolean, "email": oneOf(`"one@example.com"`, `"two@example.com"`),
		"userName": fillTemplate(`{"lastName": "%s", "firstName": %s, "phoneticLastName": %s, "phoneticFirstName": %s}`,
			oneOf("佐藤", "鈴木"), textOrNull("花子", "太郎"), textOrNull("サトウ"), textOrNull("ハナコ")),
		"i18nNames":   someOf("[", "]", translation("en_US"), translation("ja_JP")),
		"aliasEmails": someOf("[", "]", just(`"a1@example.com"`), just(`"a2@example.com"`), just(`"a3@example.com"`)),
		"relations":   someOf("[", "]", relation(managerID), relation(colleagueID)),
		"messenger": rapid.OneOf(just("null"), fillTemplate(`{"protocol": "%s", "messengerId": "%s"}`, oneOf("LINE", "X"), oneOf("a", "b")),
			fillTemplate(`{"protocol": "CUSTOM", "messengerId": "a"%s}`, oneOf("", `, "customProtocol": "IRC"`, `, "customProtocol": "XMPP"`))),
		"organizations": fillTemplate(`[{"domainId": 10000001, "levelId": %s, "orgUnits": %s}%s]`,
			textOrNull("externalKey:L1", "externalKey:L2"), someOf("[", "]", team("sales"), team("dev"), team("hr")),
			rapid.OneOf(just(""), fillTemplate(`, {"domainId": 10000002, "email": "%s@example.com", "orgUnits": %s}`, oneOf("p1", "p2"), someOf("[", "]", just(`{"orgUnitId": "externalKey:subsidiary"}`))))),
		"customProperties": someOf("{", "}", fillTemplate(`"hobby": "%s"`, oneOf("a", "b")), fillTemplate(`"desk": %s`, oneOf("0", "7")),
			fillTemplate(`"floors": %s`, oneOf("[1]", "[1, 2]", "[2, 2, 1]")), fillTemplate(`"homepage": {"link": "https://example.net/", "text": %s}`, textOrNull("t"))),
	}
}

type sandboxTenant struct {
	*sandbox.Server
	*tenant.Tenant
}

func (p sandboxTenant) mustCallAsAdmin(t rapid.TB, method, path, body string) map[string]json.RawMessage {
	status, reply := p.CallAsAdmin(method, path, body)
	var object map[string]json.RawMessage
	if err := json.Unmarshal(reply, &object); status/100 != 2 || err != nil && len(reply) > 0 {
		t.Fatalf("%s %s %s answered %d %s", method, path, body, status, reply)
	}
	return object
}

// mustCreateMember creates a member in the sandbox. It returns their path, what is stored of them, and the state that an import gives.
func (p sandboxTenant) mustCreateMember(t *rapid.T, properties map[string]string) (string, map[string]json.RawMessage, Profile, PrivateState) {
	body := `{"domainId": 10000001, "passwordConfig": {"passwordCreationType": "ADMIN", "password": "first-Passw0rd"}`
	for name, value := range properties {
		body += fmt.Sprintf(", %q: %s", name, value)
	}
	stored := p.mustCallAsAdmin(t, http.MethodPost, "/users", body+"}")
	id := strings.Trim(string(stored["userId"]), `"`)
	user, _, err := p.Client.FindUser(t.Context(), jsonfield.Text(id))
	if err != nil {
		t.Fatal(err)
	}
	const readAllCustomKeys = true
	// The table has the rules that convert each writable attribute. Converting an empty API member (APIValue) empties them all, for Refresh to fill in.
	var state Profile
	ruleContext{memberDomain: types.Int32Value(user.Domain())}.attributeTable().Read(&state, APIValue{})
	private := state.Refresh(user, PrivateState{}, readAllCustomKeys)
	return "/users/" + id, stored, state, private
}

// unorderedDiff ignores the order of arrays, which the API does not promise to keep.
func unorderedDiff(a, b json.RawMessage) string {
	var first, second any
	_, _ = json.Unmarshal(a, &first), json.Unmarshal(b, &second) // An absent property reads as null.
	var unordered func(v any) string
	unordered = func(v any) string {
		var parts []string
		switch v := v.(type) {
		case []any:
			for _, entry := range v {
				parts = append(parts, unordered(entry))
			}
		case map[string]any:
			for key, entry := range v {
				if entry != nil {
					parts = append(parts, key+":"+unordered(entry))
				}
			}
		default:
			return fmt.Sprint(v)
		}
		return fmt.Sprint(slices.Sorted(slices.Values(parts)))
	}
	return cmp.Diff(unordered(first), unordered(second))
}

func TestThePatchFromAToBTurnsAIntoBAndHoldsOnlyWhatChanged(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("20300401") // Set fails only for a value that is not a number.
	}
	awkward := sandbox.Awkward() // Where the API's documentation is silent, this is the strictest behaviour, and Forgiving the most lenient.
	// If the server kept the old login as an alias, member A could never end with exactly B's aliases. Another test covers that behaviour.
	awkward.KeepsOldLoginAsAlias = false
	for name, behaviour := range map[string]sandbox.Behaviour{"forgiving": sandbox.Forgiving(), "awkward": awkward} {
		t.Run(name, func(t *testing.T) {
			server, err := sandbox.Start(sandbox.Options{Behaviour: behaviour, RateLimit: 1 << 20})
			if err != nil {
				t.Fatal(err)
			}
			defer server.Close()
			// A Run is what resources share during one apply. This one has no provider block, and no Terraform process behind it.
			p := sandboxTenant{server, &tenant.Tenant{Run: guard.NewRun(guard.ProviderBlock{}, notes.Process{}), Client: lineworks.New(lineworks.Config{
				APIURL: server.Environment()["LINEWORKS_API_URL"], Credentials: auth.Token(server.AccessToken()),
			})}}
			var related []string
			for _, key := range []string{"A", "B"} {
				p.mustCallAsAdmin(t, http.MethodPost, "/directory/user-types", fmt.Sprintf(`{"domainId": 10000001, "displayOrder": 1, "userTypeName": %[1]q, "userTypeExternalKey": %[1]q}`, key))
				other := p.mustCallAsAdmin(t, http.MethodPost, "/users", fmt.Sprintf(`{"domainId": 10000001, "email": "related%s@example.com", "privateEmail": "r@example.net", "userName": {"lastName": "R"}}`, key))
				related = append(related, strings.Trim(string(other["userId"]), `"`))
			}
			properties := memberPropertyGenerators(related[0], related[1])
			rapid.Check(t, func(t *rapid.T) { p.assertPatchTurnsAIntoB(t, properties) })
		})
	}
}

func (p sandboxTenant) assertPatchTurnsAIntoB(t *rapid.T, properties map[string]*rapid.Generator[string]) {
	a, b := map[string]string{}, map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(properties)) {
		a[name] = properties[name].Draw(t, "A "+name)
		if b[name] = a[name]; rapid.Bool().Draw(t, "redraw") {
			b[name] = properties[name].Draw(t, "B "+name)
		}
	}
	pathB, storedB, config, _ := p.mustCreateMember(t, b)
	p.mustCallAsAdmin(t, http.MethodDelete, pathB+"/forcedelete", "")
	pathA, storedA, prior, private := p.mustCreateMember(t, a)
	defer p.mustCallAsAdmin(t, http.MethodDelete, pathA+"/forcedelete", "")

	p.ClearRequests()
	plan := NewPlan(Config{Profile: config}, &prior, private, types.Int32Null())
	w := newWrite(p.Tenant, Config{Profile: config}, plan.Profile, private)
	if w.update(t.Context(), prior); w.diags.HasError() || plan.checkValues().HasError() {
		t.Fatal(w.diags, plan.checkValues())
	}

	after := p.mustCallAsAdmin(t, http.MethodGet, pathA, "")
	var changed []string
	for name := range properties {
		if diff := unorderedDiff(storedB[name], after[name]); diff != "" {
			t.Errorf("%s is not B's (-want +got):\n%s", name, diff)
		}
		// In organizations, the address in the entry for the member's own domain follows the login.
		withLoginOfB := strings.ReplaceAll(string(storedA[name]), string(storedA["email"]), string(storedB["email"]))
		if name == "email" && a[name] != b[name] || unorderedDiff(json.RawMessage(withLoginOfB), storedB[name]) != "" {
			changed = append(changed, name)
		}
	}
	patches := slices.DeleteFunc(p.Requests(), func(r sandbox.Request) bool { return r.Method == http.MethodGet || r.Status != http.StatusOK })
	var body map[string]json.RawMessage
	if len(patches) != min(1, len(changed)) || len(patches) == 1 && json.Unmarshal(patches[0].Body, &body) != nil {
		t.Fatalf("%d writes for changes to %q", len(patches), changed)
	}
	if diff := cmp.Diff(changed, slices.Collect(maps.Keys(body)), cmpopts.SortSlices(strings.Compare)); diff != "" {
		t.Errorf("keys of the PATCH (-changed +sent):\n%s", diff)
	}
}
