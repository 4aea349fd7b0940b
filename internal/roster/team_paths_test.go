package roster

import (
	"fmt"
	"strings"
	"testing"
)

// csvWithRows(headers, rows...) makes a staff file. It gives each row an email and an employee number, "1", "2" and so on, which is its key.

// mustReadMemberships spells each person's memberships as "key=position", with | between them.
func mustReadMemberships(t *testing.T, file string, options Options) (all []string) {
	t.Helper()
	for _, u := range mustReadStaff(t, file, options).Users {
		var memberships []string
		for _, m := range u.OrgUnits {
			memberships = append(memberships, strings.TrimSuffix(m.Key+"="+m.Position, "="))
		}
		all = append(all, strings.Join(memberships, "|"))
	}
	return all
}

func TestAPathIsKeyedAsATeamFileKeysIt(t *testing.T) {
	teams := mustReadTeams(t, "階層1,階層2\n東,経理\n西,経理\n西,物流\n")
	want := []string{teams[1].Key, teams[3].Key, teams[4].Key}
	assertEqual(t, want, []string{"東 > 経理", "西 > 経理", "物流"})
	for _, file := range []string{
		csvWithRows("部署", "東/経理", "西 ＞ 経理", "西->物流"),
		csvWithRows("本部,部,課", "東,経理,", "西,-,経理", "西,物流,物流"),
		csvWithRows("팀,본부", "経理,東", "経理,西", "物流,西"),
		csvWithRows("Division,Department,Team", "東,経理,", "西,経理,", "西,,物流"),
		csvWithRows("第1階層,第2階層", "東,経理", "西,経理", "西,物流"),
		csvWithRows("Org Unit Path", "/東/経理", "/西/経理", "/西/物流"),
	} {
		assertEqual(t, mustReadMemberships(t, file, Options{}), want)
		assertEqual(t, mustReadStaff(t, file, Options{}).Details["3"].MembershipSources[0].Path, []string{"西", "物流"})
	}
	assertEqual(t, mustReadMemberships(t, csvWithRows("所属1,所属2", "西,物流"), Options{Columns: map[string]string{"所属1": "depth_1", "所属2": "depth_2"}}), []string{"物流"})
	assertEqual(t, mustReadMemberships(t, csvWithRows("本部,部,兼務部署", "西,物流,", "東,経理,物流"), Options{}), []string{"物流", "経理|物流"})
}

func TestWhatIsNoPath(t *testing.T) {
	assertEqual(t, mustReadMemberships(t, csvWithRows("部署", "UI/UX室", "営業(東/西)", "開発 > Web/App", "＜新＞企画"), Options{}), []string{"UI/UX室", "営業(東/西)", "Web/App", "＜新＞企画"})
	file := csvWithRows("部署", "人事/労務")
	assertContains(t, warningText(mustReadStaff(t, file, Options{})), `"人事/労務" is read as a path`, "org_unit_codes")
	assertEqual(t, mustReadMemberships(t, file, Options{Columns: map[string]string{"部署": "org_unit_codes"}}), []string{"人事/労務"})
	assertEqual(t, mustReadMemberships(t, csvWithRows("支店,部署", "東,経理", "西,経理"), Options{}), []string{"経理", "経理"})
	assertEqual(t, mustReadMemberships(t, csvWithRows("本部,部,所属", "西,物流,倉庫"), Options{}), []string{"倉庫"})
	assertEqual(t, mustReadMemberships(t, csvWithRows("Division,Department", "Asia,Legal", "Europe,Legal"), Options{}), []string{"Legal", "Legal"})
	staff := mustReadStaff(t, csvWithRows("部署コード,本部,部", "w1,西,物流"), Options{})
	assertEqual(t, staff.Users[0].OrgUnits, []Membership{{Key: "w1"}})
	assertEqual(t, staff.Details["1"].MembershipSources, []MembershipSource{{Code: "w1", Path: []string{"西", "物流"}}})
}

func TestSeveralMembershipsInOneCell(t *testing.T) {
	for _, cells := range []string{
		"経理部(兼)監査室,課長(兼)主査", "経理部 兼 監査室,課長 兼 主査", "経理部兼監査室,課長兼主査", "経理部、監査室（兼務）,課長、主査（兼務）", "経理部（主）／【兼任】監査室,課長／主査",
		"\"経理部\n（兼）監査室\",\"課長\n（兼）主査\"", "経理部 (겸직) 監査室,課長(겸)主査", "経理部（兼務：監査室）,課長（兼務：主査）", "本社/経理部（兼）本社/監査室,課長;主査", `"経理部, 監査室 (concurrent)",課長;主査`,
	} {
		assertEqual(t, mustReadMemberships(t, csvWithRows("部署,役職", cells), Options{}), []string{"経理部=課長|監査室=主査"})
	}
	assertEqual(t, mustReadMemberships(t, csvWithRows("部署,役職", "兼六支店,社長兼CEO", "a;b,社長兼CEO", "a（兼）b,課長", "a（兼）b,（兼）主査", "a,部長（兼）室長"), Options{}),
		[]string{"兼六支店=社長兼CEO", "a=社長兼CEO|b", "a=課長|b", "a|b=主査", "a=部長（兼）室長"})
	assertContains(t, staffErrorText(csvWithRows("部署", "経理部/監査室（兼）"), Options{}), "the slash could separate")
}

// SmartHR is an HR system whose export numbers a person's memberships.
func TestSmartHRsNumberedMemberships(t *testing.T) {
	assertEqual(t, mustReadMemberships(t, csvWithRows("部署1 部署,部署2 部署,部署3 部署,役職1 役職,役職2 役職,役職3 役職", "本社/経理,,監査,課長,,主査"), Options{}), []string{"経理=課長|監査=主査"})
	assertEqual(t, mustReadMemberships(t, csvWithRows("部署1 部署,部署1 部署コード,部署2 部署,部署2 部署コード,役職", "経理,k,監査,,課長"), Options{}), []string{"k=課長|監査"})
	assertEqual(t, mustReadMemberships(t, csvWithRows("部署1,部署2,役職", "本社/経理,本社/監査,課長"), Options{}), []string{"経理=課長|監査"})
}

func TestPathsInATeamFile(t *testing.T) {
	keyedByCode := []Team{{Key: "1", Name: "西"}, {Key: "2", Name: "物流", Parent: "1"}, {Key: "3", Name: "倉庫", Parent: "2"}}
	for _, file := range []string{
		"key,name\n1,西\n2,西/物流\n3,西/物流/倉庫", "부서코드,부서명\n1,西\n2,西＞物流\n3,西＞物流＞倉庫", "code,本部,部,課\n1,西,,\n2,西,物流,\n3,西,物流,倉庫",
		"code,name,parent\n1,西,\n2,西 > 物流,\n3,西 > 物流 > 倉庫,2", "code,name,parent\n1,西,\n2,物流,西\n3,倉庫,西/物流",
	} {
		assertEqual(t, mustReadTeams(t, file), keyedByCode)
	}
	assertEqual(t, mustReadTeams(t, "本部,部,課\n西,,倉庫"), []Team{{Key: "西", Name: "西"}, {Key: "倉庫", Name: "倉庫", Parent: "西"}})
	assertEqual(t, mustReadTeams(t, "code,name\n1,人事/労務\n2,人事/採用"), []Team{{Key: "1", Name: "人事/労務"}, {Key: "2", Name: "人事/採用"}})
	assertEqual(t, mustReadTeams(t, "code,本部,部署名\n1,西,物流"), []Team{{Key: "1", Name: "物流"}})
	_, err := ReadTeams("teams.csv", []byte("code,name\n2,西 > 物流"), Options{})
	assertContains(t, fmt.Sprint(err), `the parent "西" has no row`)
}
