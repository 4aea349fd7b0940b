package roster

import (
	"maps"
	"slices"
	"strings"
)

// These stand in place of a field, for columns that are never read.
const (
	fieldIgnore   = "ignore"
	fieldPassword = "password"
)

// matchConfidence is how certain it is that a header means a field. If two columns match one field, the higher confidence wins.
type matchConfidence int

const (
	// matchLastResort is a header that is used only if no other gives its field. Two of them that differ are both left unused.
	matchLastResort matchConfidence = iota
	// matchAmbiguous is a header that can mean something else, such as ID.
	matchAmbiguous
	matchCertain
	// matchUserMapped is a header that the user has mapped in the `columns` setting (Options.Columns).
	matchUserMapped
)

// headerMatch is the field that a header stands for. The zero value is an unknown header.
type headerMatch struct {
	field      string
	confidence matchConfidence
}

// vocabulary is the known headers of staff files, or of team files.
type vocabulary struct {
	// rowNoun, such as "people", and exampleHeaders are for messages.
	rowNoun, exampleHeaders string
	// fields are those that a column can be mapped to. Each one's name is also a header.
	fields []string
	// allowsCustomProperties is true if custom_properties.<name> is a field too.
	allowsCustomProperties bool
	// builtInHeaders is keyed by each header after normalizeWord.
	builtInHeaders map[string]headerMatch
	// isRightSheet says whether a sheet with these headers, which give these fields, is this sort of file.
	isRightSheet func(headers row, has map[string]bool) bool
	// userMappedHeaders holds `columns`, by header as written and after normalizeWord.
	userMappedHeaders map[string]string
	// keyColumn is the header or the field that the user has chosen to identify each row.
	keyColumn string
}

// withHeaders takes each field's headers, separated by spaces. The prefix ~ marks a header as matchAmbiguous, and ? as matchLastResort.
func (v vocabulary) withHeaders(headers map[string]string) *vocabulary {
	v.builtInHeaders = map[string]headerMatch{}
	v.fields = slices.Sorted(maps.Keys(headers))
	for field, list := range headers {
		for header := range strings.FieldsSeq(list) {
			m := headerMatch{field, matchCertain}
			switch header[0] {
			case '~':
				m.confidence = matchAmbiguous
			case '?':
				m.confidence = matchLastResort
			}
			v.builtInHeaders[normalizeWord(header)] = m
		}
	}
	for _, field := range v.fields {
		if _, listed := v.builtInHeaders[normalizeWord(field)]; !listed {
			v.builtInHeaders[normalizeWord(field)] = headerMatch{field, matchCertain}
		}
	}
	return &v
}

// withOptions returns a copy that also knows the headers in `columns`, and reports entries that are wrong.
func (v vocabulary) withOptions(options Options, r *report) *vocabulary {
	v.userMappedHeaders, v.keyColumn = map[string]string{}, options.KeyColumn
	for _, header := range slices.Sorted(maps.Keys(options.Columns)) {
		field := options.Columns[header]
		isCustom := v.allowsCustomProperties && strings.HasPrefix(field, customPropertyPrefix) && field != customPropertyPrefix
		switch {
		case field != fieldIgnore && isPassword(header):
			r.fail(location{}, "`columns` maps %q to %q, and a password column is never read", header, field)
		case field != fieldIgnore && !isCustom && !slices.Contains(v.fields, field):
			fieldList := strings.Join(v.fields, ", ")
			if v.allowsCustomProperties {
				fieldList += ", " + customPropertyPrefix + "<name>"
			}
			r.fail(location{}, "`columns` maps %q to %q, which is not one of %s or %s", header, field, fieldList, fieldIgnore)
		}
		v.userMappedHeaders[trim(header)] = field
	}
	for _, header := range slices.Sorted(maps.Keys(v.userMappedHeaders)) {
		if _, taken := v.userMappedHeaders[normalizeWord(header)]; !taken && normalizeWord(header) != "" {
			v.userMappedHeaders[normalizeWord(header)] = v.userMappedHeaders[header]
		}
	}
	return &v
}

// lookup returns the field that a header stands for. It tries several forms of the header: normalized, and then without notes such as "required".
func (v *vocabulary) lookup(header string) headerMatch {
	if header == "" || len(header) > maxHeaderBytes {
		return headerMatch{}
	}
	forms := headerLookupForms(header)
	field, isConfigured := v.userMappedHeaders[header]
	for i := 0; !isConfigured && i < len(forms); i++ {
		field, isConfigured = v.userMappedHeaders[forms[i]]
	}
	switch {
	case field != fieldIgnore && isPassword(header):
		return headerMatch{fieldPassword, matchCertain}
	case isConfigured:
		return headerMatch{field, matchUserMapped}
	case v.allowsCustomProperties && len(header) > len(customPropertyPrefix) && strings.EqualFold(header[:len(customPropertyPrefix)], customPropertyPrefix):
		return headerMatch{customPropertyPrefix + header[len(customPropertyPrefix):], matchCertain}
	}
	return v.lookupBuiltIn(header, forms)
}

// lookupBuiltIn ignores `columns`. forms is headerLookupForms(header).
func (v *vocabulary) lookupBuiltIn(header string, forms []string) headerMatch {
	for _, form := range forms {
		if m, ok := v.builtInHeaders[form]; ok {
			return m
		}
		// A team level, or hierarchy tier, is one depth of the team tree, such as Division or Section.
		if _, ok := teamLevelByHeader[form]; ok {
			return headerMatch{fieldHierarchyTier, matchCertain}
		}
	}
	return v.lookupBilingual(header)
}

// lookupBilingual recognises a header that names one field in two languages, such as 姓 (Last name).
func (v *vocabulary) lookupBilingual(header string) headerMatch {
	i := strings.IndexAny(header, "(（/／\n")
	if i <= 0 {
		return headerMatch{}
	}
	a, b := v.builtInHeaders[normalizeWord(header[:i])], v.builtInHeaders[normalizeWord(header[i:])]
	// A bare "Name" (fieldName) can be the full name or the first name, so the other half decides.
	if a.field == fieldName {
		a, b = b, a
	}
	if a.field == b.field || b.field == fieldName && (a.field == fieldFullName || a.field == fieldFirstName) {
		return a
	}
	return headerMatch{}
}

// fieldsNamedIn returns the fields that a row's cells would stand for as headers.
func (v *vocabulary) fieldsNamedIn(r row) map[string]bool {
	fields := map[string]bool{}
	for _, cell := range r.cells {
		if field := v.lookup(cell).field; field != "" {
			fields[field] = true
		} else if cell != "" && cell == v.keyColumn {
			fields[fieldKey] = true
		}
	}
	return fields
}

// findHeaderRow returns the index of the first row with the most known headers, and how many it has.
func (v *vocabulary) findHeaderRow(rows []row) (index, knownHeaders int) {
	searched := 0
	for i, r := range rows[:min(len(rows), maxHeaderSearchRows)] {
		if searched > maxHeaderSearchBytes {
			break
		}
		for _, cell := range r.cells {
			searched += min(len(cell), maxHeaderBytes)
		}
		// A row with a mail address is data.
		if slices.ContainsFunc(r.cells, isEmailAddress) {
			continue
		}
		if n := len(v.fieldsNamedIn(r)); n > knownHeaders {
			index, knownHeaders = i, n
		}
	}
	return index, knownHeaders
}

// hasRightHeaders reports whether the first rows of a sheet have the headers of this sort of file.
func (v *vocabulary) hasRightHeaders(rows []row) bool {
	i, knownHeaders := v.findHeaderRow(rows)
	return knownHeaders > 0 && v.isRightSheet(rows[i], v.fieldsNamedIn(rows[i]))
}
