package export

import (
	"fmt"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
)

// keys gives the key of each object in the files, by ID.
type keys map[jsonfield.Text]string

// keyed is an object with what could be its key, best first.
type keyed struct {
	id         jsonfield.Text
	candidates []jsonfield.Text
}

var plainKey = regexp.MustCompile(`^[\pL\pN]+([ _.@・-][\pL\pN]+)*$`)

func folded(text jsonfield.Text) string { return strings.ToLower(norm.NFKC.String(string(text))) }

// usableKey reports whether text reads back as itself, both as a row's key and in a list of teams.
func usableKey(text jsonfield.Text) bool {
	key := string(text)
	if !plainKey.MatchString(key) || text.Normal() != text {
		return false
	}
	probe := standIn(0)
	probe.Key, probe.OrgUnits = key, []roster.Membership{{Key: key}}
	read, ok := readBack([]roster.User{probe}, append(slices.Clone(identifying), fieldTeams))
	return ok && read[0].Key == key && slices.Equal(read[0].OrgUnits, probe.OrgUnits)
}

var digits = regexp.MustCompile(`^[0-9]+$`)

// unpadded returns a test for the numbers that the reader, among these codes, suspects of having lost leading zeros.
func unpadded(codes iter.Seq[string]) func(string) bool {
	width := 0
	for code := range codes {
		if digits.MatchString(code) && code[0] == '0' {
			width = max(width, len(code))
		}
	}
	return func(code string) bool { return len(code) < width && digits.MatchString(code) && code[0] != '0' }
}

// assignKeys gives each object a candidate that no other has, since a cell may name an object by any of them.
func assignKeys(noun string, objects []keyed) keys {
	holders := map[string]int{}
	for _, o := range objects {
		own := map[string]bool{}
		for _, candidate := range o.candidates {
			own[folded(candidate)] = true
		}
		for candidate := range own {
			holders[candidate]++
		}
	}
	assigned, numbers, suspect := keys{}, map[jsonfield.Text]int{}, unpadded(maps.Keys(holders))
	serves := func(c jsonfield.Text) bool { return holders[folded(c)] == 1 && !suspect(string(c)) && usableKey(c) }
	for _, o := range objects {
		if i := slices.IndexFunc(o.candidates, serves); i >= 0 {
			assigned[o.id] = string(o.candidates[i])
			continue
		}
		for _, stem := range append(slices.Clone(o.candidates), jsonfield.Text(noun)) {
			numbered := func() jsonfield.Text { return jsonfield.Text(fmt.Sprintf("%s_%d", stem, numbers[stem]+1)) }
			for holders[folded(numbered())] > 0 {
				numbers[stem]++
			}
			if key := numbered(); stem == jsonfield.Text(noun) || usableKey(key) {
				assigned[o.id], holders[folded(key)] = string(key), 1
				break
			}
		}
	}
	return assigned
}

func userKeys(users []lineworks.User) keys {
	var objects []keyed
	for _, u := range users {
		objects = append(objects, keyed{u.ID, []jsonfield.Text{u.ExternalKey.Value, u.EmployeeNumber.Value, localPart(u.Email.Value), u.Email.Value.Lower()}})
	}
	return assignKeys("member", objects)
}

func teamKeys(teams []lineworks.OrgUnit) keys {
	var objects []keyed
	for _, t := range teams {
		objects = append(objects, keyed{t.ID, []jsonfield.Text{t.ExternalKey.Value, t.Name.Value.Normal()}})
	}
	return assignKeys("team", objects)
}

// labelKeys prefers names, which are unique and are what people type in a cell.
func labelKeys(s *section) keys {
	var objects []keyed
	for _, d := range s.declared {
		objects = append(objects, keyed{d.object.id, []jsonfield.Text{d.object.name.Normal(), jsonfield.Text(d.label)}})
	}
	return assignKeys(s.noun, objects)
}
