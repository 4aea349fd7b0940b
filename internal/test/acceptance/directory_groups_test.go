package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

func (c *company) groupPath(key string) string {
	return "/groups/" + decode[object](c.run, string(c.state()[directoryAddress]["group_ids"])).text(key)
}

func TestADirectorysGroupsFollowTheirRules(t *testing.T) {
	withCompany(t, func(c *company) {
		c.addMember("boss", "{}")
		c.addGroup("営業", `{"id": "<user:boss>", "type": "USER"}, {"id": "<user:ito>", "type": "USER"}, {"id": "<team:hr>", "type": "ORGUNIT"}`)
		c.hire("E009", "小林 蓮", "kobayashi", "営業本部/新設", "2015-04-01")
		c.arguments["groups"] = `{
			sales = { name = "営業", administrators = ["E001"], where = { org_unit = ["営業本部"] } }
			heads = { name = "部長会", administrators = ["E003"], where = { position = ["部長"], org_unit = ["東日本", "西日本"] }, also = ["E008"] }
			empty = { name = "予備", administrators = ["E009"] }
		}`
		c.apply(c.hcl())
		sales, heads := c.groupPath("sales"), c.groupPath("heads")
		c.groupHas(sales, "<user:boss>", "<user:ito>", "<team:hr>", "<user:yamada>", "<user:sato>", "<user:suzuki>", "<user:takahashi>", "<user:kobayashi>")
		c.groupHas(heads, "<user:yamada>", "<user:suzuki>", "<user:nakamura>")
		c.groupHas(c.groupPath("empty"))

		c.console(http.MethodDelete, sales+"/members/<user:takahashi>?type=USER", "")
		c.row("sato").team, c.row("suzuki").status = "総務部", "退職"
		c.apply(c.hcl()).Says("Group 営業 (sales): adds members (1): 高橋 美咲 (E004); removes members (2): 佐藤 花子 (E002), 鈴木 一郎 (E003)", "部長会 keeps 鈴木 一郎 (E003)")
		c.groupHas(sales, "<user:boss>", "<user:ito>", "<team:hr>", "<user:yamada>", "<user:takahashi>", "<user:kobayashi>")
		c.groupHas(heads, "<user:yamada>", "<user:nakamura>")

		delete(c.arguments, "groups")
		c.sync(0)
		equal(c.run, "groups", len(c.all("/groups", "groups")), 3)
	})
}

func TestALargeGroupChangesInOneWrite(t *testing.T) {
	underBothProfiles(t, sandbox.Options{}, func(r *run) {
		const count = 250
		c := &company{run: r}
		c.addMember("boss", "{}")
		for i := range count {
			c.addMember(fmt.Sprint("m", i), fmt.Sprintf(`{"location": "floor %d"}`, i%5))
		}
		config := func(floors ...string) string {
			return usersHCL(fmt.Sprintf(`users = { for i in range(%d) : "m${i}" => { email = "m${i}@example.com" } }`, count),
				`groups = { g = { name = "g", administrators = ["m0"], where = { location = ["floor `+strings.Join(floors, `", "floor `)+`"] } } }`)
		}
		path := "/groups/" + c.addGroup("g", `{"id": "<user:boss>", "type": "USER"}`)
		c.syncHCL(config("0", "1", "2"), 2)
		c.syncHCL(config("0", "3", "4"), 1)
		members := []string{"<user:boss>"}
		for i := range count {
			if i%5 == 0 || i%5 > 2 {
				members = append(members, fmt.Sprintf("<user:m%d>", i))
			}
		}
		c.groupHas(path, members...)

		c.console(http.MethodDelete, path+"/members/<user:m5>?type=USER", "")
		c.syncHCL(config("0", "3", "4"), 1).wrote("POST " + path + `/members {"id": "<user:m5>", "type": "USER"}`)
	})
}
