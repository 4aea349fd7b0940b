package acceptance

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/sandbox"
)

// survivor is one way to declare several objects of a resource type. In its arguments, ${it} is a word that tells them apart.
type survivor struct {
	typeName, variant string
	arguments         map[string]string
	// renamed replaces some of the arguments with a new name, or whatever stands for that.
	renamed map[string]string
	// keyless says that the server would take a second object beside a renamed one.
	keyless bool
	// linked is set for a link, and reports whether the server has the one for a word.
	linked func(r *run, word string) bool
}

// words are what the links of the survivors connect: each is a member and a team.
var words = []string{"aoki", "baba", "chiba", "doi"}

func memberSurvivor(variant string, more map[string]string) survivor {
	more["email"], more["name"], more["private_email"] = `"new-${it}@example.com"`, `{ last_name = "${it}", first_name = "${it}" }`, `"${it}@example.net"`
	return survivor{typeName: "lineworks_user", variant: variant, arguments: more, renamed: map[string]string{"email": `"other-${it}@example.com"`}, keyless: variant != ""}
}

func namedSurvivor(typeName, variant string, more map[string]string) survivor {
	more["name"] = `"new ${it}"`
	return survivor{typeName: typeName, variant: variant, arguments: more, renamed: map[string]string{"name": `"other ${it}"`}, keyless: more["external_key"] == ""}
}

var survivors = []survivor{
	memberSurvivor("", map[string]string{"external_key": `"K-${it}"`, "employee_number": `"N-${it}"`}),
	memberSurvivor("without a key", map[string]string{}),
	{
		typeName: "lineworks_scim_user", renamed: map[string]string{"user_name": `"other-${it}@example.com"`},
		arguments: map[string]string{"user_name": `"new-${it}@example.com"`, "name": `{ family_name = "${it}" }`, "private_email": `"${it}@example.net"`, "external_key": `"K-${it}"`},
	},
	{
		typeName: "superoffice_user", renamed: map[string]string{"name": `"other-${it}"`}, keyless: true,
		arguments: map[string]string{"name": `"new-${it}"`, "person": `{ first_name = "${it}", last_name = "${it}" }`, "on_destroy": `"delete"`},
	},
	namedSurvivor("lineworks_org_unit", "", map[string]string{"external_key": `"K-${it}"`}),
	namedSurvivor("lineworks_org_unit", "without a key", map[string]string{"parent_id": `"externalKey:sales"`}),
	namedSurvivor("lineworks_group", "", map[string]string{"administrators": `["boss@example.com"]`}),
	namedSurvivor("lineworks_level", "", map[string]string{"display_order": "1", "external_key": `"K-${it}"`}),
	namedSurvivor("lineworks_position", "", map[string]string{"display_order": "1"}),
	namedSurvivor("lineworks_user_type", "", map[string]string{"display_order": "1", "external_key": `"K-${it}"`}),
	{
		typeName: "lineworks_custom_property", renamed: map[string]string{"display_name": `"other ${it}"`},
		arguments: map[string]string{"name": `"new_${it}"`, "display_name": `"${it}"`, "type": `"STRING"`},
	},
	{
		typeName: "lineworks_group_member", renamed: map[string]string{"member_id": `"externalKey:${it}"`},
		arguments: map[string]string{"group_id": `"externalKey:g"`, "member_id": `"${it}@example.com"`},
		linked: func(r *run, word string) bool {
			return slices.ContainsFunc(r.all("/groups/externalKey:g/members", "members"), func(m object) bool { return m.text("externalKey") == word })
		},
	},
	{
		typeName: "lineworks_org_unit_parent", renamed: map[string]string{"display_order": "1"},
		arguments: map[string]string{"org_unit_id": `"externalKey:${it}"`, "parent_id": `"externalKey:sales"`},
		linked: func(r *run, word string) bool {
			return r.get("/orgunits/externalKey:"+word).text("parentExternalKey") == "sales"
		},
	},
	{
		typeName: "lineworks_user_relations", renamed: map[string]string{"relations": `[{ user_id = "boss@example.com", name = "other" }]`},
		arguments: map[string]string{"user_id": `"${it}@example.com"`, "relations": `[{ user_id = "boss@example.com" }]`},
		linked: func(r *run, word string) bool {
			return strings.Contains(string(r.get(memberPath(word))["relations"]), r.withIDs("<user:boss>"))
		},
	},
	{
		typeName: "lineworks_org_chart_restriction", renamed: map[string]string{"type": `"ONLY_MY_ORGUNIT"`},
		arguments: map[string]string{"org_unit_id": `"externalKey:${it}"`, "type": `"ONLY_ME"`},
		linked: func(r *run, word string) bool {
			return r.get("/orgunits/externalKey:"+word+"/orgunit-access-restrict").text("accessRestrictType") != ""
		},
	},
}

// addWords makes what the survivors refer to.
func (r *run) addWords() {
	r.addBossAndPeer()
	r.addGroup("g", `{"id": "<user:peer>", "type": "USER"}`)
	for _, word := range words {
		r.addMember(word, `{"userExternalKey": "`+word+`"}`)
		r.addTeam(word, "null")
	}
}

// addTeam makes a team in the console whose name is its key. parent is JSON.
func (r *run) addTeam(key, parent string) {
	r.Helper()
	r.console(http.MethodPost, "/orgunits", fmt.Sprintf(
		`{"domainId": %d, "orgUnitName": %[2]q, "orgUnitExternalKey": %[2]q, "displayOrder": 1, "parentOrgUnitId": %s}`, sandbox.DomainID, key, parent))
}
