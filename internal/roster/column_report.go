package roster

// Column says how a column of a staff file was read.
type Column struct {
	// Name is the column's letter and header, as a message gives them.
	Name string
	// Field is the field that it was read as, such as "email". It is "" for a column that gives only the key, or is not used.
	Field string
	IsKey bool
	// WhyUnused is "" for a used column, and for one that is unused only because its header names no field that can be read.
	WhyUnused string
}

// describeColumns leaves out the columns with neither a header nor a cell. key may be nil.
func (t *table) describeColumns(key *column) []Column {
	// With too few known headers, the row that was taken for the headers may be someone's personal data.
	if !t.mayShowHeaders() {
		return nil
	}
	var all []Column
	for _, c := range t.columns {
		described := Column{Name: c.String(), IsKey: c == key}
		switch {
		case t.hasNoHeaderOrCells(c):
			continue
		case t.isRead(c) && c.field != fieldKey:
			described.Field = c.field
		case c != key:
			described.WhyUnused = t.whyUnused(c)
		}
		all = append(all, described)
	}
	return all
}
