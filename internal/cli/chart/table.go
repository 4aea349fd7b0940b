package chart

import (
	"cmp"
	"slices"

	"terraform-provider-lineworks/internal/reconcile"
)

// listedChange is one thing that a plan does.
type listedChange struct {
	reconcile.Change
	// subjectKey is the chart's key for the member or team, and empty for anything else.
	subjectKey string
	// resource is the address of the change's lineworks_directory, if the plan has several.
	resource string
}

// table is a plan's changes in words. Its texts have no line breaks, but are not escaped for any format.
type table struct {
	Header tableRow
	Rows   []tableRow
	Counts []kindCount
	// Notes say what the rows leave out.
	Notes []string
	// HasResources is true if some row has a Resource.
	HasResources bool
}

// tableRow is one change. Subject is the type of object, such as "member", and Item the field that changes.
type tableRow struct {
	Sign                                                     change
	Kind, Subject, Name, Key, Team, Item, From, To, Resource string
	// Reading is the member's phonetic name. It is not shown, but the HTML page's search matches it.
	Reading  string
	IsMember bool
}

type kindCount struct {
	Sign  change
	Kind  string
	Count int
}

// table groups the changes by kind. With NoMembers, those that would name a member are only counted.
func (c *Chart) table(members Members) table {
	l := c.lang
	t := table{Header: tableRow{
		Kind: l.say(textColumnKind), Subject: l.say(textColumnSubject), Name: l.say(textColumnName), Key: l.say(textColumnKey), Team: l.say(textColumnTeam),
		Item: l.say(textColumnItem), From: l.say(textColumnFrom), To: l.say(textColumnTo), Resource: l.say(textColumnResource),
	}}
	readings := map[string]string{}
	walk(c.roots, func(n *node) {
		for _, s := range n.rows {
			readings[s.member.key] = oneLine(s.member.phoneticName)
		}
	})
	unnamed := 0
	for _, change := range slices.SortedStableFunc(slices.Values(c.changes), byKind) {
		row := l.tableRow(change)
		row.Reading = readings[change.subjectKey]
		if len(t.Counts) == 0 || t.Counts[len(t.Counts)-1].Kind != row.Kind {
			t.Counts = append(t.Counts, kindCount{Sign: row.Sign, Kind: row.Kind})
		}
		t.Counts[len(t.Counts)-1].Count++
		if members == NoMembers && change.namesMember() {
			unnamed++
			continue
		}
		t.Rows, t.HasResources = append(t.Rows, row), t.HasResources || row.Resource != ""
	}
	if c.hasOtherResources {
		t.Notes = append(t.Notes, l.say(textOnlyCharted))
	}
	if c.changesOutside > 0 {
		t.Notes = append(t.Notes, l.count(textOutsideRoot, c.changesOutside))
	}
	if unnamed > 0 {
		t.Notes = append(t.Notes, l.count(textNotNamed, unnamed))
	}
	return t
}

// byKind orders changes as the list of kinds does, with unknown kinds last.
func byKind(a, b listedChange) int {
	_, i := wordsFor(a.Subject, a.Kind)
	_, j := wordsFor(b.Subject, b.Kind)
	return cmp.Or(cmp.Compare(i, j), cmp.Compare(a.Kind, b.Kind))
}

func (c listedChange) namesMember() bool {
	inGroup := []reconcile.Kind{reconcile.MemberAdded, reconcile.MemberRemoved, reconcile.AdministratorAdded, reconcile.AdministratorRemoved}
	return c.Subject == reconcile.SubjectMember || slices.Contains(inGroup, c.Kind)
}

func (l Language) tableRow(c listedChange) tableRow {
	words, _ := wordsFor(c.Subject, c.Kind)
	// words.none stands for an empty value, such as "no team".
	item, from, to := l.say(words.item), cmp.Or(c.From, l.say(words.none)), cmp.Or(c.To, l.say(words.none))
	if c.Field != "" {
		item = l.field(c.Field)
	}
	if c.IsPrivate {
		from, to = l.say(textNotShown), l.say(textNotShown)
	}
	if c.Kind == reconcile.Created {
		from = ""
	}
	if c.Kind == reconcile.ValueCleared {
		to = l.say(textEmpty)
	}
	return tableRow{
		Sign: words.sign, Kind: oneLine(l.say(words.name)), Subject: oneLine(cmp.Or(l.say(subjects[c.Subject]), string(c.Subject))),
		Name: oneLine(c.Name), Key: oneLine(c.Key), Team: oneLine(c.Team), Item: oneLine(item), From: oneLine(from), To: oneLine(to),
		Resource: oneLine(c.resource), IsMember: c.Subject == reconcile.SubjectMember,
	}
}

// cells returns a row's texts in the order of the columns.
func (t table) cells(r tableRow) []string {
	cells := []string{r.Kind, r.Subject, r.Name, r.Key, r.Team, r.Item, r.From, r.To}
	if t.HasResources {
		return append(cells, r.Resource)
	}
	return cells
}
