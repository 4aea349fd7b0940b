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
	// directoryAddress is the address of the change's lineworks_directory, if the plan has several.
	directoryAddress string
}

// changeTable is a plan's changes in words. Its texts have no line breaks, but are not escaped for any format.
type changeTable struct {
	Header       tableRow
	Rows         []tableRow
	Counts       []kindCount
	Notes        []string // What the rows leave out.
	HasResources bool     // Whether any row has a Resource, which is a directoryAddress.
}

// tableRow is one change. Subject is the type of object, such as "member", and Item the field that changes. Sign is how the row is marked, such as "added".
type tableRow struct {
	Sign                                                     changeCategory
	Kind, Subject, Name, Key, Team, Item, From, To, Resource string
	// PhoneticName is not shown, but the HTML page's search matches it.
	PhoneticName string
	IsMember     bool
}

type kindCount struct {
	Sign  changeCategory
	Kind  string
	Count int
}

// changeTable groups the changes by kind. With NoMembers, those that would name a member are only counted.
// If the chart is narrowed to one team (its root), the changes outside that team are only counted too.
func (c *Chart) changeTable(members MemberFilter) changeTable {
	l := c.lang
	t := changeTable{Header: tableRow{
		Kind: l.translate(textColumnKind), Subject: l.translate(textColumnSubject),
		Name: l.translate(textColumnName), Key: l.translate(textColumnKey), Team: l.translate(textColumnTeam),
		Item: l.translate(textColumnItem), From: l.translate(textColumnFrom), To: l.translate(textColumnTo), Resource: l.translate(textColumnResource),
	}}
	phoneticNames := map[string]string{}
	walk(c.roots, func(n *node) {
		for _, row := range n.memberRows {
			phoneticNames[row.member.key] = oneLine(row.member.phoneticName)
		}
	})
	unnamed := 0
	for _, change := range slices.SortedStableFunc(slices.Values(c.changes), byKind) {
		row := l.tableRow(change)
		row.PhoneticName = phoneticNames[change.subjectKey]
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
		t.Notes = append(t.Notes, l.translate(textOnlyChartedChanges))
	}
	if c.changesOutsideRoot > 0 {
		t.Notes = append(t.Notes, l.translateCount(textOutsideRoot, c.changesOutsideRoot))
	}
	if unnamed > 0 {
		t.Notes = append(t.Notes, l.translateCount(textMembersOnlyCounted, unnamed))
	}
	return t
}

// byKind orders changes as wordsByKind does, with unknown kinds last.
func byKind(a, b listedChange) int {
	_, i := wordsForKind(a.Subject, a.Kind)
	_, j := wordsForKind(b.Subject, b.Kind)
	return cmp.Or(cmp.Compare(i, j), cmp.Compare(a.Kind, b.Kind))
}

func (c listedChange) namesMember() bool {
	groupMembershipKinds := []reconcile.Kind{reconcile.MemberAdded, reconcile.MemberRemoved, reconcile.AdministratorAdded, reconcile.AdministratorRemoved}
	return c.Subject == reconcile.SubjectMember || slices.Contains(groupMembershipKinds, c.Kind)
}

func (l Language) tableRow(c listedChange) tableRow {
	words, _ := wordsForKind(c.Subject, c.Kind) // words.item labels a change that names no field, and words.ifEmpty stands for an empty value.
	item, from, to := l.translate(words.item), cmp.Or(c.From, l.translate(words.ifEmpty)), cmp.Or(c.To, l.translate(words.ifEmpty))
	if c.Field != "" {
		item = l.fieldLabel(c.Field)
	}
	if c.IsPrivate {
		from, to = l.translate(textNotShown), l.translate(textNotShown)
	}
	if c.Kind == reconcile.Created {
		from = ""
	}
	if c.Kind == reconcile.ValueCleared {
		to = l.translate(textEmpty)
	}
	return tableRow{
		Sign: words.category, Kind: oneLine(l.translate(words.name)), Subject: oneLine(cmp.Or(l.translate(subjectWords[c.Subject]), string(c.Subject))),
		Name: oneLine(c.Name), Key: oneLine(c.Key), Team: oneLine(c.Team), Item: oneLine(item), From: oneLine(from), To: oneLine(to),
		Resource: oneLine(c.directoryAddress), IsMember: c.Subject == reconcile.SubjectMember,
	}
}

func (t changeTable) cells(r tableRow) []string {
	cells := []string{r.Kind, r.Subject, r.Name, r.Key, r.Team, r.Item, r.From, r.To}
	if t.HasResources {
		return append(cells, r.Resource)
	}
	return cells
}
