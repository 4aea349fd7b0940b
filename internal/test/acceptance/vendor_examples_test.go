package acceptance

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// vendorExample returns a body from the vendor's reference pages. They are not ours to commit.
func vendorExample(t *testing.T, name string) string {
	t.Helper()
	const beside = "../../../../shared"
	content, err := os.ReadFile(filepath.Join(beside, "vendor", "lineworks", name+".json"))
	if _, missing := os.Stat(beside); err != nil && (missing != nil || os.Getenv("CI") != "true") {
		t.Skipf("the vendor's examples are not beside this checkout: %v", err)
	}
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

var (
	capital = regexp.MustCompile(`[A-Z]`)
	// renamed lists the properties whose attribute is not just their name in snake case.
	renamed = map[string]string{
		"userId": "id", "userExternalKey": "external_key", "userName": "name", "messengerId": "id", "relationUserId": "user_id", "relationName": "name",
	}
	renamedInUserType = map[string]string{"userTypeId": "id", "userTypeName": "name", "userTypeExternalKey": "external_key", "userTypeCode": "code"}
)

// asAttributes renames the properties of an API value, and drops those that leftOut matches.
func asAttributes(value any, names map[string]string, leftOut *regexp.Regexp) any {
	switch value := value.(type) {
	case []any:
		list := []any{}
		for _, entry := range value {
			list = append(list, asAttributes(entry, names, leftOut))
		}
		return list
	case map[string]any:
		attributes := map[string]any{}
		for property, inner := range value {
			name := cmp.Or(names[property], strings.ToLower(capital.ReplaceAllString(property, "_$0")))
			switch {
			case leftOut.MatchString(property):
			case property == "i18nNames":
				byLanguage := map[string]any{}
				for _, entry := range inner.([]any) {
					byLanguage[entry.(map[string]any)["language"].(string)] = entry.(map[string]any)["name"]
				}
				attributes[name] = byLanguage
			default:
				attributes[name] = asAttributes(inner, names, leftOut)
			}
		}
		return attributes
	default:
		return value
	}
}

// asHCL writes a request as a resource. A JSON value is an HCL expression too.
func (r *run) asHCL(resourceType, request string, names map[string]string) string {
	attributes := recode[object](r, asAttributes(decode[any](r, request), names, regexp.MustCompile(`^$`)))
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		lines = append(lines, fmt.Sprintf("%s = %s", name, attributes[name]))
	}
	return resourceHCL(resourceType, "example", nil, lines)
}

// seedReferences stores what a member refers to, under the IDs and names that the example has.
func (r *run) seedReferences(reply string) {
	var member struct {
		Organizations    []object
		Relations        []object
		CustomProperties map[string]json.RawMessage
	}
	r.must(json.Unmarshal([]byte(reply), &member))
	post := member.Organizations[0]
	place := decode[[]object](r, string(post["orgUnits"]))[0]
	r.must(r.server.Seed("/directory/levels", fmt.Sprintf(`{"levelId": %s, "levelName": %s, "executive": false}`, post["levelId"], post["levelName"])))
	r.must(r.server.Seed("/directory/positions", fmt.Sprintf(`{"positionId": %s, "positionName": %s}`, place["positionId"], place["positionName"])))
	r.must(r.server.Seed("/orgunits", fmt.Sprintf(`{"orgUnitId": %s, "orgUnitName": %s, "email": %s}`, place["orgUnitId"], place["orgUnitName"], place["orgUnitEmail"])))
	r.must(r.server.Seed("/users", fmt.Sprintf(`{"userId": %s, "userExternalKey": %s, "email": "boss@example.com", "userName": {"lastName": "B"}}`,
		member.Relations[0]["relationUserId"], member.Relations[0]["externalKey"])))
	for name := range member.CustomProperties {
		r.must(r.server.Seed("/directory/users/custom-properties", fmt.Sprintf(`{"propertyName": %q, "propertyType": %q, "multiValued": %t}`,
			name, strings.ToUpper(strings.Split(name, "_")[0]), strings.Contains(name, "multi"))))
	}
}

func TestTheVendorsRequestsWrittenAsHCLProduceTheirContent(t *testing.T) {
	create, patch, userType := vendorExample(t, "create-user.request"), vendorExample(t, "patch-user.request"), vendorExample(t, "patch-user-type.request")
	reply := vendorExample(t, "create-user.response")
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		r.seedReferences(reply)
		r.apply(r.asHCL("lineworks_user", create, renamed) + userTypeHCL("example", "display_order = 9"))
		r.holds(r.get(memberPath("localpart")), create)

		r.apply(r.asHCL("lineworks_user", patch, renamed) + r.asHCL("lineworks_user_type", userType, renamedInUserType))
		member := r.get(memberPath("localpart"))
		r.holds(member, patch)
		equal(r, "custom values", canonical(string(member["customProperties"])), canonical(string(decode[object](r, patch)["customProperties"])))
		r.holds(r.get("/directory/user-types/externalKey:"+decode[object](r, userType).text("userTypeExternalKey")), userType)
	})
}

func TestTheVendorsRepliesAreReadWithoutLoss(t *testing.T) {
	// The deprecated names are not offered. The flags are read as status, and the leave, which is empty, as null.
	const elsewhere = `^employmentType|^is(Pending|Awaiting|Suspended|Deleted)$|^leaveOfAbsence$`
	t.Parallel()
	for _, c := range []struct {
		example, object, operation, idKey, also string
		names                                   map[string]string
	}{
		{"create-user.response", "user", "GET /users/{id}", "userId", `{"status": "awaiting", "leave_of_absence": null, "is_leave_of_absence": false}`, renamed},
		{"patch-user.response", "user", "GET /users/{id}", "userId", `{"status": "awaiting", "suspended": false}`, renamed},
		{"patch-user-type.response", "user_type", "GET /directory/user-types/{id}", "userTypeId", `{"domain_id": 10000001}`, renamedInUserType},
	} {
		t.Run(c.example, func(t *testing.T) {
			reply := vendorExample(t, c.example)
			r := start(t, sandbox.Options{})
			// The reply is served byte for byte, so that the sandbox's reading of it plays no part.
			r.server.Inject(sandbox.Fault{Operation: c.operation, Times: -1, Status: 200, Body: reply})
			id := decode[object](r, reply).text(c.idKey)
			r.generatesAnEmptyPlan(providerHCL() + importHCL("lineworks_"+c.object+".example", id) + dataHCL(c.object, "example", `id = "`+id+`"`))

			want := decode[any](r, reply)
			for _, post := range decode[[]object](r, cmp.Or(string(decode[object](r, reply)["organizations"]), "[]")) {
				equal(r, "an entry's own key, which the API ignores", string(post["userExternalKey"]), "null")
			}
			state := r.state()
			r.holds(state["data.lineworks_"+c.object+".example"], encode(r, asAttributes(want, c.names, regexp.MustCompile(elsewhere))))
			r.holds(state["data.lineworks_"+c.object+".example"], c.also)

			// The resource has all that the data source has, less what the server only echoes.
			echoed := `|^(level|orgUnit|position|organization)(Name|Email|ExternalKey)$|^executive$|^externalKey$|^email$|^aliasEmails$`
			if c.object == "user" {
				echoed += `|^userType(Name|ExternalKey|Code)$|^i18nNames$`
			}
			r.holds(state["lineworks_"+c.object+".example"], encode(r, asAttributes(want, c.names, regexp.MustCompile(elsewhere+echoed))))
		})
	}
}
