package roster

import (
	"cmp"
	"errors"
	"math"
	"strconv"
)

const fieldParentName = "parent_name"

var teamVocabulary = vocabulary{
	subject: "teams", example: "key, name and parent",
	isRightSheet: func(headers row, has map[string]bool) bool {
		// A staff sheet has a column of teams too.
		staff := userVocabulary.fieldsOf(headers)
		return (has[depthField(1)] || has[fieldName]) && (has[fieldParent] || has[fieldParentName] || !staff[fieldEmail] && !staff[fieldNumber] || len(staff) <= len(has))
	},
}.withHeaders(withDepths(map[string]string{
	fieldKey:        combinations(teamWords, codeWords) + "コード 코드 code ~externalkey ~外部キー ~외부키 ~ID",
	fieldName:       combinations(teamWords, nameWords) + combinations("~", teamWords) + "名称 名前 이름 명칭",
	fieldParent:     combinations(parentWords, combinations(teamWords, codeWords)+codeWords+" externalkey"),
	fieldParentName: combinations(parentWords, combinations(teamWords, nameWords)+teamWords+" "+nameWords) + "親 上位 상위",
	fieldOrder:      "表示順 表示順序 表示順位 並び順序 並順 정렬순번 並び順 順序 順番 ソート順 정렬순서 표시순서 노출순서 순서 정렬 order sortorder sort sequence",
}))

const parentWords = "親 上位 상위 부모 parent"

// ReadTeams reads a team file. Its name is for messages. The error has a line for each problem, and comes with the warnings alone.
func ReadTeams(name string, data []byte, options Options) (Teams, error) {
	r := &report{file: name}
	var teams Teams
	if t := readTable(data, options, teamVocabulary, r); t != nil {
		teams.Teams = (&teamReader{table: t, byKey: map[string]*teamRow{}}).teams()
	}
	warnings, err := r.result()
	if err != nil {
		teams = Teams{}
	}
	teams.Warnings = warnings
	return teams, err
}

// teamRow is a team and where the file has it.
type teamRow struct {
	Team
	row      row
	parentAt location
}

type teamReader struct {
	*table
	key   *column
	units []*teamRow
	byKey map[string]*teamRow
}

func (t *teamReader) teams() []Team {
	t.assign()
	t.key = t.keyColumn(fieldKey)
	if t.key != t.used[fieldKey] {
		delete(t.used, fieldKey)
	}
	depths := t.depthColumns()
	if depths == nil && !t.has(fieldName) {
		t.fail(location{row: t.header.number}, "no column holds the team's name. In `columns`, map a header to \"name\"%s", t.headers())
		return nil
	}
	t.warnOfUnused(t.key)
	t.warnOfFallback(fieldParent, fieldParentName)
	if depths == nil && t.has(fieldOrder) && !t.has(fieldParent, fieldParentName) {
		t.warn(location{column: t.used[fieldOrder]}, "no column gives the parent, so this is an order at the top level, where every team then goes. In `columns`, map a header to %q, or this one to %q", fieldParent, ignored)
	}
	if t.key == nil && t.options.KeyColumn != "" {
		return nil
	}
	records := t.records(t.key)
	if t.key == nil {
		t.warn(location{}, "teams are keyed by their name, so a new name is a new team. Add a column of codes, or set `key_column`")
	} else {
		t.warnOfLostZeros(records, t.key)
	}
	if depths != nil {
		t.readPaths(records, depths)
	} else {
		for _, r := range records {
			t.readTeam(r)
		}
		t.resolveParents()
	}
	teams := make([]Team, len(t.units))
	for i, u := range t.units {
		teams[i] = u.Team
	}
	return teams
}

func (t *teamReader) readTeam(r row) {
	names := t.used[fieldName]
	u := &teamRow{row: r, Team: Team{Name: t.required(r, names, oneLine, "name"), DisplayOrder: t.order(r)}}
	t.warnOfNFC(r, names)
	if c := t.firstFilled(r, fieldParent, fieldParentName); c != nil {
		u.Parent, _ = t.read(r, c, asWritten)
		u.parentAt = t.at(r, c)
	}
	if u.Key = u.Name; t.key != nil && t.key != names {
		u.Key = t.required(r, t.key, keyParser(t.key), "key")
	}
	t.add(u, cmp.Or(t.key, names))
}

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

// add takes a team, or a row that repeats one exactly.
func (t *teamReader) add(u *teamRow, keys *column) {
	switch earlier := t.byKey[u.Key]; {
	case u.Key == "":
	case earlier == nil:
		t.byKey[u.Key] = u
		t.units = append(t.units, u)
	case earlier.Team != u.Team:
		t.fail(t.at(u.row, keys), "row %d has the same key, with another name, parent or order. Give each team a code of its own", earlier.row.number)
	}
}
