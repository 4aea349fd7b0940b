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

// vendorExample returns a body from the vendor's reference pages. Those are the vendor's property, so they are kept outside the repository.
func vendorExample(t *testing.T, name string) string {
	t.Helper()
	const sharedDir = "../../../../shared"
	content, err := os.ReadFile(filepath.Join(sharedDir, "vendor", "lineworks", name+".json"))
	if _, statErr := os.Stat(sharedDir); err != nil && (statErr != nil || os.Getenv("CI") != "true") {
		t.Skipf("the vendor's examples are not beside this checkout: %v", err)
	}
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

var (
	capitalLetter = regexp.MustCompile(`[A-Z]`)
	// userAttributeNames lists the properties whose attribute is not just their name in snake case.
	userAttributeNames = map[string]string{
		"userId": "id", "userExternalKey": "external_key", "userName": "name", "messengerId": "id", "relationUserId": "user_id", "relationName": "name",
	}
	userTypeAttributeNames = map[string]string{"userTypeId": "id", "userTypeName": "name", "userTypeExternalKey": "external_key", "userTypeCode": "code"}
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
			name := cmp.Or(names[property], strings.ToLower(capitalLetter.ReplaceAllString(property, "_$0")))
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

// requestAsHCL writes a request as a resource. A JSON value is an HCL expression too.
func (r *testRun) requestAsHCL(resourceType, request string, names map[string]string) string {
	attributes := convertViaJSON[jsonObject](r, asAttributes(decodeJSON[any](r, request), names, regexp.MustCompile(`^$`)))
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		lines = append(lines, fmt.Sprintf("%s = %s", name, attributes[name]))
	}
	return resourceHCL(resourceType, "example", noDefaultArguments, lines)
}

// seedReferencedObjects stores what a member refers to, under the IDs and names that the example has.
func (r *testRun) seedReferencedObjects(reply string) {
	var member struct {
		Organizations    []jsonObject
		Relations        []jsonObject
		CustomProperties map[string]json.RawMessage
	}
	r.must(json.Unmarshal([]byte(reply), &member))
	organization := member.Organizations[0]
	membership := decodeJSON[[]jsonObject](r, string(organization["orgUnits"]))[0]
	r.must(r.server.Seed("/directory/levels", fmt.Sprintf(`{"levelId": %s, "levelName": %s, "executive": false}`, organization["levelId"], organization["levelName"])))
	r.must(r.server.Seed("/directory/positions", fmt.Sprintf(`{"positionId": %s, "positionName": %s}`, membership["positionId"], membership["positionName"])))
	r.must(r.server.Seed("/orgunits", fmt.Sprintf(`{"orgUnitId": %s, "orgUnitName": %s, "email": %s}`,
		membership["orgUnitId"], membership["orgUnitName"], membership["orgUnitEmail"])))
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
	// Where the API is undocumented, the forgiving sandbox is lenient and the awkward one strict.
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		r.seedReferencedObjects(reply)
		r.applyAndAssertEmptyPlan(r.requestAsHCL("lineworks_user", create, userAttributeNames) + userTypeHCL("example", "display_order = 9"))
		r.assertIncludesJSON(r.getFromServer(memberPath("localpart")), create)

		r.applyAndAssertEmptyPlan(r.requestAsHCL("lineworks_user", patch, userAttributeNames) + r.requestAsHCL("lineworks_user_type", userType, userTypeAttributeNames))
		member := r.getFromServer(memberPath("localpart"))
		r.assertIncludesJSON(member, patch)
		assertEqual(r, "custom values", canonicalJSON(string(member["customProperties"])), canonicalJSON(string(decodeJSON[jsonObject](r, patch)["customProperties"])))
		r.assertIncludesJSON(r.getFromServer("/directory/user-types/externalKey:"+decodeJSON[jsonObject](r, userType).stringField("userTypeExternalKey")), userType)
	})
}

func TestTheVendorsRepliesAreReadWithoutLoss(t *testing.T) {
	// These properties have no attribute of the same shape. employmentType* is deprecated, the is* flags become status, and an empty leave becomes null.
	const unmappedProperties = `^employmentType|^is(Pending|Awaiting|Suspended|Deleted)$|^leaveOfAbsence$`
	t.Parallel()
	for _, c := range []struct {
		example, typeName, operation, idKey, extraJSON string
		names                                          map[string]string
	}{
		{example: "create-user.response", typeName: "user", operation: "GET /users/{id}", idKey: "userId",
			extraJSON: `{"status": "awaiting", "leave_of_absence": null, "is_leave_of_absence": false}`, names: userAttributeNames},
		{example: "patch-user.response", typeName: "user", operation: "GET /users/{id}", idKey: "userId",
			extraJSON: `{"status": "awaiting", "suspended": false}`, names: userAttributeNames},
		{example: "patch-user-type.response", typeName: "user_type", operation: "GET /directory/user-types/{id}", idKey: "userTypeId",
			extraJSON: `{"domain_id": 10000001}`, names: userTypeAttributeNames},
	} {
		t.Run(c.example, func(t *testing.T) {
			reply := vendorExample(t, c.example)
			r := startTestRun(t, sandbox.Options{})
			// The reply is served byte for byte, so that the sandbox's own parsing plays no part.
			r.server.Inject(sandbox.Fault{Operation: c.operation, Times: sandbox.EveryCall, Status: 200, Body: reply})
			id := decodeJSON[jsonObject](r, reply).stringField(c.idKey)
			r.assertGeneratedConfigPlansEmpty(providerHCL() + importHCL("lineworks_"+c.typeName+".example", id) + dataSourceHCL(c.typeName, "example", `id = "`+id+`"`))

			want := decodeJSON[any](r, reply)
			for _, organization := range decodeJSON[[]jsonObject](r, cmp.Or(string(decodeJSON[jsonObject](r, reply)["organizations"]), "[]")) {
				assertEqual(r, "an entry's own key, which the API ignores", string(organization["userExternalKey"]), "null")
			}
			state := r.resourcesInState()
			r.assertIncludesJSON(state["data.lineworks_"+c.typeName+".example"], encodeJSON(r, asAttributes(want, c.names, regexp.MustCompile(unmappedProperties))))
			r.assertIncludesJSON(state["data.lineworks_"+c.typeName+".example"], c.extraJSON)

			// The resource has all that the data source has, less what the server only echoes.
			echoed := `|^(level|orgUnit|position|organization)(Name|Email|ExternalKey)$|^executive$|^externalKey$|^email$|^aliasEmails$`
			if c.typeName == "user" {
				echoed += `|^userType(Name|ExternalKey|Code)$|^i18nNames$`
			}
			r.assertIncludesJSON(state["lineworks_"+c.typeName+".example"], encodeJSON(r, asAttributes(want, c.names, regexp.MustCompile(unmappedProperties+echoed))))
		})
	}
}
