package roster

import (
	"slices"
	"strings"
)

// resolveUserColumns fills t.columnByField. It first resolves headers whose meaning depends on others:
// "Name" is the first name if there is a last name column, and otherwise the full name.
func (t *table) resolveUserColumns() {
	t.ignoreRelativesColumns()
	present := map[string]bool{}
	for _, c := range t.columns {
		present[c.field] = true
	}
	hasLastNameColumn := present[fieldLastName]
	for _, c := range t.columns {
		switch {
		case c.field == fieldName && hasLastNameColumn:
			c.field = fieldFirstName
		case c.field == fieldName:
			c.field = fieldFullName
			if !present[fieldFullName] && t.looksLikeKoreanGivenNames(c) {
				t.fail(location{row: t.header.number, column: c}, "the column seems to hold given names, and none holds family names. In `columns`, map it to %q or %q", fieldFirstName, fieldFullName)
			}
		case c.field == fieldPhoneticName && present[fieldPhoneticLastName]:
			c.field = fieldPhoneticFirstName
		case c.field == fieldPhoneticName:
			c.field = fieldPhoneticFullName
		default:
			continue
		}
		// A column whose header names the field outright wins over this one, unless the user has mapped this one in `columns`.
		if present[c.field] && c.confidence != matchUserMapped {
			c.confidence = matchAmbiguous
		}
	}
	// These two handle headers such as Team 1 and Team 2, and then those that name a level of the organisation, such as Division and Section.
	t.resolveNumberedTeamColumns()
	t.resolveStaffFileTeamLevels()
	t.assignColumnsToFields()
	t.chooseTeamOrDepthColumns()
	t.chooseFullOrSplitName(fieldFullName, fieldLastName, fieldFirstName)
	t.chooseFullOrSplitName(fieldPhoneticFullName, fieldPhoneticLastName, fieldPhoneticFirstName)
	for field, needsOneOf := range map[string][]string{
		fieldPosition: primaryTeamFields, fieldIsManager: primaryTeamFields, fieldRehiredDate: {fieldLeftDate},
		fieldTelephone + countryCodeSuffix: {fieldTelephone}, fieldCellPhone + countryCodeSuffix: {fieldCellPhone},
		fieldMessengerProtocol: {fieldMessengerID}, fieldMessengerCustomProtocol: {fieldMessengerID},
	} {
		if !t.hasColumnFor(needsOneOf...) {
			delete(t.columnByField, field)
		}
	}
	// Beside a column of IDs, a "messenger" column can only name the service.
	if t.hasColumnFor(fieldMessengerID) && t.hasColumnFor(fieldMessenger) {
		if !t.hasColumnFor(fieldMessengerProtocol) {
			t.columnByField[fieldMessengerProtocol] = t.columnByField[fieldMessenger]
			t.columnByField[fieldMessengerProtocol].field = fieldMessengerProtocol
		}
		delete(t.columnByField, fieldMessenger)
	}
	t.warnThatSecondColumnOnlyFillsGaps(fieldTeamCodes, fieldTeams)
	t.checkAdditionalTeamColumns()
	t.warnThatSecondColumnOnlyFillsGaps(fieldManager, fieldManagerName)
	if !t.hasColumnFor(fieldEmail) {
		t.fail(location{row: t.header.number}, "no column holds the mail address. In `columns`, map a header to \"email\"%s", t.headerListForMessage())
	}
}

// looksLikeKoreanGivenNames reports whether most cells are two Korean syllables. Taken for a full name, a given name such as 민준
// would be split into a last and a first name, as is right for 김솔.
func (t *table) looksLikeKoreanGivenNames(c *column) bool {
	twoSyllableNames := 0
	for _, r := range t.rows {
		if name := r.cell(c.index); len(name) == len("민준") && !strings.ContainsFunc(name, isNotHangulSyllable) {
			twoSyllableNames++
		}
	}
	return twoSyllableNames > 1 && 2*twoSyllableNames > len(t.rows)
}

// chooseFullOrSplitName drops either the full name column or the last and first name columns, so that a name has one source.
func (t *table) chooseFullOrSplitName(full, last, first string) {
	if c := t.columnByField[full]; c == nil {
		return
	} else if t.hasColumnFor(last) && t.hasColumnFor(first) && (c.confidence < matchUserMapped || t.columnByField[last].confidence == matchUserMapped) {
		delete(t.columnByField, full)
		return
	}
	delete(t.columnByField, last)
	delete(t.columnByField, first)
}

// chooseTeamOrDepthColumns drops either the column of each person's team or the columns that give its path level by level, so that a team has one source.
func (t *table) chooseTeamOrDepthColumns() {
	depths, teams := t.depthColumns(), t.columnByField[fieldTeams]
	switch {
	case len(depths) == 0:
	case teams == nil && len(depths) == 1 && depths[0].confidence != matchUserMapped:
		// Alone, a header such as Level 1 may be anything.
		delete(t.columnByField, depths[0].field)
	case teams == nil:
	case teams.confidence < depths[0].confidence:
		delete(t.columnByField, fieldTeams)
	default:
		for _, c := range depths {
			delete(t.columnByField, c.field)
		}
	}
}

var primaryTeamFields = append([]string{fieldTeams, fieldTeamCodes}, depthFields()...)

func isTeamNameField(field string) bool {
	return field == fieldTeams || field == fieldAdditionalTeams || isDepthField(field)
}

func (t *table) warnThatSecondColumnOnlyFillsGaps(preferred, other string) {
	if t.hasColumnFor(preferred) && t.hasColumnFor(other) {
		t.warn(location{column: t.columnByField[other]}, "the column is used only where column %s is empty", t.columnByField[preferred])
	}
}

// alternativeSources lists, for a field, the other fields whose column can give it.
var alternativeSources = map[string][]string{
	fieldLastName: {fieldFullName}, fieldFirstName: {fieldFullName},
	fieldPhoneticLastName: {fieldPhoneticFullName}, fieldPhoneticFirstName: {fieldPhoneticFullName},
	fieldTeams:   primaryTeamFields,
	fieldManager: {fieldManagerName}, fieldMessenger: {fieldMessengerID},
}

// columnOf returns the column that a field comes from, or nil.
func (t *table) columnOf(field string) *column {
	for _, source := range append([]string{field}, alternativeSources[field]...) {
		if c := t.columnByField[source]; c != nil {
			return c
		}
	}
	return nil
}

func (t *table) customPropertyColumns() []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool {
		return !strings.HasPrefix(c.field, customPropertyPrefix) || t.columnByField[c.field] != c
	})
}

func (t *table) userFieldsWithColumn() []string {
	return slices.DeleteFunc(slices.Clone(Fields), func(field string) bool {
		return t.columnOf(field) == nil && (field != fieldCustomProperties || len(t.customPropertyColumns()) == 0)
	})
}
