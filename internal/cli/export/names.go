package export

import (
	"fmt"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// keysByID maps an object's ID to its key: the text by which the exported CSV files and the org-chart module name it.
type keysByID map[jsonfield.Text]string

// keyCandidates is an object with what could be its key, best first.
type keyCandidates struct {
	id         jsonfield.Text
	candidates []jsonfield.Text
}

var wordsWithSingleSeparators = regexp.MustCompile(`^[\pL\pN]+([ _.@・-][\pL\pN]+)*$`)

func foldKey(text jsonfield.Text) string { return strings.ToLower(norm.NFKC.String(string(text))) }

// isUsableKey reports whether text is in Unicode NFC, and survives writing and parsing a staff file, as a row's key and in a list of teams.
func isUsableKey(text jsonfield.Text) bool {
	key := string(text)
	if !wordsWithSingleSeparators.MatchString(key) || text.NFC() != text {
		return false
	}
	validRow := placeholderUser(0)
	validRow.Key, validRow.OrgUnits = key, []roster.Membership{{Key: key}}
	read, ok := roundTripUsers([]roster.User{validRow}, append(slices.Clone(requiredFields), fieldTeams))
	return ok && read[0].Key == key && slices.Equal(read[0].OrgUnits, validRow.OrgUnits)
}

var allDigits = regexp.MustCompile(`^[0-9]+$`)

// lostLeadingZerosPredicate returns a function that reports whether a number is shorter than a zero-padded one among codes.
// The CSV parser suspects that a spreadsheet dropped the leading zeros of such a number.
func lostLeadingZerosPredicate(codes iter.Seq[string]) func(string) bool {
	width := 0
	for code := range codes {
		if allDigits.MatchString(code) && code[0] == '0' {
			width = max(width, len(code))
		}
	}
	return func(code string) bool { return len(code) < width && allDigits.MatchString(code) && code[0] != '0' }
}

// assignKeys picks a key for each object: its first candidate that no other object has among its own, since a cell may
// name an object by any of them. If there is none, it appends a number.
func assignKeys(noun string, objects []keyCandidates) keysByID {
	uses := map[string]int{}
	for _, o := range objects {
		distinct := map[string]bool{}
		for _, candidate := range o.candidates {
			distinct[foldKey(candidate)] = true
		}
		for candidate := range distinct {
			uses[candidate]++
		}
	}
	assigned, numbers, suspect := keysByID{}, map[jsonfield.Text]int{}, lostLeadingZerosPredicate(maps.Keys(uses))
	usable := func(c jsonfield.Text) bool { return uses[foldKey(c)] == 1 && !suspect(string(c)) && isUsableKey(c) }
	for _, o := range objects {
		if i := slices.IndexFunc(o.candidates, usable); i >= 0 {
			assigned[o.id] = string(o.candidates[i])
			continue
		}
		for _, stem := range append(slices.Clone(o.candidates), jsonfield.Text(noun)) {
			numbered := func() jsonfield.Text { return jsonfield.Text(fmt.Sprintf("%s_%d", stem, numbers[stem]+1)) }
			for uses[foldKey(numbered())] > 0 {
				numbers[stem]++
			}
			if key := numbered(); stem == jsonfield.Text(noun) || isUsableKey(key) {
				assigned[o.id], uses[foldKey(key)] = string(key), 1
				break
			}
		}
	}
	return assigned
}

func userKeys(users []lineworks.User) keysByID {
	var objects []keyCandidates
	for _, u := range users {
		objects = append(objects, keyCandidates{u.ID, []jsonfield.Text{u.ExternalKey.Value, u.EmployeeNumber.Value, localPart(u.Email.Value), u.Email.Value.Lower()}})
	}
	return assignKeys("member", objects)
}

func teamKeys(teams []lineworks.OrgUnit) keysByID {
	var objects []keyCandidates
	for _, t := range teams {
		objects = append(objects, keyCandidates{t.ID, []jsonfield.Text{t.ExternalKey.Value, t.Name.Value.NFC()}})
	}
	return assignKeys("team", objects)
}

// labelKeys assigns the keys of levels, positions or user types. It prefers names, which are unique and are what people type in a cell.
func labelKeys(file *resourceFile) keysByID {
	var objects []keyCandidates
	for _, block := range file.resourceBlocks {
		objects = append(objects, keyCandidates{block.id, []jsonfield.Text{block.importedObject.name.NFC(), jsonfield.Text(block.resourceName)}})
	}
	return assignKeys(file.noun, objects)
}

// uniqueNames hands out names that differ by more than letter case.
type uniqueNames map[string]bool

// reserve returns name, with a number after it if it is taken.
func (n uniqueNames) reserve(name string) string {
	free := name
	for i := 2; n[strings.ToLower(free)]; i++ {
		free = fmt.Sprintf("%s_%d", name, i)
	}
	n[strings.ToLower(free)] = true
	return free
}

// reserveIdentifier makes a Terraform identifier from the first candidate that yields one. Without any, it numbers the noun.
func (n uniqueNames) reserveIdentifier(noun string, candidates ...jsonfield.Text) string {
	for _, candidate := range candidates {
		switch name := snakeCase(candidate); {
		case name == "":
		case name[0] <= '9': // An identifier cannot start with a digit.
			return n.reserve(noun + "_" + name)
		default:
			return n.reserve(name)
		}
	}
	return n.reserve(fmt.Sprintf("%s_%d", noun, len(n)+1))
}

var punctuation = regexp.MustCompile(`[^a-z0-9]+`)

// snakeCase converts text to snake case. It returns "" if there are non-ASCII letters, since what remained would mislead.
func snakeCase(text jsonfield.Text) string {
	const longest = 40
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(string(text)))
	if strings.ContainsFunc(plain, func(r rune) bool { return r > unicode.MaxASCII && unicode.IsLetter(r) }) {
		return ""
	}
	plain = punctuation.ReplaceAllString(plain, "_")
	return strings.Trim(plain[:min(len(plain), longest)], "_")
}

func localPart(address jsonfield.Text) jsonfield.Text {
	local, _, _ := strings.Cut(string(address.Lower()), "@")
	return jsonfield.Text(local)
}

// generatedAddress matches an address with a run of digits, which the server probably made up, and which would be a poor name.
var generatedAddress = regexp.MustCompile(`\d{3}`)

// nameCandidates returns what an object could be called after, best first.
func nameCandidates(identity lineworks.Identity, translations []lineworks.I18nName, address jsonfield.Text) []jsonfield.Text {
	candidates := []jsonfield.Text{identity.ExternalKey, identity.Name}
	for _, translation := range translations {
		if translation.Language == "en_US" {
			candidates = append(candidates, translation.Name)
		}
	}
	if !generatedAddress.MatchString(string(localPart(address))) {
		candidates = append(candidates, localPart(address))
	}
	return candidates
}
