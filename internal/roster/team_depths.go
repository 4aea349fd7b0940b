package roster

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// maxTeamDepth is the deepest level that the LINE WORKS admin console can import.
const maxTeamDepth = 15

func depthField(depth int) string { return "depth_" + strconv.Itoa(depth) }

func depthFields() []string {
	fields := make([]string, maxTeamDepth)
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
	teamFileOnlyDepthHeaders = "第#レベル レベル# 組織# 組織名# 部署# 部署名# 所属# #단계 조직# 조직명# 부서# 레벨# level# tier# L# organization# department# #stlevel #ndlevel #rdlevel #thlevel"
)

// withDepthHeaders adds the depth fields to headers, which has the known column headers of each field, separated by spaces.
func withDepthHeaders(patterns string, headers map[string]string) map[string]string {
	for depth := 1; depth <= maxTeamDepth; depth++ {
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
		if c := t.columnByField[field]; c != nil {
			depths = append(depths, c)
		}
	}
	return depths
}

// chooseParentOrDepthColumns takes the tree from a parent column or from one column per level, and drops the other. It returns the level columns, if used.
func (t *teamReader) chooseParentOrDepthColumns() []*column {
	depths := t.depthColumns()
	if t.hasColumnFor(fieldName) && t.hasColumnFor(fieldParent, fieldParentName) {
		for _, c := range depths {
			delete(t.columnByField, c.field)
		}
		return nil
	}
	if depths != nil {
		delete(t.columnByField, fieldParent)
		delete(t.columnByField, fieldParentName)
	}
	return depths
}

// findPathsInNames reports whether the column of names holds paths, and sets t.pathRoots: the top-level names that mark a cell as a path.
func (t *teamReader) findPathsInNames() bool {
	nameColumn := t.columnByField[fieldName]
	var paths [][]string
	for _, r := range t.dataRows {
		paths = append(paths, SplitPath(r.cell(nameColumn.index)))
	}
	t.pathRoots = sharedRoots(paths)
	if t.keyColumn != nil {
		// If the file has team codes, a slash separates a path only if the first name has a row of its own. Otherwise it is part of the name.
		hasRow := map[string]bool{}
		for _, path := range paths {
			if len(path) == 1 && t.pathRoots[path[0]] {
				hasRow[path[0]] = true
			}
		}
		t.pathRoots = hasRow
	}
	// Users say that the cells are not paths by confirming the column in `columns`.
	return !nameColumn.isConfirmedByUser && slices.ContainsFunc(t.dataRows, func(r row) bool { return len(t.splitNameCell(r.cell(nameColumn.index))) > 1 })
}

// splitNameCell returns the path in a cell of the column of names. A slash separates names only if another row starts with the same one.
func (t *teamReader) splitNameCell(cell string) []string {
	if path := SplitPath(cell); len(path) > 0 && (hasGreaterThanSeparator(cell) || t.pathRoots[path[0]]) {
		return path
	}
	return []string{cell}
}

// pathNode is a team in a file of paths.
type pathNode struct {
	teamRow
	path       []string
	parent     *pathNode
	nameColumn *column
	// hasRow is true if some row's path ends at this team, and false if the team is only an ancestor.
	hasRow bool
}

// readPaths reads a file in which each row gives a team's whole path.
func (t *teamReader) readPaths(depths []*column) {
	var nodes []*pathNode
	byPath, keyChooser := map[string]*pathNode{}, newTeamPaths()
	for _, r := range t.dataRows {
		var last *pathNode
		names, columns := t.readPath(r, depths)
		keyChooser.add(names)
		for i, name := range names {
			path := JoinPath(names[:i+1])
			if byPath[path] == nil {
				byPath[path] = &pathNode{teamRow: teamRow{Team: Team{Name: name}, row: r}, path: names[:i+1], parent: last, nameColumn: columns[i]}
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
		case t.keyColumn != nil && !node.hasRow:
			t.fail(t.cellLocation(node.row, node.nameColumn), "the parent %s has no row of its own to give it a key. Add one", quote(node.Name))
		case !node.hasRow:
			t.warn(t.cellLocation(node.row, node.nameColumn), "the parent %s has no row of its own, and is read as a team", quote(node.Name))
		}
		if t.keyColumn == nil {
			if node.Key = keyChooser.key(node.path); node.Key != node.Name {
				t.warn(t.cellLocation(node.row, node.nameColumn), "several teams have this name, so the key of this one is %s", quote(node.Key))
			}
		}
		if node.parent != nil {
			node.Parent = node.parent.Key
		}
		t.addTeam(&node.teamRow, cmp.Or(t.keyColumn, node.nameColumn))
	}
}

// readLeaf reads the key and the display order of the team at which a row's path ends.
func (t *teamReader) readLeaf(node *pathNode, r row) {
	key, order := "", t.parseDisplayOrder(r)
	if t.keyColumn != nil {
		key = t.parseRequiredCell(r, t.keyColumn, keyParser(t.keyColumn), "key")
	}
	if node.hasRow && (node.Key != key || node.DisplayOrder != order) {
		t.fail(t.cellLocation(r, node.nameColumn), "row %d has the same team, with another key or order", node.row.number)
		return
	}
	node.Key, node.DisplayOrder, node.row, node.hasRow = key, order, r, true
}

// readPath returns the names in a row from the top down, and the column of each. It returns nil after reporting an error.
func (t *teamReader) readPath(r row, depths []*column) (names []string, columns []*column) {
	var firstEmpty *column
	nameColumn := t.columnByField[fieldName]
	for _, c := range append(slices.Clip(depths), nameColumn) {
		name, ok := t.parseCell(r, c, chainParsers(refuseCharactersLostInSaving, requireOneLine))
		switch {
		case !ok:
			return nil, nil
		case isEmptyOrDashes(name):
			firstEmpty = cmp.Or(firstEmpty, c)
		// Some files repeat a team's name in the columns after it.
		case (c == nameColumn || t.hasNamedTeamLevels) && len(names) > 0 && name == names[len(names)-1]:
		// Under headers such as Division and Section (hasNamedTeamLevels), a team may skip any level but the first.
		case firstEmpty != nil && c != nameColumn && (!t.hasNamedTeamLevels || firstEmpty == depths[0]):
			t.fail(t.cellLocation(r, c), "the team's ancestor in column %s is empty. Write every ancestor in every row", firstEmpty)
			return nil, nil
		default:
			t.warnIfChangedByNFC(r, c)
			parts := []string{name}
			if depths == nil {
				parts = t.splitNameCell(name)
			}
			names, columns = append(names, parts...), append(columns, slices.Repeat([]*column{c}, len(parts))...)
		}
	}
	if names == nil {
		t.fail(t.cellLocation(r, firstEmpty), "the cell is empty, and a team needs a name")
	} else if len(names) > maxTeamDepth+1 { // The column of names may follow maxTeamDepth level columns.
		t.fail(t.cellLocation(r, nameColumn), "%v", errPathTooDeep)
		return nil, nil
	}
	return names, columns
}
