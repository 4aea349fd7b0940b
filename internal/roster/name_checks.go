package roster

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	errLostCharacter = errors.New("the ? or 〓 stands for a character that was lost when the file was saved. Export it again as UTF-8 or xlsx, or type the character again")
	errNoteInName    = errors.New("the name holds a note, a mark or a title. Leave only the name in the cell")
)

// refuseCharactersLostInSaving parses the name of a team, a position or the like. LINE WORKS allows no ? in those, so one means that a character was lost in saving.
func refuseCharactersLostInSaving(text string) (string, error) {
	if containsAny(text, "?〓") {
		return "", errLostCharacter
	}
	return text, nil
}

// lostCharacterInText matches 〓, which Japanese software puts for a character that it lacks, and a ? where a question is unlikely to end.
var lostCharacterInText = regexp.MustCompile(`〓|\?\?|\?\pL|^\?$|[\p{Han}\p{Hangul}]\?$`)

// parseFreeText reads a text in which a question mark can be real, as it is at the end of a sentence or in a URL.
func parseFreeText(text string) (string, error) {
	if containsAny(text, "?〓") && !strings.Contains(text, "://") && lostCharacterInText.MatchString(text) {
		return "", errLostCharacter
	}
	return text, nil
}

// checkName refuses a person's name that has a lost character, or a note or title such as "Dr". With allowNotes, it checks only for lost characters.
func checkName(name string, allowNotes bool) error {
	switch {
	case containsAny(name, "?？〓"):
		return errLostCharacter
	case !allowNotes && (strings.ContainsFunc(name, isNoteMark) || hasTitle(name)):
		return errNoteInName
	}
	return nil
}

func isNoteMark(r rune) bool {
	return !unicode.IsLetter(r) && strings.ContainsRune("()（）[]［］【】<>＜＞〈〉《》「」〔〕※★☆●◆■▲*＊:：→", r)
}

var (
	// attachedTitles are Japanese and Korean titles and notes that no real name ends in, so they are recognised even without a space before them.
	attachedTitles = strings.Fields("様 さん 部長 課長 係長 次長 室長 社長 会長 所長 店長 主任 専務 常務 取締役 先生 退職 休職 休職中 育休中 부장 과장 차장 팀장 사장 실장 선생님")
	// separateTitles maps each listed title to true. They count only as a separate word, since real names such as 尊氏 and 김순님 end in them.
	separateTitles = indexBySpelling(map[bool]string{true: "殿 氏 さま くん ちゃん 顧問 主査 主事 リーダー マネージャー 님 씨 대리 주임 사원 이사 상무 전무 대표 책임 선임 수석 매니저 " +
		"mr mrs ms miss mx dr prof phd mba cpa esq née nee aka formerly"})
	// A Korean name has three syllables, so what follows those is a title.
	koreanNameWithTitle = regexp.MustCompile(`^[가-힣] ?[가-힣]{2}(님|씨|대리|주임|사원|이사|상무|전무|대표)님?$|^[가-힣]{1,3} ?[가-힣]{1,2}[장리임원사표]님$`)
)

func hasTitle(name string) bool {
	endsWith := func(title string) bool { return len(name) > len(title) && strings.HasSuffix(name, title) }
	if !isASCII(name) && (strings.Contains(name, "旧姓") || slices.ContainsFunc(attachedTitles, endsWith)) {
		return true
	}
	for word := range strings.FieldsSeq(name) {
		if word != name && separateTitles[strings.ToLower(strings.Trim(word, ".,"))] && !isInitials(word) {
			return true
		}
	}
	first, _ := utf8.DecodeRuneInString(name)
	return !isNotHangulSyllable(first) && koreanNameWithTitle.MatchString(name)
}

// isInitials tells the initials in "MS Dhoni" from the title in "Ms Dhoni".
func isInitials(word string) bool { return len(word) == 2 && word == strings.ToUpper(word) }

func isPersonNameField(field string) bool {
	switch field {
	case fieldLastName, fieldFirstName, fieldFullName, fieldPhoneticLastName, fieldPhoneticFirstName, fieldPhoneticFullName:
		return true
	}
	return false
}
