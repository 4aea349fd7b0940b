package reconcile

import (
	"fmt"
	"testing"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

const staffHeader = "employee_number,full_name,email,private_email,status\n"

// worldWithYamadaAndSato returns a world (a fake tenant, with a directory's input and settings) in which a first apply has matched employees 1 and 2.
// The arguments of mustApply are the lines that the plan must have.
func worldWithYamadaAndSato(t *testing.T) *world {
	w := newWorld(t)
	w.addAccount("yamada", "山田 太郎")
	w.addAccount("sato", "佐藤 花子")
	w.staffCSV = staffHeader + "1,山田 太郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n"
	w.mustApply("山田 太郎 (1): employee number (none) → 1", "佐藤 花子 (2): employee number (none) → 2")
	return w
}

func TestAnAccountNeverPassesToAnotherPerson(t *testing.T) {
	for name, test := range map[string]struct{ rows, wantProblem string }{
		"by login alone":        {"3,山田 次郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n", "only the login matches"},
		"with a new login":      {"1,鈴木 次郎,suzuki,,在籍\n2,佐藤 花子,sato,,在籍\n", "so does the login"},
		"by swapped logins":     {"1,山田 太郎,sato,,在籍\n2,佐藤 花子,yamada,,在籍\n", "which is that of staff.csv, row 3"},
		"by a login given up":   {"1,山田 太郎,sato,,在籍\n2,佐藤 花子,hanako,,在籍\n", "matched to two accounts"},
		"by two rows":           {"1,山田 太郎,taro,,在籍\n3,山田 太郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n", "and so is 山田 太郎 (1) in staff.csv, row 2"},
		"by an unsplit name":    {"3,山田次郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n", "only the login matches"},
		"from a leaver's login": {"1,山田 太郎,yamada,,退職\n3,山田 次郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n", "only the login matches"},
	} {
		t.Run(name, func(t *testing.T) {
			w := worldWithYamadaAndSato(t)
			w.staffCSV = staffHeader + test.rows
			w.assertPlanFails(test.wantProblem)
		})
	}
}

func TestALeaversNumberGivesTheirAccountToNobodyElse(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.staffCSV = staffHeader + "2,佐藤 花子,sato,,在籍\n"
	w.mustApply("山田 太郎 (1): has left, and is suspended")
	w.staffCSV += "1,山田 次郎,yamada,,在籍\n"
	w.assertPlanFails("the account is a leaver's", `add "1" to confirmed_matches`)
	w.ConfirmedMatches = []string{"1"}
	w.mustApply("山田 次郎 (1): returns, and their account is reopened; first name 太郎 → 次郎")
}

func TestSpellingsOfANameAreOnePerson(t *testing.T) {
	w := newWorld(t)
	w.addAccount("aa", "山田太郎")
	w.addAccount("bb", "Smith ＪＯＨＮ")
	w.addAccount("cc", "佐藤 花子")
	w.addAccount("dd", "\ufa19田 一郎")
	w.MaxMassChanges = 0 // The plan fails if even one respelling counts as a change of name.
	w.staffCSV = "full_name,email\n山田 太郎,aa\nJohn Smith,bb\n佐藤花子,cc\n\u795e田 一郎,dd\n"
	w.mustApply("山田 太郎 (aa@example.com): last name 山田太郎 → 山田; first name (none) → 太郎", "Smith John (bb@example.com): first name ＪＯＨＮ → John")
}

func TestARenumberedEmployeeNeedsNothing(t *testing.T) {
	w := newWorld(t)
	w.addAccount("yamada", "山田 太郎")
	w.staffCSV = "key,full_name,email\n1,山田 太郎,yamada\n"
	w.mustApply()
	w.staffCSV = "key,full_name,email\n9,山田 太郎,yamada\n"
	w.mustApply("山田 太郎 (9): matched to the account yamada@example.com (nothing is sent)")
}

func TestALeaversRowDoesNotClaimTheAccountOfWhoeverHasTheirAddress(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.addAccount("ito", "伊藤 次郎")
	w.addAccount("kato", "加藤 太郎").EmployeeNumber.Value = "77"
	w.staffCSV += "8,伊藤 一郎,ito,,退職\n9,加藤 太郎,kato,,退職\n7,佐藤 花子,sato,,退職\n"
	w.assertPlanWarns("伊藤 一郎 (8) finds 伊藤 次郎", "加藤 太郎 (9) finds", "2 in all: ito@example.com, kato@example.com")
	w.mustApply("The input: agrees with the tenant, which is remembered (nothing is sent)")
}

func TestAnAddressAsKeyPassesToANamesakeOnceItIsFreed(t *testing.T) {
	w := newWorld(t)
	w.addAccount("yamada", "山田 太郎")
	w.addAccount("sato", "佐藤 花子")
	const header = "full_name,email,private_email\n佐藤 花子,sato,\n"
	w.staffCSV = header + "山田 太郎,yamada,\n"
	w.mustApply()
	w.staffCSV = header + "山田 次郎,yamada,j@example.net\n"
	w.assertPlanFails("only the login matches")
	w.staffCSV = header
	w.mustApply("山田 太郎 (yamada@example.com): has left, and is suspended")
	w.setInConsole("yamada", fieldEmail, "old@example.com")
	w.staffCSV = header + "山田 次郎,yamada,j@example.net\n"
	w.mustApply("山田 次郎 (yamada@example.com): joins as yamada@example.com")
	w.assertEqual(fmt.Sprint(w.account("old").IsSuspended), "true")
}

func TestIgnoredAccountsAreNeitherReportedNorWrittenTo(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.addAccount("room-1", "Room One")
	w.addAccount("guest", "Guest One")
	w.IgnoreMembers, w.UnmatchedPolicy = []string{"ROOM-*@example.com", "yamada@*"}, UnmatchedFail
	w.staffCSV = staffHeader + "2,佐藤 花子,sato,,在籍\n3,Room Two,room-2,,在籍\n"
	w.assertPlanFails("no row matches 1 open accounts: guest@example.com")
	w.UnmatchedPolicy = UnmatchedIgnore
	result := w.mustApply()
	w.assertEqual(fmt.Sprint(result.UnmatchedLogins, result.Warnings), "[guest@example.com] []")
}

func TestMassChangesAreRefused(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.MaxMassChanges = 1
	w.staffCSV = staffHeader + "1,佐藤 花子,yamada,,在籍\n2,山田 太郎,sato,,在籍\n"
	w.assertPlanFails("changes the name or login of 2 members")
	w.staffCSV = staffHeader + "1,山田 太郎,yamada,y@example.net,在籍\n2,佐藤 花子,sato,s@example.net,在籍\n"
	w.mustApply("山田 太郎 (1): private address changed", "佐藤 花子 (2): private address changed")
	w.staffCSV = staffHeader + "1,山田 太郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n"
	w.assertPlanFails("clears the private address (private_email) of 2 members")
}

func TestADerivedExternalKeyReplacesNone(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.account("sato").ExternalKey = jsonfield.Set[jsonfield.Text]("sso")
	w.ExternalKeyFrom = "key"
	w.mustApply("山田 太郎 (1): external key (none) → 1")
	w.ExternalKeyFrom = ""
	w.mustApply()
}

func TestANewMemberNeedsAWayToLogIn(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.staffCSV += "3,鈴木 一郎,suzuki,,在籍\n"
	w.assertPlanFails("staff.csv, row 4: 鈴木 一郎 (3) has no account, and no private address")
	w.ExternalKeyFrom = "key"
	w.assertPlanWarns("That is right with SSO")
	w.account("sato").IsPending = true
	w.assertPlanFails("no private address")
	w.ExternalKeyFrom, w.HasPassword = "", func(key string) bool { return key == "3" }
	w.assertEqual(fmt.Sprint(w.mustApply("鈴木 一郎 (3): joins as suzuki@example.com").Warnings), "[]")
}

func TestALeaversUnsplitNameDoesNotClaimAnAccountByItsEnding(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.addAccount("ito", "伊藤 太郎")
	w.addAccount("kato", "加藤 愛")
	w.staffCSV += "8,伊藤健太郎,ito,,退職\n9,鈴木愛,kato,,退職\n"
	w.assertPlanWarns("伊藤健太郎 (8) finds 伊藤 太郎")
	w.mustApply("加藤 愛 (9): has left, and is suspended")
}

func TestAnEmptiedColumnOfAdditionalMembershipsIsAMassChange(t *testing.T) {
	w, _ := worldWithTeams(t)
	staff := func(additionalTeam string) string {
		return "key,last_name,first_name,email,org_units,兼務部署\n1,A,Ann,aa,Tokyo/Admin," + additionalTeam + "\n2,B,Bob,bb,Sales," + additionalTeam + "\n"
	}
	w.staffCSV, w.MaxMassChanges = staff("R&D"), 1
	w.runSteps(w.plan(), noStepFails)
	w.staffCSV = staff("Tokyo")
	w.mustApply("A Ann (1): further post in Tokyo; leaves the post in R&D", "B Bob (2): further post in Tokyo; leaves the post in R&D")
	w.staffCSV = staff("")
	w.assertPlanFails("clears the further posts (further_posts) of 2 members")
}
