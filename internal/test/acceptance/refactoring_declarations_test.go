package acceptance

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/sandbox"
)

// declaration is one way to declare several instances of a resource type, for the tests that refactor a configuration.
// In its arguments, ${it} stands for the instance's entry in instanceNames.
type declaration struct {
	typeName, variant string
	arguments         map[string]string
	// renamed has the arguments that give an instance another name, login or target.
	renamed map[string]string
	// allowsDuplicate is true if no unique key stops the server from creating a renamed copy beside the original.
	allowsDuplicate bool
	// isSingle is true for a resource of which a domain has only one.
	isSingle bool
	// linked is set for a resource that links two objects. It reports whether the server has the link of the named instance.
	linked func(r *run, instance string) bool
}

// instanceNames tell the instances apart. Each is also the name of a member and of a team, for links to refer to.
var instanceNames = []string{"aoki", "baba", "chiba", "doi"}

// instances returns the names of the instances that a refactoring starts from.
func (d declaration) instances() []string {
	if d.isSingle {
		return instanceNames[:1]
	}
	return instanceNames[:3]
}

func memberDeclaration(variant string, more map[string]string) declaration {
	more["email"], more["name"], more["private_email"] = `"new-${it}@example.com"`, `{ last_name = "${it}", first_name = "${it}" }`, `"${it}@example.net"`
	return declaration{typeName: "lineworks_user", variant: variant, arguments: more, renamed: map[string]string{"email": `"other-${it}@example.com"`}, allowsDuplicate: variant != ""}
}

func namedDeclaration(typeName, variant string, more map[string]string) declaration {
	more["name"] = `"new ${it}"`
	return declaration{typeName: typeName, variant: variant, arguments: more, renamed: map[string]string{"name": `"other ${it}"`}, allowsDuplicate: more["external_key"] == ""}
}

var declarations = []declaration{
	memberDeclaration("", map[string]string{"external_key": `"K-${it}"`, "employee_number": `"N-${it}"`}),
	memberDeclaration("without a key", map[string]string{}),
	{
		typeName: "lineworks_scim_user", renamed: map[string]string{"user_name": `"other-${it}@example.com"`},
		arguments: map[string]string{"user_name": `"new-${it}@example.com"`, "name": `{ family_name = "${it}" }`, "private_email": `"${it}@example.net"`, "external_key": `"K-${it}"`},
	},
	{
		typeName: "superoffice_user", renamed: map[string]string{"name": `"other-${it}"`}, allowsDuplicate: true,
		arguments: map[string]string{"name": `"new-${it}"`, "person": `{ first_name = "${it}", last_name = "${it}" }`, "on_destroy": `"delete"`},
	},
	namedDeclaration("lineworks_org_unit", "", map[string]string{"external_key": `"K-${it}"`}),
	namedDeclaration("lineworks_org_unit", "without a key", map[string]string{"parent_id": `"externalKey:sales"`}),
	namedDeclaration("lineworks_group", "", map[string]string{"administrators": `["boss@example.com"]`}),
	namedDeclaration("lineworks_level", "", map[string]string{"display_order": "1", "external_key": `"K-${it}"`}),
	namedDeclaration("lineworks_position", "", map[string]string{"display_order": "1"}),
	namedDeclaration("lineworks_user_type", "", map[string]string{"display_order": "1", "external_key": `"K-${it}"`}),
	{
		typeName: "lineworks_custom_property", renamed: map[string]string{"display_name": `"other ${it}"`},
		arguments: map[string]string{"name": `"new_${it}"`, "display_name": `"${it}"`, "type": `"STRING"`},
	},
	{
		typeName: "lineworks_group_member", renamed: map[string]string{"member_id": `"externalKey:${it}"`},
		arguments: map[string]string{"group_id": `"externalKey:g"`, "member_id": `"${it}@example.com"`},
		linked: func(r *run, instance string) bool {
			return slices.ContainsFunc(r.all("/groups/externalKey:g/members", "members"), func(m object) bool { return m.text("externalKey") == instance })
		},
	},
	{
		typeName: "lineworks_org_unit_parent", renamed: map[string]string{"display_order": "1"},
		arguments: map[string]string{"org_unit_id": `"externalKey:${it}"`, "parent_id": `"externalKey:sales"`},
		linked: func(r *run, instance string) bool {
			return r.get("/orgunits/externalKey:"+instance).text("parentExternalKey") == "sales"
		},
	},
	{
		typeName: "lineworks_user_relations", renamed: map[string]string{"relations": `[{ user_id = "boss@example.com", name = "other" }]`},
		arguments: map[string]string{"user_id": `"${it}@example.com"`, "relations": `[{ user_id = "boss@example.com" }]`},
		linked: func(r *run, instance string) bool {
			return strings.Contains(string(r.get(memberPath(instance))["relations"]), r.withIDs("<user:boss>"))
		},
	},
	{
		typeName: "lineworks_org_chart_restriction", renamed: map[string]string{"type": `"ONLY_MY_ORGUNIT"`},
		arguments: map[string]string{"org_unit_id": `"externalKey:${it}"`, "type": `"ONLY_ME"`},
		linked: func(r *run, instance string) bool {
			return r.get("/orgunits/externalKey:"+instance+"/orgunit-access-restrict").text("accessRestrictType") != ""
		},
	},
}

// addReferencedObjects creates the objects that the declarations refer to.
func (r *run) addReferencedObjects() {
	r.addBossAndPeer()
	r.addGroup("g", `{"id": "<user:peer>", "type": "USER"}`)
	for _, instance := range instanceNames {
		r.addMember(instance, `{"userExternalKey": "`+instance+`"}`)
		r.addTeam(instance, "null")
	}
}

// addTeam makes a team in the console whose name is its key. parent is JSON.
func (r *run) addTeam(key, parent string) {
	r.Helper()
	r.console(http.MethodPost, "/orgunits", fmt.Sprintf(
		`{"domainId": %d, "orgUnitName": %[2]q, "orgUnitExternalKey": %[2]q, "displayOrder": 1, "parentOrgUnitId": %s}`, sandbox.DomainID, key, parent))
}
