package roster

import (
	"maps"
	"slices"
	"strings"
)

// These stand in place of a field, for columns that are never read.
const (
	ignored  = "ignore"
	password = "password"
)

// rank is how certain it is that a header means a field. If two columns match one field, the higher rank wins.
type rank int

const (
	// rankFallback is a header that is used only if no other gives its field. Two of them that differ are both left unused.
	rankFallback rank = iota
	// rankAmbiguous is a header that can mean something else, such as ID.
	rankAmbiguous
	// rankKnown is a header with one meaning.
	rankKnown
	// rankConfigured is a header that the user has mapped in the `columns` setting (Options.Columns).
	rankConfigured
)

// headerMatch is the field that a header stands for. The zero value is an unknown header.
type headerMatch struct {
	field string
	rank  rank
}

// vocabulary is the known headers of staff files, or of team files.
type vocabulary struct {
	// subject is what the rows are, and example some known headers. Both are for messages.
	subject, example string
	// targets are the fields, each of which is also a header.
	targets []string
	// allowsCustom is true if custom_properties.<name> is a target too.
	allowsCustom bool
	// known has the built-in headers, after normalizeWord.
	known map[string]headerMatch
	// isRightSheet says whether a sheet with these headers, which give these fields, is this sort of file.
	isRightSheet func(headers row, has map[string]bool) bool
	// configured holds `columns`, by header as written and after normalizeWord.
	configured map[string]string
	keyColumn  string
}

// withHeaders takes each field's headers, separated by spaces. The prefix ~ gives one rankAmbiguous, and ? gives it rankFallback.
func (v vocabulary) withHeaders(headers map[string]string) *vocabulary {
	v.known = map[string]headerMatch{}
	v.targets = slices.Sorted(maps.Keys(headers))
	for field, list := range headers {
		for header := range strings.FieldsSeq(list) {
			m := headerMatch{field, rankKnown}
			switch header[0] {
			case '~':
				m.rank = rankAmbiguous
			case '?':
				m.rank = rankFallback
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

// withOptions returns a copy that also knows the headers in `columns`, and reports entries that are wrong.
func (v vocabulary) withOptions(options Options, r *report) *vocabulary {
	v.configured, v.keyColumn = map[string]string{}, options.KeyColumn
	for _, header := range slices.Sorted(maps.Keys(options.Columns)) {
		field := options.Columns[header]
		isCustom := v.allowsCustom && strings.HasPrefix(field, customPrefix) && field != customPrefix
		switch {
		case field != ignored && isPassword(header):
			r.fail(location{}, "`columns` maps %q to %q, and a password column is never read", header, field)
		case field != ignored && !isCustom && !slices.Contains(v.targets, field):
			targets := strings.Join(v.targets, ", ")
			if v.allowsCustom {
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

// lookup returns the field that a header stands for.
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
	case v.allowsCustom && len(header) > len(customPrefix) && strings.EqualFold(header[:len(customPrefix)], customPrefix):
		return headerMatch{customPrefix + header[len(customPrefix):], rankKnown}
	}
	return v.lookupBuiltIn(header, forms)
}

// lookupBuiltIn is lookup without the settings. forms is headerForms(header).
func (v *vocabulary) lookupBuiltIn(header string, forms []string) headerMatch {
	for _, form := range forms {
		if m, ok := v.known[form]; ok {
			return m
		}
		if _, ok := teamLevelByHeader[form]; ok {
			return headerMatch{fieldTeamLevel, rankKnown}
		}
	}
	return v.bilingual(header)
}

// bilingual recognises a header that names one field in two languages, such as 姓 (Last name).
func (v *vocabulary) bilingual(header string) headerMatch {
	i := strings.IndexAny(header, "(（/／\n")
	if i <= 0 {
		return headerMatch{}
	}
	a, b := v.known[normalizeWord(header[:i])], v.known[normalizeWord(header[i:])]
	// A bare "Name" (fieldName) can be the full name or the first name, so the other half decides.
	if a.field == fieldName {
		a, b = b, a
	}
	if a.field == b.field || b.field == fieldName && (a.field == fieldFullName || a.field == fieldFirst) {
		return a
	}
	return headerMatch{}
}

// fieldsOf returns the fields that a row's cells would stand for as headers.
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
		// A row with a mail address is data.
		if slices.ContainsFunc(r.cells, isAddress) {
			continue
		}
		if n := len(v.fieldsOf(r)); n > headers {
			index, headers = i, n
		}
	}
	return index, headers
}

// hasRightHeaders reports whether the first rows of a sheet have the headers of this sort of file.
func (v *vocabulary) hasRightHeaders(rows []row) bool {
	i, headers := v.headerRow(rows)
	return headers > 0 && v.isRightSheet(rows[i], v.fieldsOf(rows[i]))
}
