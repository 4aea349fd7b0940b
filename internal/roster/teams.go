package roster

import (
	"cmp"
	"errors"
	"math"
	"strconv"
)

const fieldParentName = "parent_name"

// teamVocabulary has the known headers of team files, separated by spaces. ~ marks one that can mean something else.
// A depth is a column for one level of the tree, and combinations joins each word of one list to each of the other.
var teamVocabulary = vocabulary{
	subject: "teams", example: "key, name and parent",
	isRightSheet: func(headers row, has map[string]bool) bool {
		// A staff sheet has a column of team names too, so a sheet with addresses and employee numbers needs more evidence.
		staff := userVocabulary.fieldsOf(headers)
		return (has[depthField(1)] || has[fieldName] || has[fieldTeamLevel]) && (has[fieldParent] || has[fieldParentName] || !staff[fieldEmail] && !staff[fieldNumber] || len(staff) <= len(has))
	},
}.withHeaders(withDepths(depthHeaders+numberedTeamHeaders, map[string]string{
	fieldKey:        combinations(teamWords, codeWords) + "コード 코드 code ~externalkey ~外部キー ~외부키 ~ID",
	fieldName:       combinations(teamWords, nameWords) + combinations("~", teamWords) + "名称 名前 이름 명칭",
	fieldParent:     combinations(parentWords, combinations(teamWords, codeWords)+codeWords+" externalkey"),
	fieldParentName: combinations(parentWords, combinations(teamWords, nameWords)+teamWords+" "+nameWords) + "親 上位 상위",
	fieldOrder:      "表示順 表示順序 表示順位 並び順序 並順 정렬순번 並び順 順序 順番 ソート順 정렬순서 표시순서 노출순서 순서 정렬 order sortorder sort sequence",
}))

const parentWords = "親 上位 상위 부모 parent"

// ReadTeams reads a team file. name is used in messages. The error has a line for each problem. With an error, the result has only Warnings.
func ReadTeams(name string, data []byte, options Options) (Teams, error) {
	r := &report{file: name}
	var teams Teams
	if t := readTable(data, options, teamVocabulary, r); t != nil {
		teams = (&teamReader{table: t, byKey: map[string]*teamRow{}}).teams()
	}
	warnings, err := r.result()
	if err != nil {
		teams = Teams{}
	}
	teams.Warnings = warnings
	return teams, err
}

// teamRow is a team, its row, and the cell that names its parent.
type teamRow struct {
	Team
	row      row
	parentAt location
}

type teamReader struct {
	*table
	key      *column
	teamRows []*teamRow
	byKey    map[string]*teamRow
	// pathRoots has the top-level names that mark a cell as a path: "Sales/East" is split at its slash only if Sales is among them.
	pathRoots map[string]bool
}

func (t *teamReader) teams() Teams {
	t.resolveTeamFileLevels()
	t.assign()
	t.key = t.keyColumn(fieldKey)
	// `key_column` has chosen another column, so the one with a header of codes goes unused.
	if t.key != t.used[fieldKey] {
		delete(t.used, fieldKey)
	}
	depths := t.preferParentsOrDepths()
	if depths == nil && !t.has(fieldName) {
		t.fail(location{row: t.header.number}, "no column holds the team's name. In `columns`, map a header to \"name\"%s", t.headers())
		return Teams{}
	}
	t.warnOfUnused(t.key)
	t.checkConfiguredHeaders()
	t.warnOfFallback(fieldParent, fieldParentName)
	if t.key == nil && t.options.KeyColumn != "" {
		return Teams{}
	}
	t.findRecords(t.key)
	for _, r := range t.records {
		t.warnOfFormatting(r)
	}
	hasPaths := depths != nil || !t.has(fieldParent, fieldParentName) && t.findPathsInNames()
	if !hasPaths && t.has(fieldOrder) && !t.has(fieldParent, fieldParentName) {
		t.warn(location{column: t.used[fieldOrder]}, "no column gives the parent, so this is an order at the top level, where every team then goes. In `columns`, map a header to %q, or this one to %q", fieldParent, ignored)
	}
	if t.key == nil {
		t.warn(location{}, "teams are keyed by their name, so a new name is a new team. Add a column of codes, or set `key_column`")
	} else {
		t.warnOfLostZeros(t.key)
		t.checkThousands(t.key)
	}
	if hasPaths {
		t.readPaths(depths)
	} else {
		for _, r := range t.records {
			t.readTeam(r)
		}
		t.resolveParents()
	}
	teams := Teams{Teams: make([]Team, len(t.teamRows)), Rows: make(map[string]int, len(t.teamRows))}
	for i, u := range t.teamRows {
		teams.Teams[i], teams.Rows[u.Key] = u.Team, u.row.number
	}
	return teams
}

func (t *teamReader) readTeam(r row) {
	names := t.used[fieldName]
	u := &teamRow{row: r, Team: Team{Name: t.required(r, names, chain(label, oneLine), "name"), DisplayOrder: t.order(r)}}
	t.warnOfNFC(r, names)
	if c := t.firstFilled(r, fieldParent, fieldParentName); c != nil {
		u.Parent, _ = t.read(r, c, asWritten)
		u.parentAt = t.at(r, c)
	}
	// A name such as "Sales > East" is a path, unless the user has confirmed the column in `columns`.
	if path := SplitPath(u.Name); hasArrow(u.Name) && len(path) > 1 && !names.isConfirmed {
		if u.Name = path[len(path)-1]; u.Parent == "" {
			u.Parent, u.parentAt = JoinPath(path[:len(path)-1]), t.at(r, names)
		}
	}
	if u.Key = u.Name; t.key != nil && t.key != names {
		u.Key = t.required(r, t.key, keyParser(t.key), "key")
	}
	t.add(u, cmp.Or(t.key, names))
}

// required reads a cell that must not be empty. what names it in the error.
func (t *teamReader) required(r row, c *column, parse parser, what string) string {
	value, ok := t.read(r, c, parse)
	if ok && value == "" {
		t.fail(t.at(r, c), "the cell is empty, and a team needs a %s", what)
	}
	return value
}

func (t *teamReader) order(r row) int {
	return number(t.field(r, fieldOrder, func(text string) (string, error) {
		n, err := strconv.ParseFloat(toHalfWidth(text), 64)
		if err != nil || n != math.Trunc(n) || n < 1 || n > math.MaxInt32 {
			return "", errors.New("the display order is not a whole number from 1 up")
		}
		return strconv.Itoa(int(n)), nil
	}))
}

// add records a team. A second row with the same key must repeat the first exactly. keys is the column to blame if it does not.
func (t *teamReader) add(u *teamRow, keys *column) {
	switch earlier := t.byKey[u.Key]; {
	case u.Key == "":
	case earlier == nil:
		t.byKey[u.Key] = u
		t.teamRows = append(t.teamRows, u)
	case earlier.Team != u.Team:
		t.fail(t.at(u.row, keys), "row %d has the same key, with another name, parent or order. Give each team a code of its own", earlier.row.number)
	}
}
