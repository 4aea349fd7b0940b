package acceptance

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/sandbox"
)

const directoryAddress = "lineworks_directory.company"

// staffRow is a row of HR's file. login has no domain.
type staffRow struct{ number, name, login, team, position, further, hired, left, status, phone string }

// company is a tenant that was made in the console, and HR's file of it.
type company struct {
	*run
	rows []*staffRow
	// teamIDs has the teams that the console made, by name.
	teamIDs map[string]string
	// arguments are those of the resource beside staff_file.
	arguments map[string]string
	// isUnreliable is true if requests fail at random. An apply is then repeated, and its writes are not counted.
	isUnreliable bool
	// lines and printed are the changes and the output of the last apply.
	lines   []string
	printed string
}

// newCompany makes a tenant whose accounts have no external keys, unless it uses SSO. The file agrees with it.
func newCompany(r *run, sso bool) *company {
	c := &company{run: r, teamIDs: map[string]string{}, arguments: map[string]string{}}
	if sso {
		c.arguments["external_key_from"] = `"employee_number"`
	}
	for _, path := range []string{"商事", "商事/営業本部", "商事/営業本部/東日本", "商事/営業本部/西日本", "商事/技術本部", "商事/技術本部/基盤", "商事/技術本部/製品", "商事/総務部"} {
		names := strings.Split(path, "/")
		c.addTeam(names[len(names)-1], names[max(0, len(names)-2)])
	}
	for i, row := range []staffRow{
		{name: "山田 太郎", login: "yamada", team: "営業本部/東日本", position: "部長", phone: "090-1111-0001"},
		{name: "佐藤 花子", login: "sato", team: "営業本部/東日本"},
		{name: "鈴木 一郎", login: "suzuki", team: "営業本部/西日本", position: "部長"},
		{name: "高橋 美咲", login: "takahashi", team: "営業本部/西日本"},
		{name: "田中 健", login: "tanaka", team: "技術本部/基盤"},
		{name: "伊藤 愛", login: "ito", team: "技術本部/基盤"},
		{name: "渡辺 翔", login: "watanabe", team: "技術本部/製品"},
		{name: "中村 結衣", login: "nakamura", team: "総務部"},
	} {
		row.number, row.hired, row.status = fmt.Sprintf("E%03d", i+1), "2015-04-01", "在籍"
		c.rows = append(c.rows, &row)
		c.addAccount(row, sso)
	}
	return c
}

func (c *company) addTeam(name, parent string) {
	c.Helper()
	body := fmt.Sprintf(`{"domainId": %d, "orgUnitName": %q, "displayOrder": 99`, sandbox.DomainID, name)
	if id := c.teamIDs[parent]; id != "" {
		body += fmt.Sprintf(`, "parentOrgUnitId": %q`, id)
	}
	c.teamIDs[name] = c.console(http.MethodPost, "/orgunits", body+"}").text("orgUnitId")
}

// addAccount makes a row's account in the console, and logs them in.
func (c *company) addAccount(row staffRow, sso bool) {
	c.Helper()
	last, first, _ := strings.Cut(row.name, " ")
	post := fmt.Sprintf(`{"orgUnitId": %q, "primary": true}`, c.teamIDs[row.team[strings.LastIndex(row.team, "/")+1:]])
	if row.position != "" {
		post = strings.Replace(post, "}", `, "positionId": "<position:head>", "isManager": true}`, 1)
	}
	more := fmt.Sprintf(`"userName": {"lastName": %q, "firstName": %q}, "employeeNumber": %q, "hiredDate": %q, "organizations": [{"domainId": %d, "primary": true, "orgUnits": [%s]}]`,
		last, first, row.number, row.hired, sandbox.DomainID, post)
	if row.phone != "" {
		more += fmt.Sprintf(`, "cellPhone": %q`, row.phone)
	}
	if sso {
		more += fmt.Sprintf(`, "userExternalKey": "sso-%s"`, row.login)
	}
	c.addMember(row.login, "{"+more+"}")
	c.logIn(row.login)
}

func (c *company) row(login string) *staffRow {
	c.Helper()
	i := slices.IndexFunc(c.rows, func(row *staffRow) bool { return row.login == login })
	if i < 0 {
		c.Fatalf("no row has the login %s", login)
	}
	return c.rows[i]
}

func (c *company) hire(number, name, login, team, hired string) {
	c.rows = append(c.rows, &staffRow{number: number, name: name, login: login, team: team, hired: hired, status: "在籍"})
}

func (c *company) dropRow(login string) {
	c.rows = slices.DeleteFunc(c.rows, func(row *staffRow) bool { return row.login == login })
}

// day returns the date so many days from the tenant's today.
func (c *company) day(ahead int) string { return roster.Day(c.now().AddDate(0, 0, ahead)) }

func (c *company) wait(days int64) { c.daysAhead.Add(days) }

func (c *company) csv() string {
	text := "社員番号,氏名,メールアドレス,所属,役職,兼務部署,入社日,退職日,在籍状況,携帯電話,個人メールアドレス\r\n"
	for _, row := range c.rows {
		text += strings.Join([]string{row.number, row.name, row.login + "@example.com", row.team, row.position, row.further, row.hired, row.left, row.status, row.phone,
			row.login + "@example.net"}, ",") + "\r\n"
	}
	return text
}

// hcl writes the file as Japanese Excel does, and returns the configuration.
func (c *company) hcl() string {
	c.Helper()
	return c.hclFor(c.csv())
}

func (c *company) hclFor(csv string) string {
	c.Helper()
	encoded, err := japanese.ShiftJIS.NewEncoder().String(csv)
	c.must(err)
	c.write("staff.csv", encoded)
	arguments := maps.Clone(c.arguments)
	// A provider in the test's process does not have Terraform's working directory.
	arguments["staff_file"] = fmt.Sprintf("{ path = %q }", c.path("staff.csv"))
	return resourceHCL("lineworks_directory", "company", arguments, nil)
}

// sync applies the file, requires the next plan to be empty, and requires this many writes.
func (c *company) sync(writes int) *company {
	c.Helper()
	return c.syncHCL(c.hcl(), writes)
}

func (c *company) syncHCL(hcl string, writes int) *company {
	c.Helper()
	if c.isUnreliable {
		c.syncUnreliably(hcl)
		return c
	}
	c.printed = c.applyOnly(hcl).Lacks("not fully applied").Text
	c.lines = decode[[]string](c.run, string(c.state()[directoryAddress]["changes"]))
	if sent := c.acceptedWrites(); len(sent) != writes {
		c.Errorf("%d writes, want %d:\n%s\n%s", len(sent), writes, strings.Join(sent, "\n"), c.printed)
	}
	c.plansEmpty()
	return c
}

// acceptedWrites leaves out the first tries that the awkward tenant refuses.
func (c *company) acceptedWrites() []string {
	var writes []string
	for _, request := range c.server.Requests() {
		if request.Method != http.MethodGet && request.Operation != "POST /token" && request.Status/100 == 2 {
			writes = append(writes, request.Method+" "+request.Path+" "+string(request.Body))
		}
	}
	return writes
}

// syncUnreliably applies until a plan is empty, as a pipeline that runs every night would.
func (c *company) syncUnreliably(hcl string) {
	c.Helper()
	c.configure(hcl)
	for attempt := 1; ; attempt++ {
		apply := c.begin("apply", "-auto-approve")
		if apply.end() == 0 && c.begin("plan", "-detailed-exitcode").end() == 0 {
			return
		}
		if c.Logf("apply %d:\n%s", attempt, fromFirstError(apply.printed.String())); attempt == 4 {
			c.FailNow()
		}
	}
}

// showed requires exactly these lines of the last apply.
func (c *company) showed(lines ...string) *company {
	c.Helper()
	if !c.isUnreliable {
		equal(c.run, "changes", c.lines, append([]string{}, lines...))
	}
	return c
}

// warned requires phrases in the last apply's output.
func (c *company) warned(phrases ...string) *company {
	c.Helper()
	if !c.isUnreliable {
		c.output(c.printed).Says(phrases...)
	}
	return c
}

// refuses requires the plan to fail with these phrases, and an apply to write nothing.
func (c *company) refuses(hcl string, phrases ...string) {
	c.Helper()
	if !c.isUnreliable {
		c.applyFails(hcl).Says(phrases...)
		c.wrote()
	}
}

// paths returns each team's path by ID, as the server holds it.
func (c *company) paths() map[string]string {
	teams := map[string]object{}
	for _, team := range c.all("/orgunits", "orgUnits") {
		teams[team.text("orgUnitId")] = team
	}
	paths := map[string]string{}
	for id := range teams {
		for at := id; at != ""; at = teams[at].text("parentOrgUnitId") {
			paths[id] = strings.TrimSuffix(teams[at].text("orgUnitName")+"/"+paths[id], "/")
		}
	}
	return paths
}

// accounts describes each account as the server holds it, by login: its state, its name, and its posts with the primary one first.
func (c *company) accounts() map[string]string {
	paths, all := c.paths(), map[string]string{}
	for _, held := range c.all("/users", "users") {
		u := recode[lineworks.User](c.run, held)
		words := []string{"open"}
		for word, applies := range map[string]bool{"deleted": u.IsDeleted, "suspended": u.IsSuspended && !u.IsDeleted, "waiting": u.IsAwaiting && !u.IsDeleted} {
			if applies {
				words[0] = word
			}
		}
		if words = append(words, string(u.Name.Value.LastName.Value+u.Name.Value.FirstName.Value)); u.LeaveOfAbsence.Value.IsLeaveOfAbsence {
			words = append(words, "on leave")
		}
		var posts []string
		for _, post := range u.Organizations.Value[0].OrgUnits.Value {
			text := strings.TrimPrefix(paths[string(post.OrgUnitID)], "商事/")
			if post.PositionName != "" {
				text += ":" + string(post.PositionName)
			}
			if post.IsManager.Value != nil && *post.IsManager.Value {
				text += "*"
			}
			if !post.Primary {
				text = "＋" + text
			}
			if !u.IsDeleted {
				posts = append(posts, text)
			}
		}
		slices.Sort(posts)
		all[strings.TrimSuffix(string(u.Email.Value), "@example.com")] = strings.Join(append(words, posts...), " ")
	}
	return all
}

// has requires what accounts says of some logins, given in pairs. A manager has a * after their post.
func (c *company) has(pairs ...string) *company {
	c.Helper()
	all := c.accounts()
	for pair := range slices.Chunk(pairs, 2) {
		equal(c.run, "the account of "+pair[0], all[pair[0]], pair[1])
	}
	return c
}

func (c *company) idOf(login string) string { return c.get(memberPath(login)).text("userId") }

// underEveryTenant runs a test under both profiles, with and without SSO.
func underEveryTenant(t *testing.T, test func(c *company, sso bool)) {
	t.Parallel()
	for _, sso := range []bool{false, true} {
		t.Run(fmt.Sprint("SSO ", sso), func(t *testing.T) {
			underBothProfiles(t, sandbox.Options{SSO: sso, Administrator: true, PageSize: 5}, func(r *run) { test(newCompany(r, sso), sso) })
		})
	}
}

// withCompany runs a test under both profiles, without SSO, after the first day.
func withCompany(t *testing.T, test func(c *company)) {
	underBothProfiles(t, sandbox.Options{Administrator: true}, func(r *run) { test(newCompany(r, false).sync(0)) })
}
