package acceptance

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// A placeholder such as <user:taro> stands for the ID of that object in the sandbox.
// assertAccounts takes a login and "status name team". The status "open" means not deleted, suspended or waiting for activation.

func TestAGroupKeepsItsAdministratorUntilTheSuccessorHasAnAccount(t *testing.T) {
	c := newCompany(startTestRun(t, sandbox.Options{}), withoutSSO)
	c.directoryArguments["groups"] = `{ all = { name = "全員", administrators = ["E001"], where = {} } }`
	c.applyAndAssertEmptyPlan(c.hclWithStaffFile())

	c.addStaffRow("E009", "小林 蓮", "kobayashi", "総務部", "2015-04-01")
	c.directoryArguments["groups"] = strings.Replace(c.directoryArguments["groups"], "E001", "E009", 1)
	c.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusBadRequest, Times: sandbox.EveryCall})
	printed := c.applyExpectingError(c.hclWithStaffFile())
	for _, request := range c.server.Requests() {
		if request.Method == http.MethodDelete {
			c.Errorf("%s %s was sent", request.Method, request.Path)
		}
	}
	printed.AssertContains("keeps its administrators")

	c.server.ClearFaults()
	c.applyAndAssertEmptyPlan(c.hclWithStaffFile()).AssertContains("removes administrators (1): 山田 太郎 (E001)")
}

func TestAGroupsRuleSeesWhatTheListingLeavesOut(t *testing.T) {
	incompleteListing := sandbox.Awkward()
	incompleteListing.ListsLessThanGet = true
	for name, options := range map[string]sandbox.Options{
		"listing": {Behaviour: incompleteListing},
		"hidden":  {HiddenProperties: []string{"location", "organizations.levelId", "organizations.orgUnits.positionId"}},
	} {
		t.Run(name, func(t *testing.T) {
			c := &company{testRun: startTestRun(t, options)}
			c.applyAndAssertEmptyPlan(directoryHCL(everyFieldArguments,
				`groups = { g = { name = "G", administrators = ["boss"], where = { location = ["東京"], level = ["主任"], position = ["担当"] } } }`))
			c.assertGroupMembers(c.groupPath("g"), "<user:taro>")
		})
	}
}

func TestADirectorysErrorsShowNoPrivateValue(t *testing.T) {
	c := &company{testRun: startTestRun(t, sandbox.Options{})}
	directoryWithUser := func(values string) string {
		return directoryHCL(`users = { a = { email = "a1@example.com", last_name = "山田", ` + values + ` } }`)
	}
	c.planExpectingError(directoryWithUser(`private_email = "secret@@example.net", birthday = "1990-13-45", cell_phone = "090 1234 x"`)).
		AssertLacks("secret@", "1990-13-45", "090 1234")

	c.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusBadRequest, Times: sandbox.EveryCall,
		Body: `{"code": "INVALID_PARAMETER", "description": "not valid: secret@example.net, 1990-01-02, 090-1234-5678"}`})
	c.applyExpectingError(directoryWithUser(`private_email = "secret@example.net", birthday = "1990-01-02", cell_phone = "090-1234-5678"`)).
		AssertContains("not valid").AssertLacks("secret@", "1990-01-02", "090-1234")
}

func TestARestoredJoinerNoLongerWaitsForTheirFormerHireDate(t *testing.T) {
	c := newCompany(startTestRun(t, sandbox.Options{Behaviour: sandbox.Behaviour{HidesDeletedFromGet: true, HidesDeletedFromList: true}}), withoutSSO)
	c.addStaffRow("E009", "小林 蓮", "kobayashi", "総務部", c.dateInDays(60))
	c.applyStaffAndAssertWriteCount(1).removeStaffRow("kobayashi")
	c.applyStaffAndAssertWriteCount(1).addStaffRow("E009", "小林 蓮", "kobayashi", "総務部", c.dateInDays(0))
	c.applyStaffAndAssertWriteCount(2).assertAccounts("kobayashi", "open 小林蓮 総務部")
}
