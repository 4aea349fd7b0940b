package roster

import (
	"regexp"
	"slices"
	"strings"
)

// A table is the sheet being read. Its vocabulary maps each known header to a field, which is what the column means.

// A group header stands in the row above several headers, as "Emergency contact" does above "Name" and "Phone". Such
// columns must not be read as the employee's own. These patterns see only a header's letters and digits, in lower case (normalizeWord).
var (
	anotherPersonLabel = regexp.MustCompile(`緊急|配偶者|家族|扶養|保証人|保護者|親族|世帯主|実家|帰省先|受取人|紹介者|前職|^(父|母|妻|夫|子|子供|子ども|第\d子)\d*$|` +
		`비상|긴급|배우자|가족|부양|보호자|보증인|자녀|세대주|추천인|전직장|` +
		`emergency|incaseof|spous|dependent|dependant|nextofkin|guardian|guarantor|beneficiar|referee|domesticpartner|previousemploy|^(ice|partner|child|children|family|parents?|mother|father|relatives?|references?)(info|information|details|members?|contact)?\d*$`)
	// colleagueLabel is kept apart from anotherPersonLabel, since a column such as "Manager's notes" is still about the employee.
	colleagueLabel     = regexp.MustCompile(`上長|上司|承認者|秘書|상사|결재자|비서|manager|supervisor|approver|assistant`)
	employeeGroupLabel = regexp.MustCompile(`^(本人|社員|従業員|職員|基本|人事|個人|所属|組織|連絡先?|会社|社内|勤務|雇用|在籍|入退社|アカウント|氏名|名前|電話|番号|住所|日付|属性|본인|직원|사원|기본|인사|인적|개인|소속|조직|연락처|회사|근무|재직|계정|성명|전화|번호|신상|` +
		`employee|staff|member|self|name|phones?|numbers|dates|profile|basic|general|personal|work|job|company|contact|employment|organi[sz]ation|account)+(情報|項目|정보|사항|info|information|details|data)?$`)
	// A cell with a date or a phone number is part of a title, and must not get into a header, which messages quote.
	dateOrNumber       = regexp.MustCompile(`\p{Nd}{4}|\p{Nd}[/.-]\p{Nd}`)
	relationshipHeader = regexp.MustCompile(`^(本人との|본인과의)?(続柄|続き柄|間柄|関係|관계|relation|relationship)(toemployee)?$`)
)

// isAboutAnotherPerson recognises a header about a relative, a contact or a former employer.
func isAboutAnotherPerson(header string) bool {
	return len(header) <= maxHeaderBytes && anotherPersonLabel.MatchString(normalizeWord(header))
}

// isTwoRowHeader reports whether two rows form one header: some columns are named by the upper row alone, and others by
// both, such as "Name" above "Last" and "First".
func (t *table) isTwoRowHeader(upper, lower row) bool {
	// A cell with an @ is an address, so its row is data.
	if lower.number != upper.number+1 || len(t.vocabulary.fieldsNamedIn(lower)) < 2 || slices.ContainsFunc(lower.cells, hasAtSign) {
		return false
	}
	spansDown, spansAcross := false, false
	for i, cell := range upper.cells {
		known := t.vocabulary.lookup(cell).field != ""
		spansDown = spansDown || known && (lower.cell(i) == "" || lower.cell(i) == cell)
		spansAcross = spansAcross || cell != "" && (upper.cell(i+1) == "" || upper.cell(i+1) == cell) && lower.cell(i) != "" && lower.cell(i+1) != ""
	}
	return spansDown && spansAcross
}

type headerGroup struct {
	label       string
	first, last int // The indexes of the columns that it covers.
}

// findHeaderGroups returns the groups that upper makes of the headers in lower. A label covers its merged cell. Without one, it
// covers the columns up to the next label, or up to a header that stands alone.
func findHeaderGroups(upper, lower row) []headerGroup {
	var groups []headerGroup
	for i := 0; i < len(upper.cells); i++ {
		g := headerGroup{label: upper.cells[i], first: i, last: i}
		if g.label == "" || len(g.label) > maxHeaderBytes || dateOrNumber.MatchString(g.label) || lower.cell(i) == "" || lower.cell(i) == g.label {
			continue
		}
		if last, isMerged := upper.lastColumnOfMerge[i]; isMerged {
			g.last = min(last, len(lower.cells)-1)
		} else {
			for lower.cell(g.last+1) != "" && (upper.cell(g.last+1) == "" || upper.cell(g.last+1) == g.label) {
				g.last++
			}
		}
		groups, i = append(groups, g), g.last
	}
	return groups
}

// joinHeaderRows makes one row of a two-row header. It prefixes a header with its group's label, so that it is recognised only if the two
// together are known: under an unknown group, "Last name" may be a spouse's. A known header in a group about the employee stays as it is.
func (t *table) joinHeaderRows(upper, lower row) row {
	joined := row{number: lower.number, csvCellCount: lower.csvCellCount, cells: make([]string, max(len(upper.cells), len(lower.cells)))}
	for i := range joined.cells {
		if joined.cells[i] = lower.cell(i); joined.cells[i] == "" {
			joined.cells[i] = upper.cell(i)
		}
	}
	for _, g := range findHeaderGroups(upper, lower) {
		isAboutEmployee := employeeGroupLabel.MatchString(normalizeWord(g.label))
		for i := g.first; i <= g.last; i++ {
			both := g.label + " " + lower.cells[i]
			if !isAboutEmployee || t.vocabulary.lookup(both).field != "" || t.vocabulary.lookup(lower.cells[i]).field == "" {
				joined.cells[i] = both
			}
		}
	}
	return joined
}

// prefixHeadersWithGroups takes a row above complete headers, which may be a title or a row of group headers. It prefixes the headers
// of another person's columns with their group's label, so that they are no longer known. It reports whether it changed any.
func (t *table) prefixHeadersWithGroups(upper row) bool {
	if slices.ContainsFunc(upper.cells, hasAtSign) {
		return false
	}
	groups := findHeaderGroups(upper, t.header)
	isGroupRow := len(groups) > 1 && slices.ContainsFunc(groups, func(g headerGroup) bool { return g.isAboutEmployee() || isAboutAnotherPerson(g.label) })
	hasSelfGroup := slices.ContainsFunc(groups, func(g headerGroup) bool {
		return strings.HasPrefix(g.label, "本人") || strings.HasPrefix(g.label, "본인")
	})
	cells := slices.Clone(t.header.cells)
	for _, g := range groups {
		headers := t.header.cells[g.first : g.last+1]
		fields, earlierFields := t.vocabulary.fieldsNamedIn(row{cells: headers}), t.vocabulary.fieldsNamedIn(row{cells: t.header.cells[:g.first]})
		if g.first == t.header.firstFilledIndex() && (fields[fieldEmail] || fields[fieldEmployeeNumber] || g.last == g.first || len(groups) == 1 && g.last == len(cells)-1) {
			// Skip a title, or the group with the employee's own columns.
			continue
		}
		// "Manager" or "Approver" may be just a signature box in the title. It is a group only if a field below it repeats an earlier column's.
		repeatsField := slices.ContainsFunc(headers, func(header string) bool { return earlierFields[t.vocabulary.lookup(header).field] })
		labelNamesAnotherPerson := isAboutAnotherPerson(g.label) || repeatsField && colleagueLabel.MatchString(normalizeWord(g.label))
		belongsToAnotherPerson := labelNamesAnotherPerson || !g.isAboutEmployee() && slices.ContainsFunc(headers, isRelationshipHeader)
		_, isMerged := upper.lastColumnOfMerge[g.first]
		for i := g.first; i <= g.last; i++ {
			field, withLabel := t.vocabulary.lookup(cells[i]).field, g.label+" "+cells[i]
			if isAboutTheJob(field) && (!labelNamesAnotherPerson || !isMerged && i > g.first) {
				// The group's end is not marked. A column about the job, such as a hire date or a team, is taken to be the employee's again.
				break
			}
			// Under an unknown label, these may be someone else's: a birthday, phone or private email, a repeated field, and a name if another group is labelled 本人 ("self").
			isDoubtful := isGroupRow && !g.isAboutEmployee() &&
				(isSensitiveField(field) || earlierFields[field] || hasSelfGroup && (isPersonNameField(field) || field == fieldName))
			if belongsToAnotherPerson || isDoubtful || len(groups) > 1 && t.refinesHeader(withLabel, field) {
				cells[i] = withLabel
			}
		}
	}
	changed := !slices.Equal(cells, t.header.cells)
	t.header.cells = cells
	return changed
}

func (g headerGroup) isAboutEmployee() bool {
	return employeeGroupLabel.MatchString(normalizeWord(g.label))
}

// ignoreRelativesColumns ignores a relative's columns that have no group header. In "Emergency contact, Relationship, Phone", the phone is the contact's.
func (t *table) ignoreRelativesColumns() {
	for i, c := range t.columns {
		// After 世帯主 ("head of household") and the relationship to them, the columns are the employee's own again.
		if i == 0 || !isRelationshipHeader(c.header) || !isAboutAnotherPerson(t.columns[i-1].header) || strings.Contains(t.columns[i-1].header, "世帯主") {
			continue
		}
		for _, next := range t.columns[i+1:] {
			if !isSensitiveField(next.field) || next.confidence == matchUserMapped {
				break
			}
			next.headerMatch, next.hint = headerMatch{}, "A column after "+quote(c.header)+" may be about that relative"
		}
	}
}

// refinesHeader reports whether the group's label turns a header into that of another field, as フリガナ ("phonetic") does above 姓 ("last name").
func (t *table) refinesHeader(withLabel, field string) bool {
	refined := t.vocabulary.lookup(withLabel).field
	return refined != "" && refined != field && refined != fieldPassword
}

func isRelationshipHeader(header string) bool {
	return relationshipHeader.MatchString(normalizeWord(header))
}

// isAboutTheJob reports whether a field is one that a file would not hold of a relative or an emergency contact.
// fieldKey is the key that identifies the person's row, and fieldHierarchyTier a level of the organisation, such as Division.
func isAboutTheJob(field string) bool {
	return isStatusField(field) || isTeamNameField(field) || slices.Contains([]string{
		fieldKey, fieldEmployeeNumber, fieldExternalKey, fieldTeamCodes, fieldHierarchyTier, fieldPosition, fieldHiredDate, fieldLeftDate, fieldUserType, fieldLevel, fieldManager,
	}, field)
}
