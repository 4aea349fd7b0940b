package roster

import (
	"slices"
	"strings"
)

// resolveUserColumns sets t.used, the column of each field. It first settles headers whose meaning depends on others:
// "Name" is the first name if there is a last name column, and otherwise the full name.
func (t *table) resolveUserColumns() {
	// These are a relative's columns, such as an emergency contact's phone.
	t.dropContactsColumns()
	present := map[string]bool{}
	for _, c := range t.columns {
		present[c.field] = true
	}
	besideLast := present[fieldLast]
	for _, c := range t.columns {
		switch {
		case c.field == fieldName && besideLast:
			c.field = fieldFirst
		case c.field == fieldName:
			c.field = fieldFullName
			if !present[fieldFullName] && t.holdsGivenNames(c) {
				t.fail(location{row: t.header.number, column: c}, "the column seems to hold given names, and none holds family names. In `columns`, map it to %q or %q", fieldFirst, fieldFullName)
			}
		case c.field == fieldPhoneticName && present[fieldPhoneticLast]:
			c.field = fieldPhoneticFirst
		case c.field == fieldPhoneticName:
			c.field = fieldPhoneticFull
		default:
			continue
		}
		// A rank is how certain a header's match is, and the higher wins the field. The highest, rankConfigured, is a mapping in `columns`.
		if present[c.field] && c.rank != rankConfigured {
			c.rank = rankAmbiguous
		}
	}
	// Give each numbered column of teams or positions a field of its own. The levels are those of a team's path, not job levels.
	t.numberPosts()
	t.resolveStaffLevels()
	t.assign()
	t.preferTeamsOrDepths()
	t.preferParts(fieldFullName, fieldLast, fieldFirst)
	t.preferParts(fieldPhoneticFull, fieldPhoneticLast, fieldPhoneticFirst)
	for field, needs := range map[string][]string{
		fieldPosition: teamSources, fieldIsManager: teamSources, fieldRehired: {fieldLeft},
		fieldTelephone + countrySuffix: {fieldTelephone}, fieldCell + countrySuffix: {fieldCell},
		fieldProtocol: {fieldMessengerID}, fieldCustomProtocol: {fieldMessengerID},
	} {
		// Any one of needs is enough.
		if !t.has(needs...) {
			delete(t.used, field)
		}
	}
	// Beside a column of IDs, a "messenger" column can only name the service.
	if t.has(fieldMessengerID) && t.has(fieldMessenger) {
		if !t.has(fieldProtocol) {
			t.used[fieldProtocol] = t.used[fieldMessenger]
			t.used[fieldProtocol].field = fieldProtocol
		}
		delete(t.used, fieldMessenger)
	}
	t.warnOfFallback(fieldTeamCodes, fieldTeams)
	t.checkFurtherPosts()
	t.warnOfFallback(fieldManager, fieldManagerName)
	if !t.has(fieldEmail) {
		t.fail(location{row: t.header.number}, "no column holds the mail address. In `columns`, map a header to \"email\"%s", t.headers())
	}
}

// holdsGivenNames reports whether most cells are two Korean syllables. A given name such as 민준 would otherwise be split like the full name 김솔.
func (t *table) holdsGivenNames(c *column) bool {
	short := 0
	for _, r := range t.rows {
		if name := r.cell(c.index); len(name) == len("민준") && !strings.ContainsFunc(name, isNotHangulSyllable) {
			short++
		}
	}
	return short > 1 && 2*short > len(t.rows)
}

// preferParts drops either the full name column or the last and first name columns, so that a name has one source.
func (t *table) preferParts(full, last, first string) {
	if c := t.used[full]; c == nil {
		return
	} else if t.has(last) && t.has(first) && (c.rank < rankConfigured || t.used[last].rank == rankConfigured) {
		delete(t.used, full)
		return
	}
	delete(t.used, last)
	delete(t.used, first)
}

// preferTeamsOrDepths drops either the column of each person's team or the columns that give its path level by level, so that a team has one source.
func (t *table) preferTeamsOrDepths() {
	depths, teams := t.depthColumns(), t.used[fieldTeams]
	switch {
	case len(depths) == 0:
	case teams == nil && len(depths) == 1 && depths[0].rank != rankConfigured:
		// Alone, a header such as Level 1 may be anything.
		delete(t.used, depths[0].field)
	case teams == nil:
	case teams.rank < depths[0].rank:
		delete(t.used, fieldTeams)
	default:
		for _, c := range depths {
			delete(t.used, c.field)
		}
	}
}

// teamSources are the fields that can give the primary team.
var teamSources = append([]string{fieldTeams, fieldTeamCodes}, depthFields()...)

func isTeamNameField(field string) bool {
	return field == fieldTeams || field == fieldFurtherTeams || isDepthField(field)
}

func (t *table) warnOfFallback(preferred, other string) {
	if t.has(preferred) && t.has(other) {
		t.warn(location{column: t.used[other]}, "the column is used only where column %s is empty", t.used[preferred])
	}
}

// alternativeSources lists, for a field, the other fields whose column can give it.
var alternativeSources = map[string][]string{
	fieldLast: {fieldFullName}, fieldFirst: {fieldFullName},
	fieldPhoneticLast: {fieldPhoneticFull}, fieldPhoneticFirst: {fieldPhoneticFull},
	fieldTeams:   teamSources,
	fieldManager: {fieldManagerName}, fieldMessenger: {fieldMessengerID},
}

// columnOf returns the column that a field comes from, or nil.
func (t *table) columnOf(field string) *column {
	for _, source := range append([]string{field}, alternativeSources[field]...) {
		if c := t.used[source]; c != nil {
			return c
		}
	}
	return nil
}

func (t *table) customColumns() []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool {
		return !strings.HasPrefix(c.field, customPrefix) || t.used[c.field] != c
	})
}

func (t *table) userFields() []string {
	return slices.DeleteFunc(slices.Clone(Fields), func(field string) bool {
		return t.columnOf(field) == nil && (field != fieldCustom || len(t.customColumns()) == 0)
	})
}
