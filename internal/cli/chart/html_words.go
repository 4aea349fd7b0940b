package chart

// pageWords are the fixed texts of page.html.
type pageWords struct {
	Changes, NoRows, OrgChart, Search, SearchHint, ChangesOnly, Expand, Collapse, NeedsScript string
}

func newPageWords(l Language) pageWords {
	return pageWords{
		Changes: l.translate(textChanges), NoRows: l.translate(textNoRows), OrgChart: l.translate(textOrgChart),
		Search: l.translate(textSearch), SearchHint: l.translate(textSearchHint),
		ChangesOnly: l.translate(textChangesOnly), Expand: l.translate(textExpand), Collapse: l.translate(textCollapse), NeedsScript: l.translate(textNeedsScript),
	}
}

// scriptWords are the texts of page.js, which fills in their placeholders, such as {1}.
type scriptWords struct {
	// Members and Teams each have the singular form and then the plural. Found counts the members and teams that a search finds, and RowsFound
	// the table's rows. Hidden marks a hidden team, and ChangesInside a team with changes below it.
	Members       [2]string `json:"members"`
	Teams         [2]string `json:"teams"`
	Found         string    `json:"found"`
	RowsFound     string    `json:"rowsFound"`
	Manager       string    `json:"manager"`
	Hidden        string    `json:"hidden"`
	ShowMore      string    `json:"showMore"`
	ChangesInside string    `json:"changesInside"`
	NoMatch       string    `json:"noMatch"`
	NoTeams       string    `json:"noTeams"`
}

func newScriptWords(l Language) scriptWords {
	forms := func(p phrase) [2]string { return [2]string{l.translate(p.inflected(1)), l.translate(p.inflected(2))} }
	return scriptWords{
		Members: forms(textMembers), Teams: forms(textTeams), Found: l.translate(textFoundMembersAndTeams),
		RowsFound: l.translate(textRowsFound), Manager: l.translate(textManager),
		Hidden: l.translate(textHidden), ShowMore: l.translate(textShowMore), ChangesInside: l.translate(textChangesInside),
		NoMatch: l.translate(textNoMatch), NoTeams: l.translate(textNoTeams),
	}
}
