package acceptance

import (
	"net/http"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <type:A> stands for the ID of that object in the sandbox.
// Where the API's documentation is silent, the forgiving sandbox is as lenient as it can be, and the awkward one as strict.

// assertGeneratedConfigPlansEmpty imports with a generated configuration, which must then plan nothing and write nothing.
func (r *testRun) assertGeneratedConfigPlansEmpty(imports string) {
	r.Helper()
	r.writeConfig(imports)
	r.terraform(exitSuccess, "plan", "-generate-config-out=generated.tf").AssertContains("0 to add, 0 to change, 0 to destroy")
	r.applyAndAssertEmptyPlan(imports).AssertContains("0 added, 0 changed, 0 destroyed")
	r.assertNoWrites()
}

func TestGeneratedConfigurationPlansEmpty(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{WithSuperAdministrator: true}, func(r *testRun) {
		r.addUserTypeToServer("A")
		r.patchAsAdmin("/directory/user-types/externalKey:A", `{"userTypeCode": "a", "i18nNames": [{"language": "en_US", "name": "A"}]}`)
		r.addMemberToServer("boss", `{}`)
		r.addMemberToServer("sato", `{"userExternalKey": "K", "userTypeId": "<type:A>", "nickName": "a", "aliasEmails": ["a1@example.com", "a2@example.com"],
			"userName": {"lastName": "\ufa10本", "firstName": "花", "phoneticLastName": "ツカモト"}, "i18nNames": [{"language": "en_US", "lastName": "T"}],
			"location": "${var.x} %{if}", "task": "\"quoted\" \\", "searchable": false, "birthday": "1990-01-01", "activationDate": "2090-01-01T00:00:00+09:00",
			"messenger": {"protocol": "CUSTOM", "customProtocol": "IRC", "messengerId": "x"}, "relations": [{"relationUserId": "<user:boss>"}],
			"customProperties": {"desk": 9007199254740993, "floors": [1, 2], "links": [{"link": "https://example.net/"}, {"link": "https://example.org/", "text": "t"}]},
			"organizations": [{"domainId": 10000002, "email": "post@example.com"}, {"domainId": 10000001, "primary": true, "levelId": "<level:L1>",
				"orgUnits": [{"orgUnitId": "<team:dev>", "visible": false}, {"orgUnitId": "<team:hr>", "primary": true, "isManager": true}]}]}`)
		r.callAsAdmin(http.MethodPost, memberPath("sato")+"/set-leave-of-absence", `{"startTime": "2090-01-01T00:00:00+09:00", "endTime": "2091-01-01T00:00:00+09:00"}`)
		r.storeWithoutValidation(memberPath("boss"), `{"isPending": false, "isSuspended": true, "suspendedReason": "MASTER", "cellPhone": "+82 10", "activationDate": "2020-01-01T00:00:00Z"}`)
		r.assertGeneratedConfigPlansEmpty(providerHCL() + importHCL("lineworks_user.sato", "externalKey:K") + importHCL("lineworks_user.boss", "boss@example.com") +
			importHCL("lineworks_user.admin", "admin@example.com") + importHCL("lineworks_user_type.a", "externalKey:A"))
		r.assertableText(r.readFile("generated.tf")).AssertContains("desk = 9007199254740993")
	})
}

// A local attribute, such as on_destroy, is one that the API does not store.
func TestWhatIsLocalOrEmptyShowsOneUpdateAfterAnImportAndSendsNothing(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMemberToServer("sato", `{}`)
	r.applyAndAssertEmptyPlan(importHCL("lineworks_user.sato", "sato@example.com") +
		memberHCL("sato", `on_destroy = "suspend"`, `task = ""`, `alias_emails = []`, `leave_of_absence = {}`, `custom_properties = { hobby = null }`)).
		AssertContains("1 imported, 0 added, 1 changed")
	r.assertNoWrites()
}

func TestImportingWhatIsNotThereFails(t *testing.T) {
	r := startTestRun(t, sandbox.Options{})
	r.addMemberToServer("sato", `{}`)
	r.callAsAdmin(http.MethodDelete, memberPath("sato"), noBody)
	for id, errorPhrase := range map[string]string{"nobody@example.com": "non-existent", "sato@example.com": "restore_deleted", "..": "is not an ID"} {
		r.planExpectingError(memberHCL("sato") + importHCL("lineworks_user.sato", id)).AssertContains(errorPhrase)
	}
}
