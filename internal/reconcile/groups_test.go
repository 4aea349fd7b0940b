package reconcile

import (
	"fmt"
	"strings"
	"testing"
)

// w models a tenant with A Ann, B Bob and C Cy (staff keys 1 to 3, logins aa, bb and cc). setStaffTeams writes their staff file, with one row for
// each team given. mustApply takes the lines that the plan must have. A Group with HasLists is one whose members and administrators have been read.

func TestAGroupFollowsItsRuleAndKeepsWhatOthersAdded(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.tenant.Groups = []Group{{ID: "g", Name: "WEST", HasLists: true, Members: []ID{w.account("cc").ID}, Administrators: []ID{w.account("cc").ID}}}
	w.Groups = map[string]GroupRule{"west": {Name: "West", Administrators: []string{"1"}, Where: map[string][]string{conditionTeam: {"Osaka"}}}}
	w.mustApply("Group West (west): renamed from WEST; adds administrators (1): A Ann (1); adds members (1): B Bob (2)")
	setStaffTeams("Osaka/Admin", "Tokyo", "R&D")
	w.mustApply("A Ann (1): team Co/Tokyo/Admin → Co/Osaka/Admin", "B Bob (2): team Sales → Tokyo", "Group West (west): adds members (1): A Ann (1); removes members (1): B Bob (2)")
	w.assertEqual(fmt.Sprint(len(w.tenant.Groups[0].Members), len(w.tenant.Groups[0].Administrators)), "2 2")
	w.Groups = nil
	w.mustApply("Group west: forgotten (nothing is sent)")
}

func TestAGroupKeepsItsLastAdministratorAfterTheyLeave(t *testing.T) {
	w, setStaffTeams := worldWithTeams(t)
	w.Groups = map[string]GroupRule{"all": {Name: "All", Administrators: []string{"3"}, Where: map[string][]string{}}}
	w.mustApply("Group All (all): created; adds administrators (1): C Cy (3); adds members (3): A Ann (1), B Bob (2), C Cy (3)")
	setStaffTeams("Tokyo/Admin", "Sales")
	w.mustApply("C Cy (3): has left, and is suspended", "Group All (all): removes members (1): C Cy (3)")
	w.assertPlanWarns("All keeps C Cy (3)")
	w.Groups = map[string]GroupRule{"all": {Name: "All", Administrators: []string{"1"}, ExtraMembers: []string{"2"}}}
	w.mustApply("Group All (all): adds administrators (1): A Ann (1); removes administrators (1): C Cy (3); removes members (1): A Ann (1)")
}

func TestARuleThatNamesNothingIsRefused(t *testing.T) {
	w, _ := worldWithTeams(t)
	w.Groups = map[string]GroupRule{
		"a": {Name: "A", Administrators: []string{"9"}, Where: map[string][]string{conditionTeam: {"Nowhere"}, fieldLevel: {"Junior"}}},
		"b": {Name: "a", Administrators: []string{"1"}},
	}
	w.assertPlanFails(`nobody in staff.csv has the key "9"`, `there is no team "Nowhere"`, `there is no level "Junior"`, "needs an administrator", `groups["b"]: it is the same group as "a"`)
}

func TestAGroupLosesNobodyForAValueThatTheTenantHides(t *testing.T) {
	w, _ := worldWithTeams(t)
	const staff = "key,last_name,first_name,email,org_units,position,location\n1,A,Ann,aa,Tokyo/Admin,Head,Kobe\n2,B,Bob,bb,Sales,Head,Nara\n"
	w.staffCSV = staff
	w.Groups = map[string]GroupRule{"g": {Name: "G", Administrators: []string{"1"}, Where: map[string][]string{fieldLocation: {"Kobe"}, fieldPosition: {"Head"}}}}
	w.runSteps(w.plan(), noStepFails)
	for _, login := range []string{"aa", "bb"} {
		w.account(login).Location, w.account(login).Organizations.Value[0].OrgUnits.Value[0].PositionID = textValue{}, textValue{}
	}
	w.mustApply()

	// The row's cell stands in for the hidden value. Without that column, those who were selected stay.
	w.Groups["g"].Where[fieldLocation] = []string{"Nara"}
	w.mustApply("Group G (g): adds members (1): B Bob (2); removes members (1): A Ann (1)")
	w.staffCSV = strings.NewReplacer(",location", "", ",Kobe", "", ",Nara", "").Replace(staff)
	w.mustApply("The input: no longer has the column location, whose values stay")
}

func TestWhatARuleLooksAtIsReadWithoutAColumnForIt(t *testing.T) {
	in := Input{Staff: Staff{Columns: []string{fieldEmail}}}
	in.ExternalKeyFrom, in.Groups = "key", map[string]GroupRule{"g": {Where: map[string][]string{conditionTeam: nil, fieldPosition: nil, fieldLocation: nil}}}
	newWorld(t).assertEqual(fmt.Sprint(in.ColumnsNeeded()), "[email external_key location org_units]")
}

func TestTwoRulesForAnExistingGroupAreRefusedWithTheFirstRulesKey(t *testing.T) {
	w, _ := worldWithTeams(t)
	w.tenant.Groups = []Group{{ID: "g", Name: "Sales", HasLists: true}}
	w.Groups = map[string]GroupRule{"first": {Name: "Sales", Administrators: []string{"1"}}, "second": {Name: "SALES", Administrators: []string{"1"}}}
	w.assertPlanFails(`groups["second"]: it is the same group as "first".`)
}
