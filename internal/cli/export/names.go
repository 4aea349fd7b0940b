package export

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// namer hands out names that differ by more than letter case.
type namer map[string]bool

// take returns name, with a number after it if it is taken.
func (n namer) take(name string) string {
	free := name
	for i := 2; n[strings.ToLower(free)]; i++ {
		free = fmt.Sprintf("%s_%d", name, i)
	}
	n[strings.ToLower(free)] = true
	return free
}

// pick makes an identifier of the first candidate that has one in it. Without any, it numbers the noun.
func (n namer) pick(noun string, candidates ...jsonfield.Text) string {
	for _, candidate := range candidates {
		switch name := slug(candidate); {
		case name == "":
		case name[0] <= '9':
			return n.take(noun + "_" + name)
		default:
			return n.take(name)
		}
	}
	return n.take(fmt.Sprintf("%s_%d", noun, len(n)+1))
}

var punctuation = regexp.MustCompile(`[^a-z0-9]+`)

// slug returns "" for text with letters that ASCII lacks: the rest of it would not say what it names.
func slug(text jsonfield.Text) string {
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
