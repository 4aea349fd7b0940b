package roster

import (
	"regexp"
	"slices"
	"strings"
)

// employmentStatus is what a cell says about whether a person works here. If two cells do not contradict each other, the higher value wins.
type employmentStatus int

const (
	statusUnstated employmentStatus = iota
	// statusContractTypeOnly is a word such as Full-Time, which HR systems keep after a person has left.
	statusContractTypeOnly
	statusEmployed
	// statusOnLeave is away for a time, as on parental leave.
	statusOnLeave
	statusLeft
)

// combineStatuses returns what two cells about one person say together, and false if they contradict each other.
func combineStatuses(a, b employmentStatus) (employmentStatus, bool) {
	return max(a, b), max(a, b) != statusLeft || min(a, b) != statusEmployed && min(a, b) != statusOnLeave
}

// statusWords maps each known word to its status. Ambiguous ones such as Suspended are left out: they can describe a current employee.
// indexBySpelling splits each list at spaces, so a hyphen stands for the space within a phrase.
var statusWords = indexBySpelling(map[employmentStatus]string{
	statusContractTypeOnly: "正社員 正職員 契約社員 契約職員 派遣社員 派遣 嘱託 嘱託社員 パート パートタイム アルバイト パート・アルバイト 役員 業務委託 常勤 非常勤 インターン " +
		"정규직 계약직 비정규직 파견직 일용직 임원 인턴 아르바이트 촉탁 촉탁직 " +
		"full-time part-time permanent contractor contract intern temporary temp seasonal casual regular fixed-term freelance consultant employee " +
		"regular-full-time regular-part-time full-time-employee part-time-employee",
	statusEmployed: "在籍 在籍中 在籍者 在職 在職中 在職者 現職 現役 就業 就業中 就労中 勤務 勤務中 雇用中 稼働中 有効 使用中 利用中 出向 出向中 出向者 試用 試用期間 試用期間中 復職 復職済 再雇用 再入社 " +
		"内定 内定者 入社予定 入社予定者 入社前 退職予定 退職予定者 休職予定 " +
		"재직 재직중 재직자 현직 근무 근무중 정상 정상근무 활성 사용중 파견 파견중 수습 수습중 복직 재입사 입사예정 입사예정자 퇴사예정 퇴직예정 퇴사예정자 퇴직예정자 " +
		"active employed current working enabled probation probationary onboarding pre-hire hired new-hire rehired seconded notice-period on-notice",
	statusOnLeave: "休職 休職中 休職者 休業 休業中 休業者 育休 育休中 産休 産休中 産育休 産育休中 産休・育休 産休・育休中 育児休業 育児休業中 育児休職 育児休暇 産前産後休業 産前産後休暇 " +
		"介護休業 介護休業中 介護休職 病気休職 傷病休職 私傷病休職 療養中 " +
		"휴직 휴직중 휴직자 육아휴직 육아휴직중 출산휴가 출산휴가중 출산휴직 병가 질병휴직 병역휴직 군휴직 무급휴직 유급휴직 " +
		"on-leave leave-of-absence on-leave-of-absence loa parental-leave maternity-leave paternity-leave medical-leave sick-leave paid-leave unpaid-leave " +
		"on-parental-leave on-maternity-leave sabbatical furlough furloughed",
	statusLeft: "退職 退職済 退職済み 退職者 退社 退社済 退社済み 離職 離職済 離職済み 離職者 解雇 懲戒解雇 除籍 定年退職 依願退職 死亡退職 自己都合退職 会社都合退職 自己都合 会社都合 " +
		"퇴사 퇴직 퇴사자 퇴직자 퇴사완료 퇴직완료 퇴사처리 사직 해고 정년퇴직 명예퇴직 희망퇴직 권고사직 의원면직 자진퇴사 " +
		"terminated termed resigned retired left leaver former former-employee ex-employee inactive separated dismissed departed exited offboarded laid-off deceased",
})

var (
	// statusWithNote matches a word after a code or before a note, as in "1:在籍", "休職（育児）" and "Terminated - Voluntary".
	statusWithNote = regexp.MustCompile(`^(?:\d+[\s:.)_-]*)?([^(:]+?)(?:\s*(?:[(:]|\s-\s)(.*))?$`)
	// reasonsForLeaving are the notes that may follow a word for having left. Any other, such as 予定 or "pending", may reverse it.
	reasonsForLeaving = indexBySpelling(map[bool]string{true: "自己都合 会社都合 定年 契約満了 死亡 자진 정년 계약만료 voluntary involuntary"})
)

// parseStatus returns statusUnstated for a cell that is not a known status. A cell too long to be a column header is not searched for a note.
// normalizeWord keeps only letters and digits, in lower case. So does normalizeWordOrKeepSymbol, unless the text is just a symbol.
func parseStatus(cell string) employmentStatus {
	if status := statusWords[normalizeWordOrKeepSymbol(cell)]; status != statusUnstated || len(cell) > maxHeaderBytes {
		return status
	}
	m := statusWithNote.FindStringSubmatch(toHalfWidth(cell))
	if m == nil {
		return statusUnstated
	}
	status, note := statusWords[normalizeWordOrKeepSymbol(m[1])], normalizeWord(m[2])
	switch {
	case note == "" || isDigits(note) || status == statusLeft && reasonsForLeaving[note]:
		return status
	case status == statusLeft || status == statusUnstated || leavingWordIn(m[2]) != "":
		return statusUnstated
	}
	return max(status, statusWords[note])
}

var (
	// These suggest leaving wherever they stand in a text. The Latin ones must be whole words.
	leavingWords = strings.Fields("退職 退社 離職 解雇 除籍 雇止 雇い止 辞職 辞め 利用停止 使用停止 퇴사 퇴직 사직서 권고사직 해고 면직 사용중지 이용정지")
	// Each of leavingWords has one of these letters, which are quicker to look for.
	leavingWordLetters = "退職雇籍辞止퇴직해지"
	latinLeavingWords  = indexBySpelling(map[bool]string{true: "terminated termed resigned retired suspended inactive deactivated disabled dismissed departed offboarded deceased leaver leavers fired quit"})
	// latinLeavingPhrase has the words that are too common to count alone.
	latinLeavingPhrase = regexp.MustCompile(`\b((has|have|who) left|left (on|in|the company|company|\d+)|no longer (with|employed|works?)|(former|ex)[- ](employees?|staff|members?)|laid off|last day)\b`)
	// wholeCellLeavingWords suggest leaving only as a whole cell.
	wholeCellLeavingWords = indexBySpelling(map[bool]string{true: "停止 停止中 無効 削除 削除済 削除済み 退任 死亡 転籍 非在籍 契約終了 契約満了 사직 정지 중지 비활성 비활성화 삭제 계약만료 계약종료 " +
		"left former exited archived deleted deprovisioned termination resignation not-active not-employed"})
	// notAboutLeaving removes phrases that hold one of leavingWords and do not say that someone has left: benefits, office hours and plans.
	notAboutLeaving = regexp.MustCompile(`退[職社](金|給付|年金|手当|所得|共済|予定|手続|時[間刻])|定時退社|入退[職社]|退職後[、に]?再(雇用|入社)|前職を?退職|퇴[직사] ?(금|연금|급여|예정)|입퇴사|퇴[직사] ?후 ?재입사`)
)

// leavingWordIn returns the word by which a text may say that someone has left or has lost their account, or "".
// Messages quote that word and never the text, which can hold anything.
func leavingWordIn(text string) string {
	if isEmailAddress(text) {
		return ""
	}
	const longestWord = 32
	if len(text) <= longestWord && !strings.ContainsAny(text, "0123456789") {
		if word := normalizeWord(text); wholeCellLeavingWords[word] || statusWords[word] == statusLeft {
			return text
		}
	}
	isIn := func(word string) bool { return strings.Contains(text, word) }
	if !isASCII(text) && containsAny(text, leavingWordLetters) && slices.ContainsFunc(leavingWords, isIn) {
		text = notAboutLeaving.ReplaceAllString(text, "")
		if i := slices.IndexFunc(leavingWords, isIn); i >= 0 {
			return leavingWords[i]
		}
	}
	return latinLeavingWordIn(text)
}

// latinLeavingWordIn runs on every cell of the columns that map to no field, so it finds the words without allocating.
func latinLeavingWordIn(text string) string {
	const shortestWord = len("quit")
	word, mayHavePhrase := make([]byte, 0, 32), false
	for i := range len(text) + 1 {
		const lowerCase = 0x20 // Setting this bit puts an ASCII letter in lower case.
		if i < len(text) && text[i]|lowerCase >= 'a' && text[i]|lowerCase <= 'z' {
			word = append(word, text[i]|lowerCase)
			continue
		}
		if len(word) >= shortestWord && latinLeavingWords[string(word)] {
			return string(word)
		}
		switch string(word) {
		case "left", "longer", "former", "ex", "laid", "last":
			mayHavePhrase = true
		}
		word = word[:0]
	}
	if mayHavePhrase {
		return strings.TrimRight(latinLeavingPhrase.FindString(strings.ToLower(text)), " 0123456789")
	}
	return ""
}

// headingFillerWords matches the words around the status in a normalized heading, such as all but "former" in "List of former employees 2025".
var headingFillerWords = regexp.MustCompile(`^(以下は?|ここから|이하|listof|\d+(年度?|年\d+月|년도?)?)+|(社員|職員|従業員|メンバー|一覧表?|リスト|名簿|직원|사원|명단|명부|목록|현황|employees|staff|members|users|people|list|\d+(名|人|명|年度?|년)?)+$`)

// headingStatus returns the status that a heading such as "Former employees" gives the rows below it, or statusUnstated.
func headingStatus(text string) employmentStatus {
	if len(text) > maxHeaderBytes {
		return statusUnstated
	}
	word := headingFillerWords.ReplaceAllString(normalizeWord(text), "")
	if slices.Contains([]string{"leavers", "terminations", "alumni", "retirees", "past", "ex", "元"}, word) {
		return statusLeft
	}
	if status := statusWords[word]; status != statusContractTypeOnly {
		return status
	}
	return statusUnstated
}
