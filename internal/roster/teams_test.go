package roster

import (
	"fmt"
	"testing"
)

func mustReadTeams(t *testing.T, file string) []Team {
	t.Helper()
	teams, err := ReadTeams("teams.csv", []byte(file), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return teams.Teams
}

func TestLayoutsOfATeamFile(t *testing.T) {
	keyedByCode, keyedByName := []Team{{Key: "02", Name: "西", Parent: "01", DisplayOrder: 2}, {Key: "01", Name: "営業"}},
		[]Team{{Key: "営業", Name: "営業"}, {Key: "西", Name: "西", Parent: "営業"}}
	for file, want := range map[string][]Team{
		"組織一覧\n部署コード,部署名,親部署コード,表示順\n０２,西,０１,２\n01,営業,-,\n": keyedByCode,
		"부서코드,부서명,상위부서,정렬순서\n02,西,営業,2\n01,営業,,\n01,営業,,\n": keyedByCode,
		"Team,Parent team\n営業,\n西,営業\n":                     keyedByName,
		"第1階層,第2階層,第3階層\n営業,,\n営業,西,\n":                     keyedByName,
		"Level 1,Level 2\n営業,西\n":                           keyedByName,
		"code,1단계,2단계,order\n02,営業,西,2\n01,営業,,\n":          {keyedByCode[1], keyedByCode[0]},
		"階層1,階層2\nA,総務\nB,総務\n": {
			{Key: "A", Name: "A"}, {Key: "A > 総務", Name: "総務", Parent: "A"}, {Key: "B", Name: "B"}, {Key: "B > 総務", Name: "総務", Parent: "B"},
		},
	} {
		assertEqual(t, mustReadTeams(t, file), want)
	}
}

func TestTeamFilesThatAreRefused(t *testing.T) {
	for file, want := range map[string]string{
		"key,name\n":                           "lists no teams",
		"key,parent\na,\n":                     "no column holds the team's name",
		"key,name,parent\na,A,x\n":             `row 2, column C "parent", value "x": the parent of "a" is not`,
		"key,name,parent\nc,C,a\na,A,b\nb,B,a": `loop: "a" → "b" → "a"`,
		"key,name,parent\na,A,a":               `loop: "a" → "a"`,
		"key,name,parent\na,X,\nb,X,\nc,C,X":   "rows 2 and 3 have this name",
		"key,name\na,A\na,B":                   "row 2 has the same key",
		"name,parent\nA,\nB,\nX,A\nX,B":        "row 4 has the same key",
		"key,name\n,A\nb,":                     "a team needs a name",
		"name,order\nA,0":                      "from 1 up",
		"階層1,階層2\nA,\n,B":                      "ancestor in column A",
		"code,階層1,階層2\nb,A,B":                  "no row of its own",
	} {
		_, err := ReadTeams("teams.csv", []byte(file), Options{})
		assertContains(t, fmt.Sprint(err), want)
	}
}
