package roster

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// maxDepth is the deepest level that the LINE WORKS admin console can import.
const maxDepth = 15

func depthField(depth int) string { return "depth_" + strconv.Itoa(depth) }

func depthFields() []string {
	fields := make([]string, maxDepth)
	for i := range fields {
		fields[i] = depthField(i + 1)
	}
	return fields
}

func isDepthField(field string) bool { return strings.HasPrefix(field, "depth_") }

// The headers of the columns that give a team's path, one level each. # stands for the depth, and a leading ? marks a header used only as a last resort.
const (
	depthHeaders = "第#階層 階層# #階層 #階層目 組織階層# 第#階層組織名 #次組織 #단계조직 #단계조직명 #차조직 #차부서 #뎁스 #depth orglevel# " +
		"?部署階層# ?所属階層# ?departmentlevel# ?organizationlevel# "
	// Only team files accept these. In a staff file they could mean a person's second team, or a grade.
	numberedTeamHeaders = "第#レベル レベル# 組織# 組織名# 部署# 部署名# 所属# #단계 조직# 조직명# 부서# 레벨# level# tier# L# organization# department# #stlevel #ndlevel #rdlevel #thlevel"
)

// withDepths adds the depth fields to the headers of a vocabulary.
func withDepths(patterns string, headers map[string]string) map[string]string {
	for depth := 1; depth <= maxDepth; depth++ {
		list := strings.ReplaceAll(patterns, "#", strconv.Itoa(depth))
		if numerals := []rune("一二三四五六七八九十"); depth <= len(numerals) {
			list += " 第" + string(numerals[depth-1]) + "階層"
		}
		headers[depthField(depth)] = list
	}
	return headers
}

// depthColumns returns the columns that spell out a team's path, from the top down.
func (t *table) depthColumns() []*column {
	var depths []*column
	for _, field := range depthFields() {
		if c := t.used[field]; c != nil {
			depths = append(depths, c)
		}
	}
	return depths
}

// preferParentsOrDepths decides whether the tree comes from a parent column or from one column per level, and drops the
// other. It returns the level columns, if used.
func (t *teamReader) preferParentsOrDepths() []*column {
	depths := t.depthColumns()
	if t.has(fieldName) && t.has(fieldParent, fieldParentName) {
		for _, c := range depths {
			delete(t.used, c.field)
		}
		return nil
	}
	if depths != nil {
		delete(t.used, fieldParent)
		delete(t.used, fieldParentName)
	}
	return depths
}

// findPathsInNames reports whether the column of names holds paths, and sets t.pathRoots.
func (t *teamReader) findPathsInNames() bool {
	names := t.used[fieldName]
	var paths [][]string
	for _, r := range t.records {
		paths = append(paths, SplitPath(r.cell(names.index)))
	}
	t.pathRoots = sharedRoots(paths)
	if t.key != nil {
		// If the file has team codes, a slash separates a path only if the first name has a row of its own. Otherwise it is part of the name.
		hasRow := map[string]bool{}
		for _, path := range paths {
			if len(path) == 1 && t.pathRoots[path[0]] {
				hasRow[path[0]] = true
			}
		}
		t.pathRoots = hasRow
	}
	// isConfirmed means that `columns` maps the header to the name, which is how users say that the cells are not paths.
	return !names.isConfirmed && slices.ContainsFunc(t.records, func(r row) bool { return len(t.splitName(r.cell(names.index))) > 1 })
}

// splitName returns the path in a cell of the column of names. A slash separates names only if another row starts with the same one.
func (t *teamReader) splitName(cell string) []string {
	if path := SplitPath(cell); len(path) > 0 && (hasArrow(cell) || t.pathRoots[path[0]]) {
		return path
	}
	return []string{cell}
}

// pathNode is a team in a file of paths.
type pathNode struct {
	teamRow
	path   []string
	parent *pathNode
	// at is the column that names the team.
	at *column
	// hasRow is true if some row's path ends at this team, and false if the team is only an ancestor.
	hasRow bool
}

// readPaths reads a file in which each row gives a team's whole path.
func (t *teamReader) readPaths(depths []*column) {
	var nodes []*pathNode
	byPath, teams := map[string]*pathNode{}, newTeamPaths()
	for _, r := range t.records {
		var last *pathNode
		names, columns := t.pathOf(r, depths)
		teams.add(names)
		for i, name := range names {
			path := JoinPath(names[:i+1])
			if byPath[path] == nil {
				byPath[path] = &pathNode{teamRow: teamRow{Team: Team{Name: name}, row: r}, path: names[:i+1], parent: last, at: columns[i]}
				nodes = append(nodes, byPath[path])
			}
			last = byPath[path]
		}
		if last != nil {
			t.readLeaf(last, r)
		}
	}
	for _, node := range nodes {
		switch {
		case t.key != nil && !node.hasRow:
			t.fail(t.at(node.row, node.at), "the parent %s has no row of its own to give it a key. Add one", quote(node.Name))
		case !node.hasRow:
			t.warn(t.at(node.row, node.at), "the parent %s has no row of its own, and is read as a team", quote(node.Name))
		}
		if t.key == nil {
			if node.Key = teams.key(node.path); node.Key != node.Name {
				t.warn(t.at(node.row, node.at), "several teams have this name, so the key of this one is %s", quote(node.Key))
			}
		}
		if node.parent != nil {
			node.Parent = node.parent.Key
		}
		t.add(&node.teamRow, cmp.Or(t.key, node.at))
	}
}

// readLeaf reads the key and the display order of the team at which a row's path ends.
func (t *teamReader) readLeaf(node *pathNode, r row) {
	key, order := "", t.order(r)
	if t.key != nil {
		key = t.required(r, t.key, keyParser(t.key), "key")
	}
	if node.hasRow && (node.Key != key || node.DisplayOrder != order) {
		t.fail(t.at(r, node.at), "row %d has the same team, with another key or order", node.row.number)
		return
	}
	node.Key, node.DisplayOrder, node.row, node.hasRow = key, order, r, true
}

// pathOf returns the names in a row from the top down, and the column of each. It returns nil after reporting an error.
func (t *teamReader) pathOf(r row, depths []*column) (names []string, columns []*column) {
	var blank *column
	own := t.used[fieldName]
	for _, c := range append(slices.Clip(depths), own) {
		name, ok := t.read(r, c, chain(label, oneLine))
		switch {
		case !ok:
			return nil, nil
		// An empty cell counts as a dash.
		case isDash(name):
			blank = cmp.Or(blank, c)
		// Some files repeat a team's name in the columns after it.
		case (c == own || t.levelsAreNamed) && len(names) > 0 && name == names[len(names)-1]:
		// Under headers such as Division and Section (levelsAreNamed), a team may skip any level but the first.
		case blank != nil && c != own && (!t.levelsAreNamed || blank == depths[0]):
			t.fail(t.at(r, c), "the team's ancestor in column %s is empty. Write every ancestor in every row", blank)
			return nil, nil
		default:
			t.warnOfNFC(r, c)
			parts := []string{name}
			if depths == nil {
				parts = t.splitName(name)
			}
			names, columns = append(names, parts...), append(columns, slices.Repeat([]*column{c}, len(parts))...)
		}
	}
	// The limit is maxDepth+1 since the column of names may follow maxDepth level columns.
	if names == nil {
		t.fail(t.at(r, blank), "the cell is empty, and a team needs a name")
	} else if len(names) > maxDepth+1 {
		t.fail(t.at(r, own), "%v", errTooDeep)
		return nil, nil
	}
	return names, columns
}
