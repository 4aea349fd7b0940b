package roster

import (
	"regexp"
	"slices"
	"strings"
)

// resolveUserColumns decides what the columns that depend on one another mean.
func (t *table) resolveUserColumns() {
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
		if present[c.field] && c.rank != rankConfigured {
			c.rank = rankAmbiguous
		}
	}
	t.numberPosts()
	t.assign()
	t.preferParts(fieldFullName, fieldLast, fieldFirst)
	t.preferParts(fieldPhoneticFull, fieldPhoneticLast, fieldPhoneticFirst)
	for field, needs := range map[string][]string{
		fieldPosition: {fieldTeams, fieldTeamCodes}, fieldIsManager: {fieldTeams, fieldTeamCodes},
		fieldTelephone + countrySuffix: {fieldTelephone}, fieldCell + countrySuffix: {fieldCell},
		fieldProtocol: {fieldMessengerID}, fieldCustomProtocol: {fieldMessengerID},
	} {
		if !t.has(needs...) {
			delete(t.used, field)
		}
	}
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
	t.checkLeaverColumns()
	if !t.has(fieldEmail) {
		t.fail(location{row: t.header.number}, "no column holds the mail address. In `columns`, map a header to \"email\"%s", t.headers())
	}
}

// holdsGivenNames notices that most names have two syllables: 민준 would split as readily as 김솔.
func (t *table) holdsGivenNames(c *column) bool {
	short := 0
	for _, r := range t.rows {
		if name := r.cell(c.index); len(name) == len("민준") && !strings.ContainsFunc(name, isNotHangulSyllable) {
			short++
		}
	}
	return short > 1 && 2*short > len(t.rows)
}

// preferParts keeps either the column of a whole name or those of its parts.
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

func (t *table) warnOfFallback(preferred, other string) {
	if t.has(preferred) && t.has(other) {
		t.warn(location{column: t.used[other]}, "the column is used only where column %s is empty", t.used[preferred])
	}
}

var (
	aboutLeaving = regexp.MustCompile(`退職|退社|離職|在籍|在職|퇴사|퇴직|재직|terminat|resign|retire|leaver|leaving|offboard|employmentend|^(is|has)(active|left|employed)$`)
	notAState    = regexp.MustCompile(`金|理由|事由|年数|期間|時刻|時間|금|사유|기간|reason|plan|benefit|allowance|pay`)
)

// checkLeaverColumns refuses to pass over a column that may say who has left, since they would keep their accounts.
func (t *table) checkLeaverColumns() {
	for _, c := range t.columns {
		header := normalizeWord(c.header)
		unknown := c.field == "" && aboutLeaving.MatchString(header) && !notAState.MatchString(header)
		outranked := c.field == fieldLeft && t.used[fieldLeft] != c && c.rank < t.used[fieldLeft].rank && t.used[fieldLeft].rank != rankConfigured
		if (unknown || outranked && t.differ(c, t.used[fieldLeft])) && !t.isEmpty(c) {
			t.fail(location{row: t.header.number, column: c}, "the column may say who has left. In `columns`, map it to %q, %q, %q or %q", fieldLeft, fieldStatus, fieldHasLeft, ignored)
		}
	}
}

// alternativeSources lists the other columns that give a field.
var alternativeSources = map[string][]string{
	fieldLast: {fieldFullName}, fieldFirst: {fieldFullName},
	fieldPhoneticLast: {fieldPhoneticFull}, fieldPhoneticFirst: {fieldPhoneticFull},
	fieldTeams:   {fieldTeamCodes},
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
