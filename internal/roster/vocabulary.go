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
	// rankAmbiguous is a header that can mean something else, such as ID.
	rankAmbiguous rank = iota
	rankKnown
	// rankConfigured is an entry of `columns`.
	rankConfigured
)

type headerMatch struct {
	field string
	rank  rank
}

// vocabulary is the headers of one sort of file.
type vocabulary struct {
	subject, example string
	// targets are the fields, each of which is also a header.
	targets []string
	custom  bool
	known   map[string]headerMatch
	// isRightSheet says whether a sheet with these headers, which give these fields, is this sort of file.
	isRightSheet func(headers row, has map[string]bool) bool
	// configured holds `columns`, by header as written and as squeezed.
	configured map[string]string
	keyColumn  string
}

// withHeaders takes each field's headers, separated by spaces. A ~ marks a loose one.
func (v vocabulary) withHeaders(headers map[string]string) *vocabulary {
	v.known = map[string]headerMatch{}
	v.targets = slices.Sorted(maps.Keys(headers))
	for field, list := range headers {
		for header := range strings.FieldsSeq(list) {
			m := headerMatch{field, rankKnown}
			if header[0] == '~' {
				m.rank = rankAmbiguous
			}
			v.known[normalizeWord(header)] = m
		}
	}
	for _, field := range v.targets {
		if _, listed := v.known[normalizeWord(field)]; !listed {
			v.known[normalizeWord(field)] = headerMatch{field, rankKnown}
		}
	}
	return &v
}

// withOptions adds the settings of a read.
func (v vocabulary) withOptions(options Options, r *report) *vocabulary {
	v.configured, v.keyColumn = map[string]string{}, options.KeyColumn
	for _, header := range slices.Sorted(maps.Keys(options.Columns)) {
		field := options.Columns[header]
		isCustom := v.custom && strings.HasPrefix(field, customPrefix) && field != customPrefix
		switch {
		case field != ignored && isPassword(header):
			r.fail(location{}, "`columns` maps %q to %q, and a password column is never read", header, field)
		case field != ignored && !isCustom && !slices.Contains(v.targets, field):
			targets := strings.Join(v.targets, ", ")
			if v.custom {
				targets += ", " + customPrefix + "<name>"
			}
			r.fail(location{}, "`columns` maps %q to %q, which is not one of %s or %s", header, field, targets, ignored)
		}
		v.configured[trim(header)] = field
	}
	for _, header := range slices.Sorted(maps.Keys(v.configured)) {
		if _, taken := v.configured[normalizeWord(header)]; !taken && normalizeWord(header) != "" {
			v.configured[normalizeWord(header)] = v.configured[header]
		}
	}
	return &v
}

// lookup returns the zero meaning for a header that is not known.
func (v *vocabulary) lookup(header string) headerMatch {
	if header == "" || len(header) > maxHeaderBytes {
		return headerMatch{}
	}
	forms := headerForms(header)
	field, isConfigured := v.configured[header]
	for i := 0; !isConfigured && i < len(forms); i++ {
		field, isConfigured = v.configured[forms[i]]
	}
	switch {
	case field != ignored && isPassword(header):
		return headerMatch{password, rankKnown}
	case isConfigured:
		return headerMatch{field, rankConfigured}
	case v.custom && len(header) > len(customPrefix) && strings.EqualFold(header[:len(customPrefix)], customPrefix):
		return headerMatch{customPrefix + header[len(customPrefix):], rankKnown}
	}
	for _, form := range forms {
		if m, ok := v.known[form]; ok {
			return m
		}
	}
	return v.bilingual(header)
}

// bilingual knows a header that says the same twice, such as 姓 (Last name).
func (v *vocabulary) bilingual(header string) headerMatch {
	i := strings.IndexAny(header, "(（/／\n")
	if i <= 0 {
		return headerMatch{}
	}
	a, b := v.known[normalizeWord(header[:i])], v.known[normalizeWord(header[i:])]
	if a.field == fieldName {
		a, b = b, a
	}
	if a.field == b.field || b.field == fieldName && (a.field == fieldFullName || a.field == fieldFirst) {
		return a
	}
	return headerMatch{}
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
	searched := 0
	for i, r := range rows[:min(len(rows), maxHeaderSearchRows)] {
		if searched > maxHeaderSearchBytes {
			break
		}
		for _, cell := range r.cells {
			searched += min(len(cell), maxHeaderBytes)
		}
		if n := len(v.fieldsOf(r)); n > headers && !slices.ContainsFunc(r.cells, addressShape.MatchString) {
			index, headers = i, n
		}
	}
	return index, headers
}

func (v *vocabulary) hasRightHeaders(rows []row) bool {
	i, headers := v.headerRow(rows)
	return headers > 0 && v.isRightSheet(rows[i], v.fieldsOf(rows[i]))
}
