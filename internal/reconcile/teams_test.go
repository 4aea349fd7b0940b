package reconcile

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// withTeams returns a world with three people, before its first day. rows sets their teams.
func withTeams(t *testing.T) (w *world, rows func(teams ...string)) {
	w = newWorld(t)
	w.addTeams("Co", "Co/Tokyo", "Co/Tokyo/Admin", "Co/Osaka", "Co/Osaka/Admin", "Co/Osaka/Sales", "Co/R&D")
	w.addAccount("aa", "A Ann", "Co/Tokyo/Admin")
	w.addAccount("bb", "B Bob", "Co/Osaka/Sales")
	w.addAccount("cc", "C Cy", "Co/R&D")
	rows = func(teams ...string) {
		w.staff = "key,last_name,first_name,email,org_units,position\n"
		for i, person := range []string{"1,A,Ann,aa,", "2,B,Bob,bb,", "3,C,Cy,cc,"}[:len(teams)] {
			w.staff += person + teams[i] + strings.Repeat(",", 1-strings.Count(teams[i], ",")) + "\n"
		}
	}
	rows("Tokyo/Admin", "Sales", "R&D")
	return w, rows
}

func TestAPathMustBeTheEndOfOneTeamsPath(t *testing.T) {
	w, rows := withTeams(t)
	rows("Admin", "Sales", "R&D")
	w.refuses(`staff.csv, row 2: "Admin" could be any of the teams Co/Tokyo/Admin, Co/Osaka/Admin`)
	rows("Nagoya/Admin", "Osaka/Sales/East", "Legal")
	w.warns("creates teams that only the staff's rows name", "3 in all", `"Legal"`)
	w.apply("Team Nagoya: created under Co", "Team Legal: created under Co", "Team East: created under Sales", "Team Co/Nagoya/Admin: created under Nagoya",
		"A Ann (1): team Co/Tokyo/Admin → Co/Nagoya/Admin", "B Bob (2): team Sales → East", "C Cy (3): team R&D → Legal")
	w.CreateMissing = nil
	rows("Nagoya/Admin", "West", "Legal")
	w.refuses(`there is no team "West"`)
}

func TestANameWithASlashIsNoPathIfATeamHasIt(t *testing.T) {
	w, rows := withTeams(t)
	w.team(w.teamID("Co/R&D")).Name = "Design/Research"
	rows("Tokyo/Admin", "Ｓａｌｅｓ", "Design/Research")
	w.equal(fmt.Sprint(sortedKeys(w.apply().TeamIDs)), "[Admin Design/Research Tokyo Ｓａｌｅｓ]")
}

func TestATeamRenamedInTheConsoleIsStillTheRowsTeam(t *testing.T) {
	w, _ := withTeams(t)
	w.apply()
	w.team(w.teamID("Co/R&D")).Name = "Lab"
	w.apply()
}

func TestRenamedTeamsKeepTheirIDsAndDoNoHarmLater(t *testing.T) {
	w, rows := withTeams(t)
	w.apply()
	sales, lab := w.teamID("Co/Osaka/Sales"), w.teamID("Co/R&D")
	w.RenamedTeams = map[string]string{"Osaka/Sales": "Tokyo/Trade", "Typo": "Other"}
	w.warns("that the input does not use yet", `that match no team`)
	w.apply()
	rows("Tokyo/Admin", "Tokyo/Trade", "Lab")
	w.warns(`"Co/R&D" = "Co/Lab"`)
	w.RenamedTeams = map[string]string{"Osaka/Sales": "Tokyo/Trade", "Co/R&D": "Co/Lab"}
	w.apply("Team Lab: renamed from R&D", "Team Trade: moves from Osaka to Tokyo; renamed from Sales")
	w.equal(w.pathOf(sales)+" "+w.pathOf(lab), "Co/Tokyo/Trade Co/Lab")

	rows("Tokyo/Admin", "Tokyo/Trade", "R&D")
	w.apply("Team R&D: created under Co", "C Cy (3): team Lab → R&D")
	w.memory = NewMemory()
	w.apply()
}

func TestASwapOfNamesIsMadeOnceEvenIfItFailsHalfway(t *testing.T) {
	w, rows := withTeams(t)
	w.apply()
	tokyo := w.teamID("Co/Tokyo")
	rows("Osaka/Admin", "Tokyo/Sales", "R&D")
	w.RenamedTeams = map[string]string{"Tokyo": "Osaka", "Osaka": "Tokyo"}
	w.run(w.plan(), func(s *Step) bool { return s.subject == tokyo })
	w.apply("Team Osaka: renamed from Tokyo")
	w.memory = NewMemory()
	w.apply()
	w.equal(w.pathOf(tokyo), "Co/Osaka")
}

const teamFile = "key,name,parent\nT,Tokyo,\nTA,Admin,T\nO,Osaka,\nOA,Admin,O\nOS,Sales,O\nR,R&D,\n"

func withTeamFile(t *testing.T) (*world, func(...string)) {
	w, rows := withTeams(t)
	w.teams = teamFile
	rows("TA", "OS", "R")
	w.apply()
	return w, rows
}

func TestATeamFileRenamesAndMovesByCode(t *testing.T) {
	w, rows := withTeamFile(t)
	w.teams = "key,name,parent\nT,Tokyo,TA\nTA,Office,\nO,Osaka,N\nOA,Admin,O\nOS,Sales,O\nR,R&D,\nN,West,\n"
	w.apply("Team Office (TA): moves from Tokyo to Co; renamed from Admin", "Team West (N): created under Co", "Team Tokyo (T): moves from Co to Office", "Team Osaka (O): moves from Co to West")
	w.equal(w.team(w.teamID("Co/West")).ExternalKey+w.team(w.teamID("Co/Office")).ExternalKey, "N")
	rows("TA", "OS", "X")
	w.refuses(`there is no team "X", in teams.csv or in the tenant`)
}

func TestOnlyAListedTeamIsDeletedAndOnlyIfAllInItIsOurs(t *testing.T) {
	w, rows := withTeamFile(t)
	w.teams = "key,name,parent\nT,Tokyo,\nTA,Admin,T\nR,R&D,\n"
	rows("TA", "Sales", "R")
	w.refuses("row 3: the row has the team Sales, which teams.csv no longer lists")

	rows("TA", "R")
	w.addTeams("Co/Osaka/Club")
	w.addAccount("room", "Room One", "Co/Osaka/Sales")
	w.console(w.account("aa"), Edit{Posts: []PostEdit{{Team: w.teamID("Co/Osaka/Admin"), Add: true}}})
	w.refuses("the team Club", "Room One (room@example.com)", "A Ann (1)")

	w, rows = withTeamFile(t)
	w.teams = "key,name,parent\nT,Tokyo,\nTA,Admin,T\n"
	rows("TA", "TA")
	w.apply("B Bob (2): team Sales → Co/Tokyo/Admin", "C Cy (3): leaves the post in R&D; has left, and is suspended",
		"Team Co/Osaka/Admin: deleted", "Team Sales: deleted", "Team Osaka: deleted", "Team R&D: deleted")

	w.teams = ""
	rows("Tokyo", "Tokyo")
	w.apply("A Ann (1): team Admin → Tokyo", "B Bob (2): team Admin → Tokyo")
	w.equal(fmt.Sprint(w.paths()), "[Co Co/Tokyo Co/Tokyo/Admin]")
}

func TestARenameThatWouldDeleteATeamIsRefused(t *testing.T) {
	w, rows := withTeams(t)
	w.teams = "name\nTokyo > Admin\nOsaka > Sales\nOsaka > Admin\nR&D\n"
	w.apply()
	w.teams = strings.Replace(w.teams, "R&D", "Lab", 1)
	rows("Tokyo/Admin", "Sales", "Lab")
	w.refuses(`renamed_teams = { "Co/R&D" = "Co/Lab" }`)
	w.RenamedTeams = map[string]string{"Co/R&D": "Co/Lab"}
	w.apply("Team Lab: renamed from R&D")
}

func TestAHiddenParentHidesNewTeamsAndTakesNoVisibleOne(t *testing.T) {
	w, _ := withTeamFile(t)
	w.team(w.teamID("Co/R&D")).IsHidden = true
	w.teams = teamFile + "S,Secret,R\n"
	w.apply("Team Secret (S): created under R&D")
	w.equal(fmt.Sprint(w.team(w.teamID("Co/R&D/Secret")).IsHidden), "true")
	w.teams = strings.Replace(w.teams, "OS,Sales,O", "OS,Sales,R", 1)
	w.refuses("cannot move under the hidden team R&D")
}

func TestTeamsAreReorderedOnlyIfTheirOrderIsWrong(t *testing.T) {
	for _, renumbers := range []bool{false, true} {
		w, rows := withTeams(t)
		w.renumbers = renumbers
		rows("T", "O", "R")
		w.teams = "key,name,display_order\nT,Tokyo,10\nO,Osaka,20\nR,R&D,30\n"
		w.apply("A Ann (1): team Co/Tokyo/Admin → Tokyo", "B Bob (2): team Sales → Osaka")
		w.teams = "key,name,display_order\nT,Tokyo,30\nO,Osaka,20\nR,R&D,10\n"
		w.apply("Team R&D (R): display order 10", "Team Osaka (O): display order 20", "Team Tokyo (T): display order 30")
	}
}

func TestAFurtherPostIsRemovedOnlyIfItWasGiven(t *testing.T) {
	w, rows := withTeams(t)
	w.console(w.account("aa"), Edit{Posts: []PostEdit{{Team: w.teamID("Co/Osaka"), Add: true}}})
	rows("Tokyo/Admin;R&D,Head;Deputy", "Sales", "R&D")
	w.apply("A Ann (1): position (none) → Head; further post in R&D; position in R&D (none) → Deputy")
	rows("R&D", "Sales", "R&D")
	w.apply("A Ann (1): team Co/Tokyo/Admin → R&D; position cleared (was Deputy)")
	w.equal(fmt.Sprint(len(postsIn(w.account("aa"), testDomain))), "2")
}

func TestThePresentManagerStaysAmongSeveralHolders(t *testing.T) {
	w, rows := withTeams(t)
	w.ManagerPositions = []string{"Head", "Deputy"}
	rows("R&D,Deputy", "Sales", "R&D,Head")
	w.apply("A Ann (1): team Co/Tokyo/Admin → R&D; position (none) → Deputy", "C Cy (3): position (none) → Head; manages R&D")
	rows("R&D,Head", "Sales", "R&D,Head")
	w.warns("several holders")
	w.apply("A Ann (1): position Deputy → Head")
	rows("R&D,Head", "Sales", "R&D")
	w.apply("A Ann (1): manages R&D", "C Cy (3): position cleared (was Head); no longer manages R&D")
	rows("R&D", "Sales,Boss", "R&D")
	w.refuses(`there is no position "Boss"`, `add "positions" to create_missing`)
	w.CreateMissing = []Subject{SubjectPosition}
	w.warns("leaves teams without a manager", "R&D")
	w.apply("Position Boss: created", "A Ann (1): position cleared (was Head); no longer manages R&D", "B Bob (2): position (none) → Boss")
}

func TestARenameThatWouldDeleteATeamOfFurtherPostsIsRefused(t *testing.T) {
	w, rows := withTeams(t)
	w.teams = "name\nTokyo > Admin\nOsaka > Sales\nOsaka > Admin\nR&D\n"
	rows("Tokyo/Admin;R&D", "Sales;R&D", "Sales")
	w.run(w.plan(), never)
	w.teams = strings.Replace(w.teams, "R&D", "Lab", 1)
	rows("Tokyo/Admin;Lab", "Sales;Lab", "Sales")
	w.refuses(`renamed_teams = { "Co/R&D" = "Co/Lab" }`)

	rows("Tokyo/Admin;Lab", "Sales", "Sales")
	w.apply("Team Lab: created under Co", "A Ann (1): further post in Lab; leaves the post in R&D", "B Bob (2): leaves the post in R&D", "Team R&D: deleted")
}

func TestAListedTeamComesOutOfAParentThatIsDeleted(t *testing.T) {
	for _, tokyo := range []string{"T,Tokyo,\nTA,Admin,T\n", "T,Tokyo,\nTA,Admin,\n"} {
		w, _ := withTeamFile(t)
		w.teams = "key,name,parent\n" + tokyo + "OS,Sales,\nR,R&D,\nN,North,\n"
		w.apply("Team Sales (OS): moves from Osaka to Co", "Team North (N): created under Co", "Team Co/Osaka/Admin: deleted", "Team Osaka: deleted")
	}
}

func TestTheTeamsOnARowsPathAreMatchedToo(t *testing.T) {
	w, _ := withTeams(t)
	var paths []string
	for _, id := range w.plan().Managed.Teams {
		paths = append(paths, w.pathOf(id))
	}
	w.equal(fmt.Sprint(paths), "[Co/Tokyo/Admin Co/R&D Co/Osaka/Sales Co/Tokyo]")
}

func TestASuperAdministratorWhoHasLeftIsTakenOutOfATeamThatIsToGo(t *testing.T) {
	w, rows := withTeamFile(t)
	w.account("cc").IsAdministrator = true
	w.console(w.account("cc"), Edit{Posts: []PostEdit{{Team: w.teamID("Co/Tokyo"), Add: true, IsManager: jsonfield.Set(true)}}})
	w.teams = strings.Replace(teamFile, "R,R&D,\n", "", 1)
	rows("TA", "OS")
	w.apply("C Cy (3): no longer manages Tokyo; leaves the post in R&D", "Team R&D: deleted")
}

func TestAPathIsFoundWithoutLookingAtEveryTeamOfItsName(t *testing.T) {
	teams := []Team{{ID: "co", Name: "Co"}}
	for i := range 100 {
		shop := ID(fmt.Sprint("Shop ", i))
		teams = append(teams, Team{ID: shop, Name: string(shop), Parent: "co"}, Team{ID: shop + "s", Name: "Sales", Parent: shop}, Team{ID: shop + "e", Name: "East", Parent: shop + "s"})
	}
	tree := newTree(teams)
	found := tree.candidates([]string{"Co", "Shop 7", "Sales", "EAST"})
	if len(found) != 1 || found[0].ID != "Shop 7e" {
		t.Errorf("%d candidates, want only the team itself", len(found))
	}
}

func TestAHandoverConvergesThoughTheServerRefusesToEditTheSuccessor(t *testing.T) {
	w, rows := withTeams(t)
	w.ManagerPositions = []string{"Head"}
	rows("R&D", "Sales", "R&D,Head")
	w.run(w.plan(), never)
	w.account("aa").IsSuspended = true
	rows("R&D,Head", "Sales", "R&D")
	w.console(w.account("cc"), Edit{Posts: []PostEdit{{Team: w.teamID("Co/R&D"), Position: jsonfield.Set[ID]("")}}})
	w.run(w.plan(), func(s *Step) bool { return s.RememberRefusal(w.memory, Outcome{KeepPlaceholders, w.tenant.Today}) })
	w.requireEmptyPlan()
}
