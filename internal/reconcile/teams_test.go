package reconcile

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// worldWithTeams returns a world (a fake tenant with a lineworks_directory) of three people, before its first apply. setStaffTeams writes the
// staff file, with a row for each of its arguments: the person's teams, and optionally a comma and their positions.
func worldWithTeams(t *testing.T) (w *world, setStaffTeams func(teams ...string)) {
	w = newWorld(t)
	w.addTeams("Co", "Co/Tokyo", "Co/Tokyo/Admin", "Co/Osaka", "Co/Osaka/Admin", "Co/Osaka/Sales", "Co/R&D")
	w.addAccount("aa", "A Ann", "Co/Tokyo/Admin")
	w.addAccount("bb", "B Bob", "Co/Osaka/Sales")
	w.addAccount("cc", "C Cy", "Co/R&D")
	setStaffTeams = func(teams ...string) {
		w.staffCSV = "key,last_name,first_name,email,org_units,position\n"
		for i, person := range []string{"1,A,Ann,aa,", "2,B,Bob,bb,", "3,C,Cy,cc,"}[:len(teams)] {
			w.staffCSV += person + teams[i] + strings.Repeat(",", 1-strings.Count(teams[i], ",")) + "\n"
		}
	}
	setStaffTeams("Tokyo/Admin", "Sales", "R&D")
	return w, setStaffTeams
}

func TestAPathMustBeTheEndOfOneTeamsPath(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	setStaffTeams("Admin", "Sales", "R&D")
	w.assertPlanFails(`staff.csv, row 2: "Admin" could be any of the teams Co/Tokyo/Admin, Co/Osaka/Admin`)
	setStaffTeams("Nagoya/Admin", "Osaka/Sales/East", "Legal")
	w.assertPlanWarns("creates teams that only the staff's rows name", "3 in all", `"Legal"`)
	w.mustApply("Team Nagoya: created under Co", "Team Legal: created under Co", "Team East: created under Sales", "Team Co/Nagoya/Admin: created under Nagoya",
		"A Ann (1): team Co/Tokyo/Admin → Co/Nagoya/Admin", "B Bob (2): team Sales → East", "C Cy (3): team R&D → Legal")
	w.CreateMissing = nil
	setStaffTeams("Nagoya/Admin", "West", "Legal")
	w.assertPlanFails(`there is no team "West"`)
}

func TestANameWithASlashIsNoPathIfATeamHasIt(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.team(w.teamID("Co/R&D")).Name = "Design/Research"
	setStaffTeams("Tokyo/Admin", "Ｓａｌｅｓ", "Design/Research")
	w.assertEqual(fmt.Sprint(sortedKeys(w.mustApply().TeamIDs)), "[Admin Design/Research Tokyo Ｓａｌｅｓ]")
}

func TestATeamRenamedInTheConsoleIsStillTheRowsTeam(t *testing.T) {
	w, _ := worldWithTeams(t)
	w.mustApply()
	w.team(w.teamID("Co/R&D")).Name = "Lab"
	w.mustApply()
}

func TestRenamedTeamsKeepTheirIDsAndDoNoHarmLater(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.mustApply()
	sales, lab := w.teamID("Co/Osaka/Sales"), w.teamID("Co/R&D")
	w.RenamedTeams = map[string]string{"Osaka/Sales": "Tokyo/Trade", "Typo": "Other"}
	w.assertPlanWarns("that the input does not use yet", `that match no team`)
	w.mustApply()
	setStaffTeams("Tokyo/Admin", "Tokyo/Trade", "Lab")
	w.assertPlanWarns(`"Co/R&D" = "Co/Lab"`)
	w.RenamedTeams = map[string]string{"Osaka/Sales": "Tokyo/Trade", "Co/R&D": "Co/Lab"}
	w.mustApply("Team Lab: renamed from R&D", "Team Trade: moves from Osaka to Tokyo; renamed from Sales")
	w.assertEqual(w.teamPath(sales)+" "+w.teamPath(lab), "Co/Tokyo/Trade Co/Lab")

	setStaffTeams("Tokyo/Admin", "Tokyo/Trade", "R&D")
	w.mustApply("Team R&D: created under Co", "C Cy (3): team Lab → R&D")
	w.memory = NewMemory()
	w.mustApply()
}

func TestASwapOfNamesIsMadeOnceEvenIfItFailsHalfway(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.mustApply()
	tokyo := w.teamID("Co/Tokyo")
	setStaffTeams("Osaka/Admin", "Tokyo/Sales", "R&D")
	w.RenamedTeams = map[string]string{"Tokyo": "Osaka", "Osaka": "Tokyo"}
	w.runSteps(w.plan(), func(s *Step) (fails bool) { return s.subjectID == tokyo })
	w.mustApply("Team Osaka: renamed from Tokyo")
	w.memory = NewMemory()
	w.mustApply()
	w.assertEqual(w.teamPath(tokyo), "Co/Osaka")
}

const sixTeamsCSV = "key,name,parent\nT,Tokyo,\nTA,Admin,T\nO,Osaka,\nOA,Admin,O\nOS,Sales,O\nR,R&D,\n"

func worldWithTeamFile(t *testing.T) (*world, func(...string)) {
	w, setStaffTeams := worldWithTeams(t)
	w.teamsCSV = sixTeamsCSV
	setStaffTeams("TA", "OS", "R")
	w.mustApply()
	return w, setStaffTeams
}

func TestATeamFileRenamesAndMovesByCode(t *testing.T) {
	w, setStaffTeams := worldWithTeamFile(t)
	w.teamsCSV = "key,name,parent\nT,Tokyo,TA\nTA,Office,\nO,Osaka,N\nOA,Admin,O\nOS,Sales,O\nR,R&D,\nN,West,\n"
	w.mustApply("Team Office (TA): moves from Tokyo to Co; renamed from Admin", "Team West (N): created under Co", "Team Tokyo (T): moves from Co to Office", "Team Osaka (O): moves from Co to West")
	w.assertEqual(w.team(w.teamID("Co/West")).ExternalKey+w.team(w.teamID("Co/Office")).ExternalKey, "N")
	setStaffTeams("TA", "OS", "X")
	w.assertPlanFails(`there is no team "X", in teams.csv or in the tenant`)
}

func TestOnlyAListedTeamIsDeletedAndOnlyIfAllInItIsOurs(t *testing.T) {
	w, setStaffTeams := worldWithTeamFile(t)
	w.teamsCSV = "key,name,parent\nT,Tokyo,\nTA,Admin,T\nR,R&D,\n"
	setStaffTeams("TA", "Sales", "R")
	w.assertPlanFails("row 3: the row has the team Sales, which teams.csv no longer lists")

	setStaffTeams("TA", "R")
	w.addTeams("Co/Osaka/Club")
	w.addAccount("room", "Room One", "Co/Osaka/Sales")
	w.editInConsole(w.account("aa"), Edit{Memberships: []MembershipEdit{{Team: w.teamID("Co/Osaka/Admin"), Add: true}}})
	w.assertPlanFails("the team Club", "Room One (room@example.com)", "A Ann (1)")

	w, setStaffTeams = worldWithTeamFile(t)
	w.teamsCSV = "key,name,parent\nT,Tokyo,\nTA,Admin,T\n"
	setStaffTeams("TA", "TA")
	w.mustApply("B Bob (2): team Sales → Co/Tokyo/Admin", "C Cy (3): leaves the post in R&D; has left, and is suspended",
		"Team Co/Osaka/Admin: deleted", "Team Sales: deleted", "Team Osaka: deleted", "Team R&D: deleted")

	w.teamsCSV = ""
	setStaffTeams("Tokyo", "Tokyo")
	w.mustApply("A Ann (1): team Admin → Tokyo", "B Bob (2): team Admin → Tokyo")
	w.assertEqual(fmt.Sprint(w.teamPaths()), "[Co Co/Tokyo Co/Tokyo/Admin]")
}

func TestARenameThatWouldDeleteATeamIsRefused(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.teamsCSV = "name\nTokyo > Admin\nOsaka > Sales\nOsaka > Admin\nR&D\n"
	w.mustApply()
	w.teamsCSV = strings.Replace(w.teamsCSV, "R&D", "Lab", 1)
	setStaffTeams("Tokyo/Admin", "Sales", "Lab")
	w.assertPlanFails(`renamed_teams = { "Co/R&D" = "Co/Lab" }`)
	w.RenamedTeams = map[string]string{"Co/R&D": "Co/Lab"}
	w.mustApply("Team Lab: renamed from R&D")
}

func TestAHiddenParentHidesNewTeamsAndTakesNoVisibleOne(t *testing.T) {
	w, _ := worldWithTeamFile(t)
	w.team(w.teamID("Co/R&D")).IsHidden = true
	w.teamsCSV = sixTeamsCSV + "S,Secret,R\n"
	w.mustApply("Team Secret (S): created under R&D")
	w.assertEqual(fmt.Sprint(w.team(w.teamID("Co/R&D/Secret")).IsHidden), "true")
	w.teamsCSV = strings.Replace(w.teamsCSV, "OS,Sales,O", "OS,Sales,R", 1)
	w.assertPlanFails("cannot move under the hidden team R&D")
}

func TestTeamsAreReorderedOnlyIfTheirOrderIsWrong(t *testing.T) {
	for _, insertsAtDisplayOrder := range []bool{false, true} {
		w, setStaffTeams := worldWithTeams(t)
		w.insertsAtDisplayOrder = insertsAtDisplayOrder
		setStaffTeams("T", "O", "R")
		w.teamsCSV = "key,name,display_order\nT,Tokyo,10\nO,Osaka,20\nR,R&D,30\n"
		w.mustApply("A Ann (1): team Co/Tokyo/Admin → Tokyo", "B Bob (2): team Sales → Osaka")
		w.teamsCSV = "key,name,display_order\nT,Tokyo,30\nO,Osaka,20\nR,R&D,10\n"
		w.mustApply("Team R&D (R): display order 10", "Team Osaka (O): display order 20", "Team Tokyo (T): display order 30")
	}
}

// A "further post" is a membership besides the primary one.
func TestAnAdditionalMembershipIsRemovedOnlyIfItWasGiven(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.editInConsole(w.account("aa"), Edit{Memberships: []MembershipEdit{{Team: w.teamID("Co/Osaka"), Add: true}}})
	setStaffTeams("Tokyo/Admin;R&D,Head;Deputy", "Sales", "R&D")
	w.mustApply("A Ann (1): position (none) → Head; further post in R&D; position in R&D (none) → Deputy")
	setStaffTeams("R&D", "Sales", "R&D")
	w.mustApply("A Ann (1): team Co/Tokyo/Admin → R&D; position cleared (was Deputy)")
	w.assertEqual(fmt.Sprint(len(membershipsInDomain(w.account("aa"), testDomain))), "2")
}

func TestThePresentManagerStaysAmongSeveralHolders(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.ManagerPositions = []string{"Head", "Deputy"}
	setStaffTeams("R&D,Deputy", "Sales", "R&D,Head")
	w.mustApply("A Ann (1): team Co/Tokyo/Admin → R&D; position (none) → Deputy", "C Cy (3): position (none) → Head; manages R&D")
	setStaffTeams("R&D,Head", "Sales", "R&D,Head")
	w.assertPlanWarns("several holders")
	w.mustApply("A Ann (1): position Deputy → Head")
	setStaffTeams("R&D,Head", "Sales", "R&D")
	w.mustApply("A Ann (1): manages R&D", "C Cy (3): position cleared (was Head); no longer manages R&D")
	setStaffTeams("R&D", "Sales,Boss", "R&D")
	w.assertPlanFails(`there is no position "Boss"`, `add "positions" to create_missing`)
	w.CreateMissing = []Subject{SubjectPosition}
	w.assertPlanWarns("leaves teams without a manager", "R&D")
	w.mustApply("Position Boss: created", "A Ann (1): position cleared (was Head); no longer manages R&D", "B Bob (2): position (none) → Boss")
}

func TestARenameThatWouldDeleteATeamOfAdditionalMembershipsIsRefused(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.teamsCSV = "name\nTokyo > Admin\nOsaka > Sales\nOsaka > Admin\nR&D\n"
	setStaffTeams("Tokyo/Admin;R&D", "Sales;R&D", "Sales")
	w.runSteps(w.plan(), noStepFails)
	w.teamsCSV = strings.Replace(w.teamsCSV, "R&D", "Lab", 1)
	setStaffTeams("Tokyo/Admin;Lab", "Sales;Lab", "Sales")
	w.assertPlanFails(`renamed_teams = { "Co/R&D" = "Co/Lab" }`)

	setStaffTeams("Tokyo/Admin;Lab", "Sales", "Sales")
	w.mustApply("Team Lab: created under Co", "A Ann (1): further post in Lab; leaves the post in R&D", "B Bob (2): leaves the post in R&D", "Team R&D: deleted")
}

func TestAListedTeamComesOutOfAParentThatIsDeleted(t *testing.T) {
	for _, tokyo := range []string{"T,Tokyo,\nTA,Admin,T\n", "T,Tokyo,\nTA,Admin,\n"} {
		w, _ := worldWithTeamFile(t)
		w.teamsCSV = "key,name,parent\n" + tokyo + "OS,Sales,\nR,R&D,\nN,North,\n"
		w.mustApply("Team Sales (OS): moves from Osaka to Co", "Team North (N): created under Co", "Team Co/Osaka/Admin: deleted", "Team Osaka: deleted")
	}
}

func TestTheTeamsOnARowsPathAreMatchedToo(t *testing.T) {
	w, _ := worldWithTeams(t)
	var paths []string
	for _, id := range w.plan().Managed.Teams {
		paths = append(paths, w.teamPath(id))
	}
	w.assertEqual(fmt.Sprint(paths), "[Co/Tokyo/Admin Co/R&D Co/Osaka/Sales Co/Tokyo]")
}

func TestASuperAdministratorWhoHasLeftIsTakenOutOfATeamThatIsToGo(t *testing.T) {
	w, setStaffTeams := worldWithTeamFile(t)
	w.account("cc").IsAdministrator = true
	w.editInConsole(w.account("cc"), Edit{Memberships: []MembershipEdit{{Team: w.teamID("Co/Tokyo"), Add: true, IsManager: jsonfield.Set(true)}}})
	w.teamsCSV = strings.Replace(sixTeamsCSV, "R,R&D,\n", "", 1)
	setStaffTeams("TA", "OS")
	w.mustApply("C Cy (3): no longer manages Tokyo; leaves the post in R&D", "Team R&D: deleted")
}

func TestAPathIsFoundWithoutLookingAtEveryTeamOfItsName(t *testing.T) {
	teams := []Team{{ID: "co", Name: "Co"}}
	for i := range 100 {
		shop := ID(fmt.Sprint("Shop ", i))
		teams = append(teams, Team{ID: shop, Name: string(shop), Parent: "co"}, Team{ID: shop + "s", Name: "Sales", Parent: shop}, Team{ID: shop + "e", Name: "East", Parent: shop + "s"})
	}
	tree := newTeamTree(teams)
	found := tree.candidates([]string{"Co", "Shop 7", "Sales", "EAST"})
	if len(found) != 1 || found[0].ID != "Shop 7e" {
		t.Errorf("%d candidates, want only the team itself", len(found))
	}
}

func TestAHandoverConvergesThoughTheServerRefusesToEditTheSuccessor(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.ManagerPositions = []string{"Head"}
	setStaffTeams("R&D", "Sales", "R&D,Head")
	w.runSteps(w.plan(), noStepFails)
	w.account("aa").IsSuspended = true
	setStaffTeams("R&D,Head", "Sales", "R&D")
	w.editInConsole(w.account("cc"), Edit{Memberships: []MembershipEdit{{Team: w.teamID("Co/R&D"), Position: jsonfield.Set[ID]("")}}})
	w.runSteps(w.plan(), func(s *Step) (fails bool) {
		// RememberRefusal is true for a step that the server is expected to refuse. No step creates anything, so no placeholder ID needs resolving.
		return s.RememberRefusal(w.memory, Outcome{Resolve: KeepPlaceholderIDs, Today: w.tenant.Today})
	})
	w.assertEmptyPlan()
}
