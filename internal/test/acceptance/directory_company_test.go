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

// The sandbox is a fake of the API. Where the API is undocumented, the "forgiving" one is lenient and the "awkward" one strict.
// callAsAdmin calls it outside Terraform. A placeholder such as <position:head> stands for the ID of that object in it.

const directoryAddress = "lineworks_directory.company"

const withoutSSO = false

// The teams that a sandbox starts with, and those that newCompany adds.
const sandboxTeamCount, companyTeamCount = 4, 8

// staffRow is a row of HR's staff file. login is the part of the email address before the @.
type staffRow struct{ employeeNumber, name, login, team, position, additionalTeam, hiredDate, leftDate, status, phone string }

// company is a tenant whose teams and members were created outside Terraform, together with HR's staff file for it.
type company struct {
	*testRun
	staffRows []*staffRow
	// teamIDs has the IDs of the teams that were created outside Terraform, by name.
	teamIDs map[string]string
	// directoryArguments are the HCL arguments of lineworks_directory, other than staff_file.
	directoryArguments map[string]string
	// hasRandomFaults is true if requests fail at random. An apply is then repeated, and its writes are not counted.
	hasRandomFaults bool
	// lastChanges is the directory's changes attribute after the last apply, and lastOutput is what that apply printed.
	lastChanges []string
	lastOutput  string
}

// newCompany makes a tenant whose accounts have no external keys, unless it uses SSO. The staff file starts out matching the tenant.
func newCompany(r *testRun, sso bool) *company {
	c := &company{testRun: r, teamIDs: map[string]string{}, directoryArguments: map[string]string{}}
	if sso {
		c.directoryArguments["external_key_from"] = `"employee_number"`
	}
	for _, path := range []string{"商事", "商事/営業本部", "商事/営業本部/東日本", "商事/営業本部/西日本", "商事/技術本部", "商事/技術本部/基盤", "商事/技術本部/製品", "商事/総務部"} {
		names := strings.Split(path, "/")
		c.addTeamWithoutKey(names[len(names)-1], names[max(0, len(names)-2)])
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
		row.employeeNumber, row.hiredDate, row.status = fmt.Sprintf("E%03d", i+1), "2015-04-01", "在籍"
		c.staffRows = append(c.staffRows, &row)
		c.addAccount(row, sso)
	}
	return c
}

func (c *company) addTeamWithoutKey(name, parent string) {
	c.Helper()
	body := fmt.Sprintf(`{"domainId": %d, "orgUnitName": %q, "displayOrder": 99`, sandbox.DomainID, name)
	if id := c.teamIDs[parent]; id != "" {
		body += fmt.Sprintf(`, "parentOrgUnitId": %q`, id)
	}
	c.teamIDs[name] = c.callAsAdmin(http.MethodPost, "/orgunits", body+"}").stringField("orgUnitId")
}

// addAccount creates a row's member outside Terraform, and marks them as having logged in.
func (c *company) addAccount(row staffRow, sso bool) {
	c.Helper()
	last, first, _ := strings.Cut(row.name, " ")
	membership := fmt.Sprintf(`{"orgUnitId": %q, "primary": true}`, c.teamIDs[row.team[strings.LastIndex(row.team, "/")+1:]])
	if row.position != "" {
		membership = strings.Replace(membership, "}", `, "positionId": "<position:head>", "isManager": true}`, 1)
	}
	more := fmt.Sprintf(`"userName": {"lastName": %q, "firstName": %q}, "employeeNumber": %q, "hiredDate": %q, "organizations": [{"domainId": %d, "primary": true, "orgUnits": [%s]}]`,
		last, first, row.employeeNumber, row.hiredDate, sandbox.DomainID, membership)
	if row.phone != "" {
		more += fmt.Sprintf(`, "cellPhone": %q`, row.phone)
	}
	if sso {
		more += fmt.Sprintf(`, "userExternalKey": "sso-%s"`, row.login)
	}
	c.addMemberToServer(row.login, "{"+more+"}")
	c.markLoggedIn(row.login)
}

func (c *company) staffRowOf(login string) *staffRow {
	c.Helper()
	i := slices.IndexFunc(c.staffRows, func(row *staffRow) bool { return row.login == login })
	if i < 0 {
		c.Fatalf("no row has the login %s", login)
	}
	return c.staffRows[i]
}

func (c *company) addStaffRow(number, name, login, team, hired string) {
	c.staffRows = append(c.staffRows, &staffRow{employeeNumber: number, name: name, login: login, team: team, hiredDate: hired, status: "在籍"})
}

func (c *company) removeStaffRow(login string) {
	c.staffRows = slices.DeleteFunc(c.staffRows, func(row *staffRow) bool { return row.login == login })
}

// dateInDays counts from the sandbox's current date, which advanceDays moves.
func (c *company) dateInDays(ahead int) string {
	return roster.DateInJapan(c.now().AddDate(0, 0, ahead))
}

func (c *company) advanceDays(days int64) { c.daysAhead.Add(days) }

func (c *company) staffCSV() string {
	text := "社員番号,氏名,メールアドレス,所属,役職,兼務部署,入社日,退職日,在籍状況,携帯電話,個人メールアドレス\r\n"
	for _, row := range c.staffRows {
		text += strings.Join([]string{row.employeeNumber, row.name, row.login + "@example.com", row.team, row.position,
			row.additionalTeam, row.hiredDate, row.leftDate, row.status, row.phone,
			row.login + "@example.net"}, ",") + "\r\n"
	}
	return text
}

// hclWithStaffFile writes the rows to the staff file in Shift JIS, as Japanese Excel does, and returns the configuration that reads it.
func (c *company) hclWithStaffFile() string {
	c.Helper()
	return c.hclWithStaffCSV(c.staffCSV())
}

func (c *company) hclWithStaffCSV(csv string) string {
	c.Helper()
	encoded, err := japanese.ShiftJIS.NewEncoder().String(csv)
	c.must(err)
	c.writeFile("staff.csv", encoded)
	arguments := maps.Clone(c.directoryArguments)
	// A provider in the test's process does not have Terraform's working directory.
	arguments["staff_file"] = fmt.Sprintf("{ path = %q }", c.filePath("staff.csv"))
	var noExtraLines []string
	return resourceHCL("lineworks_directory", "company", arguments, noExtraLines)
}

// applyStaffAndAssertWriteCount counts only accepted writes. It also requires an empty plan afterwards.
func (c *company) applyStaffAndAssertWriteCount(writes int) *company {
	c.Helper()
	return c.applyAndAssertWriteCount(c.hclWithStaffFile(), writes)
}

func (c *company) applyAndAssertWriteCount(hcl string, writes int) *company {
	c.Helper()
	if c.hasRandomFaults {
		c.applyUntilPlanIsEmpty(hcl)
		return c
	}
	c.lastOutput = c.mustApply(hcl).AssertLacks("not fully applied").Text
	c.lastChanges = decodeJSON[[]string](c.testRun, string(c.resourcesInState()[directoryAddress]["changes"]))
	if sent := c.acceptedWrites(); len(sent) != writes {
		c.Errorf("%d writes, want %d:\n%s\n%s", len(sent), writes, strings.Join(sent, "\n"), c.lastOutput)
	}
	c.assertEmptyPlan()
	return c
}

// acceptedWrites returns the writes that succeeded. The awkward sandbox refuses some first attempts, which the provider then repeats in another form.
func (c *company) acceptedWrites() []string {
	var writes []string
	for _, request := range c.server.Requests() {
		if request.Method != http.MethodGet && request.Operation != "POST /token" && request.Status/100 == 2 {
			writes = append(writes, request.Method+" "+request.Path+" "+string(request.Body))
		}
	}
	return writes
}

// applyUntilPlanIsEmpty repeats the apply, as a pipeline that runs every night would.
func (c *company) applyUntilPlanIsEmpty(hcl string) {
	c.Helper()
	c.writeConfig(hcl)
	for attempt := 1; ; attempt++ {
		apply := c.startTerraform("apply", "-auto-approve")
		if apply.waitForExitCode() == exitSuccess && c.startTerraform("plan", "-detailed-exitcode").waitForExitCode() == exitSuccess {
			return
		}
		if c.Logf("apply %d:\n%s", attempt, textFromFirstError(apply.output.String())); attempt == 4 {
			c.FailNow()
		}
	}
}

func (c *company) assertChanges(lines ...string) *company {
	c.Helper()
	if !c.hasRandomFaults {
		assertEqual(c.testRun, "changes", c.lastChanges, append([]string{}, lines...))
	}
	return c
}

func (c *company) assertLastOutputContains(phrases ...string) *company {
	c.Helper()
	if !c.hasRandomFaults {
		c.assertableText(c.lastOutput).AssertContains(phrases...)
	}
	return c
}

func (c *company) assertApplyRefused(hcl string, phrases ...string) {
	c.Helper()
	if !c.hasRandomFaults {
		c.applyExpectingError(hcl).AssertContains(phrases...)
		c.assertNoWrites()
	}
}

func (c *company) teamPathsByID() map[string]string {
	teams := map[string]jsonObject{}
	for _, team := range c.listFromServer("/orgunits", "orgUnits") {
		teams[team.stringField("orgUnitId")] = team
	}
	paths := map[string]string{}
	for id := range teams {
		for ancestor := id; ancestor != ""; ancestor = teams[ancestor].stringField("parentOrgUnitId") {
			paths[id] = strings.TrimSuffix(teams[ancestor].stringField("orgUnitName")+"/"+paths[id], "/")
		}
	}
	return paths
}

// describeAccounts describes each account as the server holds it, by login: its status, its name, and its memberships with the primary one first.
// A membership is written as team:position, with * after it for a manager and ＋ before it if it is additional.
func (c *company) describeAccounts() map[string]string {
	paths, all := c.teamPathsByID(), map[string]string{}
	for _, userJSON := range c.listFromServer("/users", "users") {
		u := convertViaJSON[lineworks.User](c.testRun, userJSON)
		words := []string{"open"}
		for word, applies := range map[string]bool{"deleted": u.IsDeleted, "suspended": u.IsSuspended && !u.IsDeleted, "waiting": u.IsAwaiting && !u.IsDeleted} {
			if applies {
				words[0] = word
			}
		}
		if words = append(words, string(u.Name.Value.LastName.Value+u.Name.Value.FirstName.Value)); u.LeaveOfAbsence.Value.IsLeaveOfAbsence {
			words = append(words, "on leave")
		}
		var memberships []string
		for _, membership := range u.Organizations.Value[0].OrgUnits.Value {
			text := strings.TrimPrefix(paths[string(membership.OrgUnitID)], "商事/")
			if membership.PositionName != "" {
				text += ":" + string(membership.PositionName)
			}
			if membership.IsManager.Value != nil && *membership.IsManager.Value {
				text += "*"
			}
			if !membership.Primary {
				text = "＋" + text
			}
			if !u.IsDeleted {
				memberships = append(memberships, text)
			}
		}
		slices.Sort(memberships)
		all[strings.TrimSuffix(string(u.Email.Value), "@example.com")] = strings.Join(append(words, memberships...), " ")
	}
	return all
}

// assertAccounts takes pairs of a login and the text that describeAccounts must give for it.
func (c *company) assertAccounts(pairs ...string) *company {
	c.Helper()
	all := c.describeAccounts()
	for pair := range slices.Chunk(pairs, 2) {
		assertEqual(c.testRun, "the account of "+pair[0], all[pair[0]], pair[1])
	}
	return c
}

func (c *company) userIDOf(login string) string {
	return c.getFromServer(memberPath(login)).stringField("userId")
}

func withCompanyInEverySandbox(t *testing.T, test func(c *company, sso bool)) {
	t.Parallel()
	for _, sso := range []bool{false, true} {
		t.Run(fmt.Sprint("SSO ", sso), func(t *testing.T) {
			inForgivingAndAwkwardSandboxes(t, sandbox.Options{SSO: sso, WithSuperAdministrator: true, PageSize: 5}, func(r *testRun) { test(newCompany(r, sso), sso) })
		})
	}
}

func withAppliedCompany(t *testing.T, test func(c *company)) {
	inForgivingAndAwkwardSandboxes(t, sandbox.Options{WithSuperAdministrator: true}, func(r *testRun) { test(newCompany(r, withoutSSO).applyStaffAndAssertWriteCount(0)) })
}
