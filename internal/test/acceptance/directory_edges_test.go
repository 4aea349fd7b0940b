package acceptance

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestAGroupKeepsItsAdministratorUntilTheSuccessorHasAnAccount(t *testing.T) {
	c := newCompany(start(t, sandbox.Options{}), false)
	c.arguments["groups"] = `{ all = { name = "全員", administrators = ["E001"], where = {} } }`
	c.apply(c.hcl())

	c.hire("E009", "小林 蓮", "kobayashi", "総務部", "2015-04-01")
	c.arguments["groups"] = strings.Replace(c.arguments["groups"], "E001", "E009", 1)
	c.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusBadRequest, Times: -1})
	printed := c.applyFails(c.hcl())
	for _, request := range c.server.Requests() {
		if request.Method == http.MethodDelete {
			c.Errorf("%s %s was sent", request.Method, request.Path)
		}
	}
	printed.Says("keeps its administrators")

	c.server.ClearFaults()
	c.apply(c.hcl()).Says("removes administrators (1): 山田 太郎 (E001)")
}

func TestAGroupsRuleSeesWhatTheListingLeavesOut(t *testing.T) {
	lessThanGet := sandbox.Awkward()
	lessThanGet.ListsLessThanGet = true
	for name, options := range map[string]sandbox.Options{
		"listing": {Behaviour: lessThanGet},
		"hidden":  {HiddenProperties: []string{"location", "organizations.levelId", "organizations.orgUnits.positionId"}},
	} {
		t.Run(name, func(t *testing.T) {
			c := &company{run: start(t, options)}
			c.apply(usersHCL(everyField, `groups = { g = { name = "G", administrators = ["boss"], where = { location = ["東京"], level = ["主任"], position = ["担当"] } } }`))
			c.groupHas(c.groupPath("g"), "<user:taro>")
		})
	}
}

func TestADirectorysErrorsShowNoPrivateValue(t *testing.T) {
	c := &company{run: start(t, sandbox.Options{})}
	person := func(values string) string {
		return usersHCL(`users = { a = { email = "a1@example.com", last_name = "山田", ` + values + ` } }`)
	}
	c.planFails(person(`private_email = "secret@@example.net", birthday = "1990-13-45", cell_phone = "090 1234 x"`)).Lacks("secret@", "1990-13-45", "090 1234")

	c.server.Inject(sandbox.Fault{Operation: "POST /users", Status: http.StatusBadRequest, Times: -1,
		Body: `{"code": "INVALID_PARAMETER", "description": "not valid: secret@example.net, 1990-01-02, 090-1234-5678"}`})
	c.applyFails(person(`private_email = "secret@example.net", birthday = "1990-01-02", cell_phone = "090-1234-5678"`)).
		Says("not valid").Lacks("secret@", "1990-01-02", "090-1234")
}

func TestARestoredJoinerNoLongerWaitsForTheirFormerHireDate(t *testing.T) {
	c := newCompany(start(t, sandbox.Options{Behaviour: sandbox.Behaviour{HidesDeletedFromGet: true, HidesDeletedFromList: true}}), false)
	c.hire("E009", "小林 蓮", "kobayashi", "総務部", c.day(60))
	c.sync(1).dropRow("kobayashi")
	c.sync(1).hire("E009", "小林 蓮", "kobayashi", "総務部", c.day(0))
	c.sync(2).has("kobayashi", "open 小林蓮 総務部")
}
