package roster

import (
	"regexp"
	"slices"
	"strings"
)

// pathSeparator joins the names of a path into a key, the text that identifies a team within the input. LINE WORKS allows no > in a team's name.
const pathSeparator = " > "

// JoinPath returns the key of a team that is named by its path.
func JoinPath(names []string) string { return strings.Join(names, pathSeparator) }

var (
	pathArrow = regexp.MustCompile(`-?[>＞]+`)
	// slashInName matches a slash that belongs to a name: in brackets, or between abbreviations as in UI/UX and 24/7.
	slashInName = regexp.MustCompile(`[(（][^)）]*[/／][^)）]*[)）]|\b[A-Z0-9&]{1,3}(/[A-Z0-9&]{1,3})+\b`)
)

// SplitPath returns the names in a cell such as "Sales > East" or /Sales/East, from the top down. Any other cell gives one
// name. If a cell has a >, its slashes are part of the names.
func SplitPath(cell string) []string {
	var names []string
	switch {
	case hasGreaterThanSeparator(cell):
		names = pathArrow.Split(cell, -1)
	case containsAny(cell, "/／"):
		// Cells hold no control characters, so these two can stand in for the slashes that must stay.
		protect, restore := strings.NewReplacer("/", "\x01", "／", "\x02"), strings.NewReplacer("\x01", "/", "\x02", "／")
		// A leading slash says that every slash separates.
		if !strings.HasPrefix(cell, "/") {
			cell = slashInName.ReplaceAllStringFunc(cell, protect.Replace)
		}
		for name := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == '/' || r == '／' }) {
			names = append(names, restore.Replace(name))
		}
	default:
		return []string{cell}
	}
	for i := range names {
		names[i] = trim(names[i])
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// hasGreaterThanSeparator reports whether a cell has a > that does not close a bracket, as the one in ＜新＞ does.
func hasGreaterThanSeparator(cell string) bool {
	return containsAny(cell, ">＞") && !containsAny(cell, "<＜")
}

// teamPaths is the set of teams that a file's paths mention, ancestors included. It decides their keys if the file has no column of team codes.
type teamPaths struct {
	paths      map[string]bool
	nameCounts map[string]int
}

func newTeamPaths() teamPaths {
	return teamPaths{paths: map[string]bool{}, nameCounts: map[string]int{}}
}

func (t teamPaths) add(path []string) {
	for ; len(path) > 0 && !t.paths[JoinPath(path)]; path = path[:len(path)-1] {
		t.paths[JoinPath(path)] = true
		t.nameCounts[path[len(path)-1]]++
	}
}

// key returns a team's name, or its whole path if several teams have that name.
func (t teamPaths) key(path []string) string {
	if name := path[len(path)-1]; t.nameCounts[name] <= 1 {
		return name
	}
	return JoinPath(path)
}

// sharedRoots returns the top-level names with which two or more different paths start. A team's name may contain a slash,
// so a shared root is the only evidence that such a cell is a path.
func sharedRoots(paths [][]string) map[string]bool {
	firstSeen, shared := map[string][]string{}, map[string]bool{}
	for _, path := range paths {
		if len(path) == 0 {
			continue
		}
		if earlier, ok := firstSeen[path[0]]; !ok {
			firstSeen[path[0]] = path
		} else if !slices.Equal(earlier, path) {
			shared[path[0]] = true
		}
	}
	return shared
}
