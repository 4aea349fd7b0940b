package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/resources/scimuser"
	"terraform-provider-lineworks/internal/sandbox"
)

const scimPatch = "PATCH /Users/{id}"

// scimHCL declares the smallest valid lineworks_scim_user, with more attributes.
func scimHCL(name string, more ...string) string {
	return resourceHCL("lineworks_scim_user", name, map[string]string{
		"user_name": `"` + name + `@example.com"`, "name": `{ family_name = "山田" }`, "private_email": `"` + name + `@example.net"`,
	}, more)
}

// patched requires one PATCH and no other write, with these steps as "op path".
func (r *run) patched(want ...string) {
	r.Helper()
	equal(r, "writes", len(r.writes()), 1)
	var got []string
	for _, request := range r.server.Requests() {
		if request.Operation == scimPatch {
			for _, o := range decode[struct{ Operations []object }](r, string(request.Body)).Operations {
				got = append(got, o.text("op")+" "+o.text("path"))
			}
		}
	}
	equal(r, "operations", got, want)
}

func TestEverySCIMAttributeIsSetChangedDriftedAndRemovedWithTheSCIMTokenAlone(t *testing.T) {
	var cases []attributeCase
	for path := range strings.FieldsSeq("user_name name.family_name name.given_name external_id external_key nick_name preferred_language timezone active " +
		"alias_emails private_email work_phone mobile_phone messenger_id") {
		cases = append(cases, attributeCase{path: path})
	}
	requireCoverage(t, scimuser.Members.NewResource(), cases)
	full := func(n int, more ...string) string {
		return scimHCL("sato", append(more, strings.ReplaceAll(`name = { family_name = "姓#", given_name = "名#" }
			external_id = "i#"
			external_key = "k#"
			nick_name = "n#"
			alias_emails = ["Same@example.com", "a#@example.com"]
			private_email = "P#@example.net"
			work_phone = "03-#"
			mobile_phone = "090-#"
			messenger_id = "m\"#"`, "#", fmt.Sprint(n)))...)
	}
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		for _, setting := range []string{"client_id", "client_secret", "service_account", "private_key", "domain_id"} {
			r.set(setting, "")
		}
		r.apply(full(1, `user_name = "Sato@Example.com"`) + scimHCL("least")).Says("invites new members")
		for operation := range r.operations() {
			r.output(operation).Says(" /Users")
		}
		equal(r, "sign-ins", r.count("POST /token"), 0)
		r.holds(r.get(memberPath("sato")), `{"userExternalKey": "k1", "nickName": "n1", "telephone": "03-1", "cellPhone": "090-1", "messenger": {"messengerId": "m\"1"}}`)

		r.logIn("sato")
		changed := full(2, `preferred_language = "en-US"`, `timezone = "Asia/Seoul"`, `active = false`) + scimHCL("least")
		r.apply(changed).Says("This plan suspends members").Lacks("changes logins")
		const stored = `{"userName": {"lastName": "姓2", "firstName": "名2"}, "userExternalKey": "k2", "nickName": "n2", "telephone": "03-2", "cellPhone": "090-2",
			"messenger": {"messengerId": "m\"2"}, "locale": "en_US", "timeZone": "Asia/Seoul", "isSuspended": true, "aliasEmails": ["same@example.com", "a2@example.com"]}`
		equal(r, "writes", len(r.writes()), 1)
		r.holds(r.get(memberPath("sato")), stored)
		r.holds(r.get("/Users/sato@example.com"), `{"externalId": "i2"}`)

		r.overwrite(memberPath("sato"), `{"userName": {"lastName": "姓2"}, "userExternalKey": null, "nickName": null, "telephone": null, "cellPhone": "1", "messenger": null,
			"locale": "ko_KR", "timeZone": "Asia/Tokyo", "isSuspended": false, "aliasEmails": [], "privateEmail": null, "scimExternalId": null}`)
		r.savePlan(changed)
		equal(r, "drift", r.savedChanges(), map[string]string{
			"lineworks_scim_user.sato": "active alias_emails external_id external_key messenger_id mobile_phone name nick_name preferred_language private_email timezone work_phone",
		})
		r.applySaved()
		r.holds(r.get(memberPath("sato")), stored)

		r.apply(scimHCL("sato", `private_email = null`) + scimHCL("least"))
		r.holds(r.get(memberPath("sato")), `{"userName": {"lastName": "山田", "firstName": null}, "userExternalKey": null, "nickName": null, "telephone": null, "cellPhone": null,
			"messenger": null, "aliasEmails": [], "privateEmail": null, "locale": "en_US", "timeZone": "Asia/Seoul", "isSuspended": true}`)
		r.holds(r.get("/Users/sato@example.com"), `{"externalId": null}`)
		r.apply(scimHCL("sato", `private_email = ""`, `nick_name = ""`, `alias_emails = []`, `timezone = ""`, `name = { family_name = "山田", given_name = "" }`) + scimHCL("least"))
		r.wrote()
	})
}

func TestTheVendorsSCIMPatchAsOneEditOfTheConfiguration(t *testing.T) {
	example := vendorExample(t, "scim-patch-user.request")
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		add := func() {
			r.addMember("sato", `{"userName": {"lastName": "山田", "firstName": "太郎"}, "cellPhone": "090-1", "telephone": "03-1",
				"aliasEmails": ["alias_email_1@example.com", "other@example.com"]}`)
			r.logIn("sato")
		}
		member := func() object {
			m := r.get(memberPath("sato"))
			delete(m, "userId")
			return m
		}
		add()
		r.console(http.MethodPatch, "/Users/sato@example.com", example)
		want := member()
		r.console(http.MethodDelete, memberPath("sato")+"/forcedelete", "")

		add()
		r.apply(importHCL("lineworks_scim_user.sato", "sato@example.com") + scimHCL("sato", `work_phone = "03-1"`,
			`name = { family_name = "山田", given_name = "太郎" }`, `mobile_phone = "090-1"`, `alias_emails = ["other@example.com", "alias_email_1@example.com"]`)).Says("1 imported, 0 added, 0 changed")
		r.apply(scimHCL("sato", `work_phone = "03-1"`, `nick_name = "nickName"`, `active = false`,
			`name = { family_name = "山田", given_name = "john" }`, `mobile_phone = "010-1234-5678"`, `alias_emails = ["other@example.com", "alias_email_2@example.com"]`))
		r.patched(`replace emails[type eq "alias" and value eq "alias_email_1@example.com"]`, "replace name.givenName", "add nickName",
			`replace phoneNumbers[type eq "mobile" and value eq "090-1"]`, "replace active")
		equal(r, "properties that differ from the example's result", differingKeys(member(), want), []string{})
	})
}

func TestASCIMUpdateKeepsTeamsLevelsAndAllThatItDidNotPlan(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		// The Directory API needs no SCIM token.
		r.set("scim_token", "")
		r.applyOnly(memberHCL("sato", `name = { last_name = "山田", phonetic_last_name = "ツカ" }`, `alias_emails = ["a1@example.com"]`, `custom_properties = { hobby = "go" }`,
			`organizations = [{ level_id = "externalKey:L2", org_units = [{ org_unit_id = "externalKey:dev", position_id = "externalKey:head" }] }]`))
		r.overwrite(memberPath("sato"), `{"userName": {"lastName": "\ufa10", "phoneticLastName": "ツカ"}}`)
		id := r.withIDs("<user:sato>")
		r.terraform(0, "state", "rm", "lineworks_user.sato")
		config := func(login, alias string) string {
			return importHCL("lineworks_scim_user.sato", id) +
				scimHCL("sato", `name = { family_name = "\u585a", given_name = "花" }`, `user_name = "`+login+`@example.com"`, `alias_emails = [`+alias+`]`)
		}
		r.planFails(config("sato", "")).Says("the SCIM token is missing", "LINEWORKS_SCIM_TOKEN")
		r.set("scim_token", r.server.Environment()["LINEWORKS_SCIM_TOKEN"])

		r.savePlan(config("tsuka", `"a2@example.com"`)).Says("changes logins")
		r.edit("/users/"+id, `{"aliasEmails": ["a1@example.com", "late@example.com"], "nickName": "late"}`)
		r.applySaved()
		r.patched("replace userName", `replace emails[type eq "alias" and value eq "a1@example.com"]`, "add name.givenName")
		kept := map[bool]string{true: `, "sato@example.com"`}[r.awkward]
		r.holds(r.get("/users/"+id), `{"email": "tsuka@example.com", "userName": {"lastName": "\ufa10", "firstName": "花", "phoneticLastName": "ツカ"}, "nickName": "late",
			"aliasEmails": ["a2@example.com", "late@example.com"`+kept+`], "customProperties": {"hobby": "go"},
			"organizations": [{"levelId": "<level:L2>", "orgUnits": [{"orgUnitId": "<team:dev>", "positionId": "<position:head>"}]}]}`)

		// An old login that the server keeps as an alias is no drift, and can be the login again.
		r.apply(config("tsuka", ""))
		r.holds(r.get("/users/"+id), `{"aliasEmails": [`+strings.TrimPrefix(kept, ",")+`]}`)
		r.apply(config("sato", `"a3@example.com"`))
	})
}

func TestSCIMMembersAreImportedRefreshedAndLookedUpByThePage(t *testing.T) {
	underBothProfiles(t, sandbox.Options{PageSize: 10}, func(r *run) {
		imports := strings.ReplaceAll(r.addMany(25, `{"nickName": "a"}`), "lineworks_user", "lineworks_scim_user")
		r.edit(memberPath("many24"), `{"userExternalKey": "K"}`)
		config := scimHCL("many", "count = 25", `user_name = "many${count.index}@example.com"`, `private_email = "many@example.net"`, `nick_name = "a"`, `unmanaged_attributes = ["external_key"]`)
		r.applyOnly(config + imports + dataHCL("scim_user", "name", `user_name = "Many24@example.com"`) +
			dataHCL("scim_user", "id", r.withIDs(`id = "<user:many24>"`)) + dataHCL("scim_user", "key", `external_key = "K"`)).Says("25 imported, 0 added, 0 changed")
		state := r.state()
		for _, way := range []string{"name", "id", "key"} {
			r.holds(state["data.lineworks_scim_user."+way], `{"id": "<user:many24>", "name": {"family_name": "山田"}, "alias_emails": [], "active": true, "preferred_language": "ja-JP"}`)
		}
		r.configure(config)
		// If the only member with an external key were among the first reads, the request count would depend on how many reads Terraform has in flight.
		r.edit(memberPath("many24"), `{"userExternalKey": null}`)
		r.plansEmpty()
		if singly := r.count("GET /Users/{id}"); singly > 5 || r.count("GET /Users") != 3 {
			r.Errorf("a plan costs %v", r.operations())
		}

		r.edit(memberPath("many23"), `{"nickName": null}`)
		r.console(http.MethodDelete, memberPath("many22")+"/forcedelete", "")
		r.server.Inject(sandbox.Fault{Operation: "GET /Users", Shift: 3})
		r.savePlan(config)
		equal(r, "drift", r.savedChanges(), map[string]string{"lineworks_scim_user.many[23]": "nick_name", "lineworks_scim_user.many[22]": "[create]"})
		r.planFails("").Says("more members than max_deletions")
		r.set("scim_url", r.server.Environment()["LINEWORKS_SCIM_URL"]+"/v2")
		r.planFails(config).Says("nothing was removed from state", "Check scim_url").Lacks("api_url")
	})
}

func TestBadSCIMInputFailsThePlanAndNamesTheAttribute(t *testing.T) {
	start(t, sandbox.Options{}).refusedAtPlanTime(scimHCL, []mistake{
		{`user_name = "a+b@example.com"`, "user_name", "only letters"}, {`name = {}`, "name", "needs a family_name or a given_name"},
		{`name = { given_name = "a*" }`, "name.given_name", "contains *"}, {`name = { family_name = ` + long(41) + `, given_name = ` + long(40) + ` }`, "name", "81 characters together"},
		{`preferred_language = "ja_JP"`, "preferred_language", "not one of ja-JP"}, {`work_phone = "03 1"`, "work_phone", "Write - for a space"},
		{`alias_emails = [for i in range(11) : "a${i}@example.com"]`, "alias_emails", "11 entries"}, {`external_id = ` + long(101), "external_id", "101 characters"},
	})
}
