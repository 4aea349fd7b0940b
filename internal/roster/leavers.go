package roster

import (
	"regexp"
	"slices"
	"strings"
)

// This file decides who has left, by their status or leaving date. It reports an error wherever
// something that is not read suggests that a person has left, since a leaver mistaken for current staff would keep their account.

func (s *staffReader) hasLeft(p *person) bool {
	return p.status == statusLeft || HasLeftBy(s.today, p.LeftDate, p.HiredDate, p.RehiredDate)
}

// HasLeftBy reports whether a leaving date is before today, and is not that of an earlier period of employment. Dates are YYYY-MM-DD.
func HasLeftBy(today, left string, hired ...string) bool {
	return left != "" && left < today && !isHiredAfter(left, hired...)
}

// isHiredAfter ignores a placeholder date in the far future, such as 9999-12-31.
func isHiredAfter(left string, hired ...string) bool {
	return slices.ContainsFunc(hired, func(date string) bool { return left < date && date < firstFuturePlaceholder })
}

// wasRehired reports whether the leaving date belongs to an earlier period of employment.
func (p *person) wasRehired() bool {
	return p.LeftDate != "" && isHiredAfter(p.LeftDate, p.HiredDate, p.RehiredDate)
}

// checkCurrentStaff runs every check on the people who are about to be returned as current staff.
func (s *staffReader) checkCurrentStaff(current []*person) {
	for _, p := range current {
		if p.wasRehired() {
			s.warn(s.cellLocation(p.firstRow, s.columnByField[fieldLeftDate]), "the date is before the hire date, so the person is read as rehired, with no leaving date")
			p.LeftDate = ""
		}
		for _, r := range p.rows {
			s.warnIfHiddenOrStruck(r)
		}
	}
	s.checkEmptyStatus(current)
	s.checkHeadings(current)
	checks := s.cellChecks()
	for _, p := range current {
		for i := range p.rows {
			// One error for a column is enough.
			checks = slices.DeleteFunc(checks, func(check cellCheck) bool { return check(p, &p.rows[i]) })
		}
	}
}

// A cellCheck looks at one column in a row of a current person. It returns true after reporting that the cell may say that they have left.
type cellCheck func(*person, *row) bool

// cellChecks returns a check for each column that may say who has left without being read as a status. It reports at once a column whose header says so.
func (s *staffReader) cellChecks() []cellCheck {
	var checks []cellCheck
	for _, c := range s.columns {
		switch isUnused := !s.isRead(c) && c != s.keyColumn; {
		case c.field == fieldIgnore || c.field == fieldPassword || c.isStatusColumn && isStatusField(c.field) || isAboutAnotherPerson(c.header):
		case isUnused && s.hasOnlyEmptyCells(c):
		case isUnused && s.headerMaySayWhoLeft(c):
			s.fail(location{row: s.header.number, column: c}, "the column may say who has left. %s", mapAsStatusAdvice)
		case isUnused && otherTopicHeader.MatchString(normalizeWord(c.header)):
		case isUnused:
			checks = append(checks, s.unusedColumnCheck(c))
		case !c.isReadLiterally && isTeamOrJobField(c.field): // A column is read literally if the user has confirmed it, or the file is our own export.
			checks = append(checks, s.teamOrJobColumnCheck(c))
		}
	}
	return checks
}

// checkHeadings reports an error for current staff below a heading such as "Former employees", and marks those below "On leave" as on leave.
func (s *staffReader) checkHeadings(current []*person) {
	var reported *heading
	for _, p := range current {
		switch h := s.headingAbove(p.firstRow); {
		case h == nil || h == reported:
		case h.status == statusOnLeave:
			p.status = statusOnLeave
		case h.status == statusLeft:
			reported = h
			s.fail(location{row: h.row}, "%s may say that the people below it have left, and no cell says so of row %d. Give each leaver a leaving date or a status, or remove their rows", h.description, p.firstRow.number)
		}
	}
	if len(s.statusColumns) == 0 && !s.hasColumnFor(fieldLeftDate) {
		for _, note := range s.leavingNotes {
			s.fail(location{row: note.row}, "%s may say that some people have left, and no column says who. Add a column of leaving dates or statuses, or remove the note", note.description)
		}
	}
}

// The headers of unused columns that need a closer look. They are matched after normalizeWord.
var (
	leavingHeader = regexp.MustCompile(`退職|退社|離職|在籍|在職|퇴사|퇴직|재직|terminat|resign|retire|leaver|leaving|offboard|employmentend|^(is|has)(active|left|employed)$`)
	// notStatusHeader matches the words that show a leavingHeader to be about money, a length of time or a reason.
	notStatusHeader = regexp.MustCompile(`金|理由|事由|年数|期間|時刻|時間|금|사유|기간|reason|plan|benefit|allowance|pay`)
	reasonHeader    = regexp.MustCompile(`理由|事由|사유|reason`)
	endDateHeader   = regexp.MustCompile(`(契約|雇用|勤務|就業|在籍|利用)(終了|満了)|最終(出社|出勤|勤務)|資格喪失|(削除|停止|退任)日|(계약|근무|근로|고용)(종료|만료)|(최종|마지막)(근무|출근)|상실일|` +
		`(contract|assignment|service)(end|expir)|endof(contract|service)|last(day|work)|(deactivat|suspen|delet)[a-z]*(date|at|on)$`)
	// A yes under closedAccountHeader suggests that the person has left, and so does a no under openAccountHeader.
	closedAccountHeader = regexp.MustCompile(`^(is|account|user|アカウント|ログイン|利用|使用|계정|사용)?(suspended|inactive|deactivated|deleted|archived|separated|停止中?|無効|削除済?み?|정지|중지|삭제|비활성)(flag|フラグ|区分|여부)?$|^(is|account|user)disabled$|^disabled$`)
	openAccountHeader   = regexp.MustCompile(`^(is|account|user|still|currently|アカウント|계정)?(enabled|active|employed|working|current|onpayroll|有効|勤務中|就業中|就労中|雇用中|稼働中?|使用中|利用中|활성화?|근무중|사용중?)(flag|yn|フラグ|区分|여부|유무)?$|^(使用|利用)(状態|可否)$`)
	// codedStatusHeader matches a status column, whose codes only the user can explain.
	codedStatusHeader = regexp.MustCompile(`^(使用|利用|アカウント|社員|従業員|職員|就労|就業|勤務|雇用|稼働|사용|계정|사원|직원|인사|근무|account|user|worker|work|staff|hr|payroll|assignment|employment|employee|emp)?` +
		`(状況|状態|ステータス|상태|status)(区分|コード|구분|코드|code)?$`)
	// Under otherTopicHeader, words such as Disabled, Retired and Active are not about the job.
	otherTopicHeader = regexp.MustCompile(`2fa|mfa|2sv|twofactor|twostep|disabilit|veteran|military|handed|dominanthand|licen[sc]e|benefit|insurance|visa|subscri|notif|認証|通知|免許|인증|알림|병역`)
)

const mapAsStatusAdvice = "In `columns`, map it to \"" + fieldLeftDate + "\", \"" + fieldStatus + "\", \"" + fieldHasLeft + "\" or \"" + fieldIgnore + "\", or give its values in `status_values`"

func (s *staffReader) unusedColumnCheck(c *column) cellCheck {
	suggestsLeaving := s.leavingTestFor(c)
	return func(p *person, r *row) bool {
		at, cell := location{row: r.number, column: c}, r.cell(c.index)
		if word := leavingWordIn(cell); word != "" {
			s.fail(at, "the column is not used, and %s in it may say that the person has left. If they have, give them a leaving date or a status. %s", quote(word), mapAsStatusAdvice)
			return true
		}
		if suggestsLeaving != nil && suggestsLeaving(p, cell) {
			s.fail(at, "the column is not used, and this cell may say that the person has left. %s", mapAsStatusAdvice)
			return true
		}
		return false
	}
}

func (s *staffReader) headerMaySayWhoLeft(c *column) bool {
	if c.field == fieldLeftDate {
		// A second column of leaving dates matters unless the user has mapped the first in `columns`, or it repeats the first.
		first := s.columnByField[fieldLeftDate]
		return first == nil || first.confidence != matchUserMapped && s.cellsDiffer(c, first)
	}
	header := normalizeWord(c.header)
	return c.field == "" && leavingHeader.MatchString(header) && !notStatusHeader.MatchString(header)
}

// leavingTestFor returns a test for cells that suggest leaving in this column only, such as a past date under "Contract end". It returns nil for most columns.
// Statuses are ordered: p.status < statusEmployed means that no status cell says that the person is employed, on leave or has left.
func (s *staffReader) leavingTestFor(c *column) func(*person, string) bool {
	matches := func(pattern *regexp.Regexp) bool {
		return slices.ContainsFunc(headerLookupForms(c.header), pattern.MatchString)
	}
	switch {
	case matches(leavingHeader) && matches(reasonHeader):
		// A reason for leaving, without a date.
		return func(p *person, cell string) bool {
			return p.status < statusEmployed && !meansNone(cell) && !s.hasValueIn(p, s.columnByField[fieldLeftDate])
		}
	case matches(endDateHeader):
		dates := s.dateParserFor(s.rows, c)
		return func(p *person, cell string) bool {
			date, err := dates.parseLeavingDate(cell)
			return p.status < statusEmployed && err == nil && date != "" && date < s.today && date >= p.HiredDate
		}
	case matches(closedAccountHeader):
		return func(_ *person, cell string) bool {
			isYes, isFlag := yesNoWords[normalizeWordOrKeepSymbol(cell)]
			return isYes || !isFlag && !meansNone(cell) && parseStatus(cell) == statusUnstated
		}
	case matches(openAccountHeader):
		hasYes := s.anyCellInFirstRows(c, func(cell string) bool { return yesNoWords[normalizeWordOrKeepSymbol(cell)] })
		return func(_ *person, cell string) bool {
			return !yesNoWords[normalizeWordOrKeepSymbol(cell)] && parseStatus(cell) == statusUnstated && (cell != "" || hasYes)
		}
	case matches(codedStatusHeader):
		const longestCode = 3
		varies := slices.ContainsFunc(s.dataRows, func(r row) bool { return r.cell(c.index) != s.dataRows[0].cell(c.index) })
		return func(p *person, cell string) bool {
			return p.status < statusEmployed && varies && cell != "" && len(cell) <= longestCode
		}
	case s.anyCellInFirstRows(c, func(cell string) bool { return slices.Contains(unambiguousEmployedWords, cell) }):
		// Whatever its header, this is a status column.
		return func(p *person, cell string) bool {
			return p.status < statusEmployed && parseStatus(cell) == statusUnstated
		}
	}
	return nil
}

// anyCellInFirstRows looks for a cell in a column's first rows, which are enough to find a value that most people have.
func (t *table) anyCellInFirstRows(c *column, matches func(string) bool) bool {
	const sampleRows = 1000
	return slices.ContainsFunc(t.dataRows[:min(len(t.dataRows), sampleRows)], func(r row) bool { return matches(r.cell(c.index)) })
}

var unambiguousEmployedWords = strings.Fields("在籍 在籍中 在職 在職中 재직 재직중 Employed employed Active active ACTIVE")

// isTeamOrJobField reports whether a field names a team, a position or the like, where some offices write "Retired" in place of a status.
func isTeamOrJobField(field string) bool {
	// The field of a numbered column, such as "Secondary team 2", ends in a space and the number.
	field, _, _ = strings.Cut(field, " ")
	return isTeamNameField(field) || slices.Contains([]string{fieldPosition, fieldAdditionalPosition, fieldUserType, fieldLevel, fieldLocation}, field)
}

// teamOrJobNameParts splits a path such as /Staff/Former, and a name with a note such as "Sales (retired)".
var teamOrJobNameParts = regexp.MustCompile(`[^/／>＞;；()（）]+`)

func (s *staffReader) teamOrJobColumnCheck(c *column) cellCheck {
	seen := map[string]bool{}
	return func(p *person, r *row) bool {
		cell := r.cell(c.index)
		if p.status >= statusEmployed || seen[cell] {
			return false
		}
		seen[cell] = true
		isLeavers := slices.ContainsFunc(teamOrJobNameParts.FindAllString(cell, maxEntriesPerPerson), func(part string) bool {
			word := headingFillerWords.ReplaceAllString(normalizeWord(part), "")
			return statusWords[word] == statusLeft || latinLeavingWords[word]
		})
		if isLeavers {
			s.fail(s.cellLocation(*r, c), "this may say that the person has left. Set %s", statusValuesExample(c.header, cell))
		}
		return isLeavers
	}
}
