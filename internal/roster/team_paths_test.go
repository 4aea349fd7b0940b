package roster

import (
	"fmt"
	"strings"
	"testing"
)

// postsOf spells each person's posts as "key=position", with | between posts.
func postsOf(t *testing.T, file string, options Options) (all []string) {
	t.Helper()
	for _, u := range staffOf(t, file, options).Users {
		var posts []string
		for _, m := range u.OrgUnits {
			posts = append(posts, strings.TrimSuffix(m.Key+"="+m.Position, "="))
		}
		all = append(all, strings.Join(posts, "|"))
	}
	return all
}

func TestAPathIsKeyedAsATeamFileKeysIt(t *testing.T) {
	teams := teamsOf(t, "階層1,階層2\n東,経理\n西,経理\n西,物流\n")
	want := []string{teams[1].Key, teams[3].Key, teams[4].Key}
	equal(t, want, []string{"東 > 経理", "西 > 経理", "物流"})
	for _, file := range []string{
		withRows("部署", "東/経理", "西 ＞ 経理", "西->物流"),
		withRows("本部,部,課", "東,経理,", "西,-,経理", "西,物流,物流"),
		withRows("팀,본부", "経理,東", "経理,西", "物流,西"),
		withRows("Division,Department,Team", "東,経理,", "西,経理,", "西,,物流"),
		withRows("第1階層,第2階層", "東,経理", "西,経理", "西,物流"),
		withRows("Org Unit Path", "/東/経理", "/西/経理", "/西/物流"),
	} {
		equal(t, postsOf(t, file, Options{}), want)
		equal(t, staffOf(t, file, Options{}).Details["3"].Posts[0].Path, []string{"西", "物流"})
	}
	equal(t, postsOf(t, withRows("所属1,所属2", "西,物流"), Options{Columns: map[string]string{"所属1": "depth_1", "所属2": "depth_2"}}), []string{"物流"})
	equal(t, postsOf(t, withRows("本部,部,兼務部署", "西,物流,", "東,経理,物流"), Options{}), []string{"物流", "経理|物流"})
}

func TestWhatIsNoPath(t *testing.T) {
	equal(t, postsOf(t, withRows("部署", "UI/UX室", "営業(東/西)", "開発 > Web/App", "＜新＞企画"), Options{}), []string{"UI/UX室", "営業(東/西)", "Web/App", "＜新＞企画"})
	file := withRows("部署", "人事/労務")
	says(t, warnings(staffOf(t, file, Options{})), `"人事/労務" is read as a path`, "org_unit_codes")
	equal(t, postsOf(t, file, Options{Columns: map[string]string{"部署": "org_unit_codes"}}), []string{"人事/労務"})
	equal(t, postsOf(t, withRows("支店,部署", "東,経理", "西,経理"), Options{}), []string{"経理", "経理"})
	equal(t, postsOf(t, withRows("本部,部,所属", "西,物流,倉庫"), Options{}), []string{"倉庫"})
	equal(t, postsOf(t, withRows("Division,Department", "Asia,Legal", "Europe,Legal"), Options{}), []string{"Legal", "Legal"})
	staff := staffOf(t, withRows("部署コード,本部,部", "w1,西,物流"), Options{})
	equal(t, staff.Users[0].OrgUnits, []Membership{{Key: "w1"}})
	equal(t, staff.Details["1"].Posts, []Post{{Code: "w1", Path: []string{"西", "物流"}}})
}

func TestSeveralPostsInOneCell(t *testing.T) {
	for _, cells := range []string{
		"経理部(兼)監査室,課長(兼)主査", "経理部 兼 監査室,課長 兼 主査", "経理部兼監査室,課長兼主査", "経理部、監査室（兼務）,課長、主査（兼務）", "経理部（主）／【兼任】監査室,課長／主査",
		"\"経理部\n（兼）監査室\",\"課長\n（兼）主査\"", "経理部 (겸직) 監査室,課長(겸)主査", "経理部（兼務：監査室）,課長（兼務：主査）", "本社/経理部（兼）本社/監査室,課長;主査", `"経理部, 監査室 (concurrent)",課長;主査`,
	} {
		equal(t, postsOf(t, withRows("部署,役職", cells), Options{}), []string{"経理部=課長|監査室=主査"})
	}
	equal(t, postsOf(t, withRows("部署,役職", "兼六支店,社長兼CEO", "a;b,社長兼CEO", "a（兼）b,課長", "a（兼）b,（兼）主査", "a,部長（兼）室長"), Options{}),
		[]string{"兼六支店=社長兼CEO", "a=社長兼CEO|b", "a=課長|b", "a|b=主査", "a=部長（兼）室長"})
	says(t, errorOf(withRows("部署", "経理部/監査室（兼）"), Options{}), "the slash could separate")
}

func TestSmartHRsNumberedPosts(t *testing.T) {
	equal(t, postsOf(t, withRows("部署1 部署,部署2 部署,部署3 部署,役職1 役職,役職2 役職,役職3 役職", "本社/経理,,監査,課長,,主査"), Options{}), []string{"経理=課長|監査=主査"})
	equal(t, postsOf(t, withRows("部署1 部署,部署1 部署コード,部署2 部署,部署2 部署コード,役職", "経理,k,監査,,課長"), Options{}), []string{"k=課長|監査"})
	equal(t, postsOf(t, withRows("部署1,部署2,役職", "本社/経理,本社/監査,課長"), Options{}), []string{"経理=課長|監査"})
}

func TestPathsInATeamFile(t *testing.T) {
	coded := []Team{{"1", "西", "", 0}, {"2", "物流", "1", 0}, {"3", "倉庫", "2", 0}}
	for _, file := range []string{
		"key,name\n1,西\n2,西/物流\n3,西/物流/倉庫", "부서코드,부서명\n1,西\n2,西＞物流\n3,西＞物流＞倉庫", "code,本部,部,課\n1,西,,\n2,西,物流,\n3,西,物流,倉庫",
		"code,name,parent\n1,西,\n2,西 > 物流,\n3,西 > 物流 > 倉庫,2", "code,name,parent\n1,西,\n2,物流,西\n3,倉庫,西/物流",
	} {
		equal(t, teamsOf(t, file), coded)
	}
	equal(t, teamsOf(t, "本部,部,課\n西,,倉庫"), []Team{{"西", "西", "", 0}, {"倉庫", "倉庫", "西", 0}})
	equal(t, teamsOf(t, "code,name\n1,人事/労務\n2,人事/採用"), []Team{{"1", "人事/労務", "", 0}, {"2", "人事/採用", "", 0}})
	equal(t, teamsOf(t, "code,本部,部署名\n1,西,物流"), []Team{{"1", "物流", "", 0}})
	_, err := ReadTeams("teams.csv", []byte("code,name\n2,西 > 物流"), Options{})
	says(t, fmt.Sprint(err), `the parent "西" has no row`)
}
