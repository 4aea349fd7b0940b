package roster

import (
	"maps"
	"slices"
	"strings"
)

// What a column can be besides a field.
const (
	ignored  = "ignore"
	password = "password"
)

// rank settles which of two columns gives a field.
type rank int

const (
	// loose is a header that can mean something else, such as ID.
	loose rank = iota
	usual
	// chosen is an entry of `columns`.
	chosen
)

type meaning struct {
	field string
	rank  rank
}

// vocabulary is the headers of one sort of file.
type vocabulary struct {
	subject, example string
	// targets are the fields, each of which is also a header.
	targets []string
	custom  bool
	known   map[string]meaning
	// suits says whether a sheet with these headers, which give these fields, is this sort of file.
	suits func(headers row, has map[string]bool) bool
	// chosen holds `columns`, by header as written and as squeezed.
	chosen    map[string]string
	keyColumn string
}

// learn takes each field's headers, separated by spaces. A ~ marks a loose one.
func (v vocabulary) learn(headers map[string]string) *vocabulary {
	v.known = map[string]meaning{}
	v.targets = slices.Sorted(maps.Keys(headers))
	for field, list := range headers {
		for header := range strings.FieldsSeq(list) {
			m := meaning{field, usual}
			if header[0] == '~' {
				m.rank = loose
			}
			v.known[squeeze(header)] = m
		}
	}
	for _, field := range v.targets {
		if _, listed := v.known[squeeze(field)]; !listed {
			v.known[squeeze(field)] = meaning{field, usual}
		}
	}
	return &v
}

// with adds the settings of a read.
func (v vocabulary) with(options Options, r *report) *vocabulary {
	v.chosen, v.keyColumn = map[string]string{}, options.KeyColumn
	for _, header := range slices.Sorted(maps.Keys(options.Columns)) {
		field := options.Columns[header]
		isCustom := v.custom && strings.HasPrefix(field, customPrefix) && field != customPrefix
		switch {
		case field != ignored && isPassword(header):
			r.fail(place{}, "`columns` maps %q to %q, and a password column is never read", header, field)
		case field != ignored && !isCustom && !slices.Contains(v.targets, field):
			targets := strings.Join(v.targets, ", ")
			if v.custom {
				targets += ", " + customPrefix + "<name>"
			}
			r.fail(place{}, "`columns` maps %q to %q, which is not one of %s or %s", header, field, targets, ignored)
		}
		v.chosen[trim(header)] = field
	}
	for _, header := range slices.Sorted(maps.Keys(v.chosen)) {
		if _, taken := v.chosen[squeeze(header)]; !taken && squeeze(header) != "" {
			v.chosen[squeeze(header)] = v.chosen[header]
		}
	}
	return &v
}

// lookup returns the zero meaning for a header that is not known.
func (v *vocabulary) lookup(header string) meaning {
	const longest = 300
	if header == "" || len(header) > longest {
		return meaning{}
	}
	forms := spellings(header)
	field, isChosen := v.chosen[header]
	for i := 0; !isChosen && i < len(forms); i++ {
		field, isChosen = v.chosen[forms[i]]
	}
	switch {
	case field != ignored && isPassword(header):
		return meaning{password, usual}
	case isChosen:
		return meaning{field, chosen}
	case v.custom && len(header) > len(customPrefix) && strings.EqualFold(header[:len(customPrefix)], customPrefix):
		return meaning{customPrefix + header[len(customPrefix):], usual}
	}
	for _, form := range forms {
		if m, ok := v.known[form]; ok {
			return m
		}
	}
	return v.bilingual(header)
}

// bilingual knows a header that says the same twice, such as 姓 (Last name).
func (v *vocabulary) bilingual(header string) meaning {
	i := strings.IndexAny(header, "(（/／\n")
	if i <= 0 {
		return meaning{}
	}
	a, b := v.known[squeeze(header[:i])], v.known[squeeze(header[i:])]
	if a.field == fieldName {
		a, b = b, a
	}
	if a.field == b.field || b.field == fieldName && (a.field == fieldFullName || a.field == fieldFirst) {
		return a
	}
	return meaning{}
}

func (v *vocabulary) fieldsOf(r row) map[string]bool {
	has := map[string]bool{}
	for _, cell := range r.cells {
		if field := v.lookup(cell).field; field != "" {
			has[field] = true
		} else if cell != "" && cell == v.keyColumn {
			has[fieldKey] = true
		}
	}
	return has
}

// headerRow returns the first of the rows with the most known headers, and their number.
func (v *vocabulary) headerRow(rows []row) (index, headers int) {
	for i, r := range rows[:min(len(rows), headerRows)] {
		if n := len(v.fieldsOf(r)); n > headers && !slices.ContainsFunc(r.cells, addressShape.MatchString) {
			index, headers = i, n
		}
	}
	return index, headers
}

func (v *vocabulary) fits(rows []row) bool {
	i, headers := v.headerRow(rows)
	return headers > 0 && v.suits(rows[i], v.fieldsOf(rows[i]))
}
