package roster

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// maxDepth is the depth of the console's template.
const maxDepth = 15

// pathSeparator is a character that no team's name may hold.
const pathSeparator = " > "

func depthField(depth int) string { return "depth_" + strconv.Itoa(depth) }

const depthHeaders = "第#階層 階層# #階層 #階層目 組織階層# 第#レベル レベル# 組織# 組織名# 部署# 部署名# 所属# 第#階層組織名 #次組織 " +
	"#단계 #단계조직 #단계조직명 #차조직 #차부서 #뎁스 조직# 조직명# 부서# 레벨# #depth level# tier# L# orglevel# organization# department# #stlevel #ndlevel #rdlevel #thlevel"

func withDepths(headers map[string]string) map[string]string {
	for depth := 1; depth <= maxDepth; depth++ {
		readLeaf := strings.ReplaceAll(depthHeaders, "#", strconv.Itoa(depth))
		if numerals := []rune("一二三四五六七八九十"); depth <= len(numerals) {
			readLeaf += " 第" + string(numerals[depth-1]) + "階層"
		}
		headers[depthField(depth)] = readLeaf
	}
	return headers
}

// depthColumns returns the columns that spell out each team's path from the top, or nil if the file names parents.
func (t *teamReader) depthColumns() []*column {
	var depths []*column
	namesParents := t.has(fieldName) && t.has(fieldParent, fieldParentName)
	for depth := 1; depth <= maxDepth; depth++ {
		if c := t.used[depthField(depth)]; c != nil && !namesParents {
			depths = append(depths, c)
		} else {
			delete(t.used, depthField(depth))
		}
	}
	if depths != nil {
		delete(t.used, fieldParent)
		delete(t.used, fieldParentName)
	}
	return depths
}

// pathNode is a team in a file of paths.
type pathNode struct {
	teamRow
	path   string
	parent *pathNode
	at     *column
	// hasRow says that a row ends at this team.
	hasRow bool
}

func (t *teamReader) readPaths(records []row, depths []*column) {
	var nodes []*pathNode
	byPath, nameCounts := map[string]*pathNode{}, map[string]int{}
	for _, r := range records {
		var last *pathNode
		names, columns := t.pathOf(r, depths)
		for i, name := range names {
			path := strings.Join(names[:i+1], pathSeparator)
			if byPath[path] == nil {
				byPath[path] = &pathNode{teamRow: teamRow{Team: Team{Name: name}, row: r}, path: path, parent: last, at: columns[i]}
				nodes = append(nodes, byPath[path])
				nameCounts[name]++
			}
			last = byPath[path]
		}
		if last != nil {
			t.readLeaf(last, r)
		}
	}
	for _, s := range nodes {
		switch {
		case t.key != nil && !s.hasRow:
			t.fail(t.at(s.row, s.at), "this parent has no row of its own to give it a key")
		case !s.hasRow:
			t.warn(t.at(s.row, s.at), "this parent has no row of its own, and is read as a team")
		}
		if t.key == nil {
			if s.Key = s.Name; nameCounts[s.Name] > 1 && s.parent != nil {
				s.Key = s.path
				t.warn(t.at(s.row, s.at), "several teams have this name, so the key of this one is %s", quote(s.Key))
			}
		}
		if s.parent != nil {
			s.Parent = s.parent.Key
		}
		t.add(&s.teamRow, cmp.Or(t.key, s.at))
	}
}

// readLeaf takes the rest of the row that ends at a team.
func (t *teamReader) readLeaf(s *pathNode, r row) {
	key, order := "", t.order(r)
	if t.key != nil {
		key = t.required(r, t.key, keyParser(t.key), "key")
	}
	if s.hasRow && (s.Key != key || s.DisplayOrder != order) {
		t.fail(t.at(r, s.at), "row %d has the same team, with another key or order", s.row.number)
		return
	}
	s.Key, s.DisplayOrder, s.row, s.hasRow = key, order, r, true
}

// pathOf returns the names in a row from the top down, and their columns, or nothing after reporting why.
func (t *teamReader) pathOf(r row, depths []*column) (names []string, columns []*column) {
	var blank *column
	own := t.used[fieldName]
	for _, c := range append(slices.Clip(depths), own) {
		name, ok := t.read(r, c, oneLine)
		switch {
		case !ok:
			return nil, nil
		case isDash(name):
			blank = cmp.Or(blank, c)
		case c == own && len(names) > 0 && name == names[len(names)-1]:
		case blank != nil && c != own:
			t.fail(t.at(r, c), "the team's ancestor in column %s is empty. Write every ancestor in every row", blank)
			return nil, nil
		default:
			t.warnOfNFC(r, c)
			names, columns = append(names, name), append(columns, c)
		}
	}
	if names == nil {
		t.fail(t.at(r, depths[0]), "the cell is empty, and a team needs a name")
	}
	return names, columns
}
