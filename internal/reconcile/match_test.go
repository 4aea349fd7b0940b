package reconcile

import (
	"fmt"
	"testing"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

const people = "employee_number,full_name,email,private_email,status\n"

// twoPeople returns a world after its first day.
func twoPeople(t *testing.T) *world {
	w := newWorld(t)
	w.addAccount("yamada", "山田 太郎")
	w.addAccount("sato", "佐藤 花子")
	w.staff = people + "1,山田 太郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n"
	w.apply("山田 太郎 (1): employee number (none) → 1", "佐藤 花子 (2): employee number (none) → 2")
	return w
}

func TestAnAccountNeverPassesToAnotherPerson(t *testing.T) {
	for name, test := range map[string]struct{ rows, says string }{
		"by login alone":        {"3,山田 次郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n", "only the login matches"},
		"with a new login":      {"1,鈴木 次郎,suzuki,,在籍\n2,佐藤 花子,sato,,在籍\n", "so does the login"},
		"by swapped logins":     {"1,山田 太郎,sato,,在籍\n2,佐藤 花子,yamada,,在籍\n", "which is that of staff.csv, row 3"},
		"by a login given up":   {"1,山田 太郎,sato,,在籍\n2,佐藤 花子,hanako,,在籍\n", "matched to two accounts"},
		"by two rows":           {"1,山田 太郎,taro,,在籍\n3,山田 太郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n", "and so is 山田 太郎 (1) in staff.csv, row 2"},
		"by an unsplit name":    {"3,山田次郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n", "only the login matches"},
		"from a leaver's login": {"1,山田 太郎,yamada,,退職\n3,山田 次郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n", "only the login matches"},
	} {
		t.Run(name, func(t *testing.T) {
			w := twoPeople(t)
			w.staff = people + test.rows
			w.refuses(test.says)
		})
	}
}

func TestALeaversNumberGivesTheirAccountToNobodyElse(t *testing.T) {
	w := twoPeople(t)
	w.staff = people + "2,佐藤 花子,sato,,在籍\n"
	w.apply("山田 太郎 (1): has left, and is suspended")
	w.staff += "1,山田 次郎,yamada,,在籍\n"
	w.refuses("the account is a leaver's", `add "1" to confirmed_matches`)
	w.ConfirmedMatches = []string{"1"}
	w.apply("山田 次郎 (1): returns, and their account is reopened; first name 太郎 → 次郎")
}

func TestSpellingsOfANameAreOnePerson(t *testing.T) {
	w := newWorld(t)
	w.addAccount("aa", "山田太郎")
	w.addAccount("bb", "Smith ＪＯＨＮ")
	w.addAccount("cc", "佐藤 花子")
	w.addAccount("dd", "\ufa19田 一郎")
	w.MaxMassChanges = 0
	w.staff = "full_name,email\n山田 太郎,aa\nJohn Smith,bb\n佐藤花子,cc\n\u795e田 一郎,dd\n"
	w.apply("山田 太郎 (aa@example.com): last name 山田太郎 → 山田; first name (none) → 太郎", "Smith John (bb@example.com): first name ＪＯＨＮ → John")
}

func TestARenumberedEmployeeNeedsNothing(t *testing.T) {
	w := newWorld(t)
	w.addAccount("yamada", "山田 太郎")
	w.staff = "key,full_name,email\n1,山田 太郎,yamada\n"
	w.apply()
	w.staff = "key,full_name,email\n9,山田 太郎,yamada\n"
	w.apply("山田 太郎 (9): matched to the account yamada@example.com (nothing is sent)")
}

func TestALeaversRowDoesNotClaimTheAccountOfWhoeverHasTheirAddress(t *testing.T) {
	w := twoPeople(t)
	w.addAccount("ito", "伊藤 次郎")
	w.addAccount("kato", "加藤 太郎").EmployeeNumber.Value = "77"
	w.staff += "8,伊藤 一郎,ito,,退職\n9,加藤 太郎,kato,,退職\n7,佐藤 花子,sato,,退職\n"
	w.warns("伊藤 一郎 (8) finds 伊藤 次郎", "加藤 太郎 (9) finds", "2 in all: ito@example.com, kato@example.com")
	w.apply("The input: agrees with the tenant, which is remembered (nothing is sent)")
}

func TestAnAddressAsKeyPassesToANamesakeOnceItIsFreed(t *testing.T) {
	w := newWorld(t)
	w.addAccount("yamada", "山田 太郎")
	w.addAccount("sato", "佐藤 花子")
	const header = "full_name,email,private_email\n佐藤 花子,sato,\n"
	w.staff = header + "山田 太郎,yamada,\n"
	w.apply()
	w.staff = header + "山田 次郎,yamada,j@example.net\n"
	w.refuses("only the login matches")
	w.staff = header
	w.apply("山田 太郎 (yamada@example.com): has left, and is suspended")
	w.set("yamada", fieldEmail, "old@example.com")
	w.staff = header + "山田 次郎,yamada,j@example.net\n"
	w.apply("山田 次郎 (yamada@example.com): joins as yamada@example.com")
	w.equal(fmt.Sprint(w.account("old").IsSuspended), "true")
}

func TestIgnoredAccountsAreNeitherReportedNorWrittenTo(t *testing.T) {
	w := twoPeople(t)
	w.addAccount("room-1", "Room One")
	w.addAccount("guest", "Guest One")
	w.IgnoreMembers, w.Unmatched = []string{"ROOM-*@example.com", "yamada@*"}, UnmatchedFail
	w.staff = people + "2,佐藤 花子,sato,,在籍\n3,Room Two,room-2,,在籍\n"
	w.refuses("no row matches 1 open accounts: guest@example.com")
	w.Unmatched = UnmatchedIgnore
	result := w.apply()
	w.equal(fmt.Sprint(result.Unmatched, result.Warnings), "[guest@example.com] []")
}

func TestMassChangesAreRefused(t *testing.T) {
	w := twoPeople(t)
	w.MaxMassChanges = 1
	w.staff = people + "1,佐藤 花子,yamada,,在籍\n2,山田 太郎,sato,,在籍\n"
	w.refuses("changes the name or login of 2 members")
	w.staff = people + "1,山田 太郎,yamada,y@example.net,在籍\n2,佐藤 花子,sato,s@example.net,在籍\n"
	w.apply("山田 太郎 (1): private address changed", "佐藤 花子 (2): private address changed")
	w.staff = people + "1,山田 太郎,yamada,,在籍\n2,佐藤 花子,sato,,在籍\n"
	w.refuses("clears the private address (private_email) of 2 members")
}

func TestADerivedExternalKeyReplacesNone(t *testing.T) {
	w := twoPeople(t)
	w.account("sato").ExternalKey = jsonfield.Set[jsonfield.Text]("sso")
	w.ExternalKeyFrom = "key"
	w.apply("山田 太郎 (1): external key (none) → 1")
	w.ExternalKeyFrom = ""
	w.apply()
}

func TestANewMemberNeedsAWayToLogIn(t *testing.T) {
	w := twoPeople(t)
	w.staff += "3,鈴木 一郎,suzuki,,在籍\n"
	w.refuses("staff.csv, row 4: 鈴木 一郎 (3) has no account, and no private address")
	w.ExternalKeyFrom = "key"
	w.warns("That is right with SSO")
	w.account("sato").IsPending = true
	w.refuses("no private address")
	w.ExternalKeyFrom, w.HasPassword = "", func(key string) bool { return key == "3" }
	w.equal(fmt.Sprint(w.apply("鈴木 一郎 (3): joins as suzuki@example.com").Warnings), "[]")
}

func TestALeaversUnsplitNameDoesNotClaimAnAccountByItsEnding(t *testing.T) {
	w := twoPeople(t)
	w.addAccount("ito", "伊藤 太郎")
	w.addAccount("kato", "加藤 愛")
	w.staff += "8,伊藤健太郎,ito,,退職\n9,鈴木愛,kato,,退職\n"
	w.warns("伊藤健太郎 (8) finds 伊藤 太郎")
	w.apply("加藤 愛 (9): has left, and is suspended")
}

func TestAnEmptiedColumnOfFurtherPostsIsAMassChange(t *testing.T) {
	w, _ := withTeams(t)
	staff := func(further string) string {
		return "key,last_name,first_name,email,org_units,兼務部署\n1,A,Ann,aa,Tokyo/Admin," + further + "\n2,B,Bob,bb,Sales," + further + "\n"
	}
	w.staff, w.MaxMassChanges = staff("R&D"), 1
	w.run(w.plan(), never)
	w.staff = staff("Tokyo")
	w.apply("A Ann (1): further post in Tokyo; leaves the post in R&D", "B Bob (2): further post in Tokyo; leaves the post in R&D")
	w.staff = staff("")
	w.refuses("clears the further posts (further_posts) of 2 members")
}
