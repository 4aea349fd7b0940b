package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// The sandbox is a fake LINE WORKS, at its most lenient when forgiving and its strictest when awkward. <user:boss> stands for the ID of the member boss.
// A company is a test run with a sample tenant and HR's staff file for it.

func (c *company) groupPath(key string) string {
	return "/groups/" + decodeJSON[jsonObject](c.testRun, string(c.resourcesInState()[directoryAddress]["group_ids"])).stringField(key)
}

func TestADirectorysGroupsFollowTheirRules(t *testing.T) {
	withAppliedCompany(t, func(c *company) {
		c.addMemberToServer("boss", "{}")
		c.addGroupToServer("営業", `{"id": "<user:boss>", "type": "USER"}, {"id": "<user:ito>", "type": "USER"}, {"id": "<team:hr>", "type": "ORGUNIT"}`)
		c.addStaffRow("E009", "小林 蓮", "kobayashi", "営業本部/新設", "2015-04-01")
		c.directoryArguments["groups"] = `{
			sales = { name = "営業", administrators = ["E001"], where = { org_unit = ["営業本部"] } }
			heads = { name = "部長会", administrators = ["E003"], where = { position = ["部長"], org_unit = ["東日本", "西日本"] }, also = ["E008"] }
			empty = { name = "予備", administrators = ["E009"] }
		}`
		c.applyAndAssertEmptyPlan(c.hclWithStaffFile())
		sales, heads := c.groupPath("sales"), c.groupPath("heads")
		c.assertGroupMembers(sales, "<user:boss>", "<user:ito>", "<team:hr>", "<user:yamada>", "<user:sato>", "<user:suzuki>", "<user:takahashi>", "<user:kobayashi>")
		c.assertGroupMembers(heads, "<user:yamada>", "<user:suzuki>", "<user:nakamura>")
		c.assertGroupMembers(c.groupPath("empty"))

		c.callAsAdmin(http.MethodDelete, sales+"/members/<user:takahashi>?type=USER", noBody)
		c.staffRowOf("sato").team, c.staffRowOf("suzuki").status = "総務部", "退職"
		c.applyAndAssertEmptyPlan(c.hclWithStaffFile()).
			AssertContains("Group 営業 (sales): adds members (1): 高橋 美咲 (E004); removes members (2): 佐藤 花子 (E002), 鈴木 一郎 (E003)", "部長会 keeps 鈴木 一郎 (E003)")
		c.assertGroupMembers(sales, "<user:boss>", "<user:ito>", "<team:hr>", "<user:yamada>", "<user:takahashi>", "<user:kobayashi>")
		c.assertGroupMembers(heads, "<user:yamada>", "<user:nakamura>")

		delete(c.directoryArguments, "groups")
		c.applyStaffAndAssertWriteCount(0)
		assertEqual(c.testRun, "groups", len(c.listFromServer("/groups", "groups")), 3)
	})
}

func TestALargeGroupChangesInOneWrite(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{}, func(r *testRun) {
		const count = 250
		c := &company{testRun: r}
		c.addMemberToServer("boss", "{}")
		for i := range count {
			c.addMemberToServer(fmt.Sprint("m", i), fmt.Sprintf(`{"location": "floor %d"}`, i%5))
		}
		config := func(floors ...string) string {
			return directoryHCL(fmt.Sprintf(`users = { for i in range(%d) : "m${i}" => { email = "m${i}@example.com" } }`, count),
				`groups = { g = { name = "g", administrators = ["m0"], where = { location = ["floor `+strings.Join(floors, `", "floor `)+`"] } } }`)
		}
		path := "/groups/" + c.addGroupToServer("g", `{"id": "<user:boss>", "type": "USER"}`)
		c.applyAndAssertWriteCount(config("0", "1", "2"), 2)
		c.applyAndAssertWriteCount(config("0", "3", "4"), 1)
		members := []string{"<user:boss>"}
		for i := range count {
			if i%5 == 0 || i%5 > 2 {
				members = append(members, fmt.Sprintf("<user:m%d>", i))
			}
		}
		c.assertGroupMembers(path, members...)

		c.callAsAdmin(http.MethodDelete, path+"/members/<user:m5>?type=USER", noBody)
		c.applyAndAssertWriteCount(config("0", "3", "4"), 1).assertWrites("POST " + path + `/members {"id": "<user:m5>", "type": "USER"}`)
	})
}
