package acceptance

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:boss> stands for the ID that the sandbox (a fake API) gave to the member boss@example.com.

// resourceDeclaration is one way to declare several instances of a resource type, for the tests that refactor a configuration.
// In its arguments, ${it} stands for the instance's entry in instanceNames.
type resourceDeclaration struct {
	typeName, variant string
	arguments         map[string]string
	// renamedArguments has the arguments that give an instance another name, login or target.
	renamedArguments map[string]string
	// allowsRenamedCopy is true if no unique key stops the server from creating a renamed copy beside the original.
	allowsRenamedCopy bool
	isOnePerDomain    bool
	// linkExists is set for a resource that links two objects. It reports whether the server has the link of the named instance.
	linkExists func(r *testRun, instance string) bool
}

// defaultVariant is the variant of a type's usual declaration. Other variants add their text to the subtest's name.
const defaultVariant = ""

// instanceNames tell the instances apart. Each is also the name of a member and of a team, for links to refer to.
var instanceNames = []string{"aoki", "baba", "chiba", "doi"}

func (d resourceDeclaration) initialInstances() []string {
	if d.isOnePerDomain {
		return instanceNames[:1]
	}
	return instanceNames[:3]
}

func memberDeclaration(variant string, more map[string]string) resourceDeclaration {
	more["email"], more["name"], more["private_email"] = `"new-${it}@example.com"`, `{ last_name = "${it}", first_name = "${it}" }`, `"${it}@example.net"`
	return resourceDeclaration{
		typeName: "lineworks_user", variant: variant, arguments: more,
		renamedArguments: map[string]string{"email": `"other-${it}@example.com"`}, allowsRenamedCopy: variant != defaultVariant,
	}
}

func namedDeclaration(typeName, variant string, more map[string]string) resourceDeclaration {
	more["name"] = `"new ${it}"`
	return resourceDeclaration{
		typeName: typeName, variant: variant, arguments: more,
		renamedArguments: map[string]string{"name": `"other ${it}"`}, allowsRenamedCopy: more["external_key"] == "",
	}
}

var declarations = []resourceDeclaration{
	memberDeclaration(defaultVariant, map[string]string{"external_key": `"K-${it}"`, "employee_number": `"N-${it}"`}),
	memberDeclaration("without a key", map[string]string{}),
	{
		typeName: "lineworks_scim_user", renamedArguments: map[string]string{"user_name": `"other-${it}@example.com"`},
		arguments: map[string]string{"user_name": `"new-${it}@example.com"`, "name": `{ family_name = "${it}" }`,
			"private_email": `"${it}@example.net"`, "external_key": `"K-${it}"`},
	},
	{
		typeName: "superoffice_user", renamedArguments: map[string]string{"name": `"other-${it}"`}, allowsRenamedCopy: true,
		arguments: map[string]string{"name": `"new-${it}"`, "person": `{ first_name = "${it}", last_name = "${it}" }`, "on_destroy": `"delete"`},
	},
	namedDeclaration("lineworks_org_unit", defaultVariant, map[string]string{"external_key": `"K-${it}"`}),
	namedDeclaration("lineworks_org_unit", "without a key", map[string]string{"parent_id": `"externalKey:sales"`}),
	namedDeclaration("lineworks_group", defaultVariant, map[string]string{"administrators": `["boss@example.com"]`}),
	namedDeclaration("lineworks_level", defaultVariant, map[string]string{"display_order": "1", "external_key": `"K-${it}"`}),
	namedDeclaration("lineworks_position", defaultVariant, map[string]string{"display_order": "1"}),
	namedDeclaration("lineworks_user_type", defaultVariant, map[string]string{"display_order": "1", "external_key": `"K-${it}"`}),
	{
		typeName: "lineworks_custom_property", renamedArguments: map[string]string{"display_name": `"other ${it}"`},
		arguments: map[string]string{"name": `"new_${it}"`, "display_name": `"${it}"`, "type": `"STRING"`},
	},
	{
		typeName: "lineworks_group_member", renamedArguments: map[string]string{"member_id": `"externalKey:${it}"`},
		arguments: map[string]string{"group_id": `"externalKey:g"`, "member_id": `"${it}@example.com"`},
		linkExists: func(r *testRun, instance string) bool {
			return slices.ContainsFunc(r.listFromServer("/groups/externalKey:g/members", "members"), func(m jsonObject) bool { return m.stringField("externalKey") == instance })
		},
	},
	{
		typeName: "lineworks_org_unit_parent", renamedArguments: map[string]string{"display_order": "1"},
		arguments: map[string]string{"org_unit_id": `"externalKey:${it}"`, "parent_id": `"externalKey:sales"`},
		linkExists: func(r *testRun, instance string) bool {
			return r.getFromServer("/orgunits/externalKey:"+instance).stringField("parentExternalKey") == "sales"
		},
	},
	{
		typeName: "lineworks_user_relations", renamedArguments: map[string]string{"relations": `[{ user_id = "boss@example.com", name = "other" }]`},
		arguments: map[string]string{"user_id": `"${it}@example.com"`, "relations": `[{ user_id = "boss@example.com" }]`},
		linkExists: func(r *testRun, instance string) bool {
			return strings.Contains(string(r.getFromServer(memberPath(instance))["relations"]), r.expandPlaceholders("<user:boss>"))
		},
	},
	{
		typeName: "lineworks_org_chart_restriction", renamedArguments: map[string]string{"type": `"ONLY_MY_ORGUNIT"`},
		arguments: map[string]string{"org_unit_id": `"externalKey:${it}"`, "type": `"ONLY_ME"`},
		linkExists: func(r *testRun, instance string) bool {
			return r.getFromServer("/orgunits/externalKey:"+instance+"/orgunit-access-restrict").stringField("accessRestrictType") != ""
		},
	},
}

func (r *testRun) addReferencedObjects() {
	r.addMembersBossAndPeer()
	r.addGroupToServer("g", `{"id": "<user:peer>", "type": "USER"}`)
	for _, instance := range instanceNames {
		r.addMemberToServer(instance, `{"userExternalKey": "`+instance+`"}`)
		r.addTeamToServer(instance, noParent)
	}
}

// addTeamToServer creates a team whose name is its external key. parent is a JSON value.
func (r *testRun) addTeamToServer(key, parent string) {
	r.Helper()
	r.callAsAdmin(http.MethodPost, "/orgunits", fmt.Sprintf(
		`{"domainId": %d, "orgUnitName": %[2]q, "orgUnitExternalKey": %[2]q, "displayOrder": 1, "parentOrgUnitId": %s}`, sandbox.DomainID, key, parent))
}
