package chart

// pageWords are the fixed texts of page.html.
type pageWords struct {
	Changes, NoRows, OrgChart, Search, SearchHint, ChangesOnly, Expand, Collapse, NeedsScript string
}

func newPageWords(l Language) pageWords {
	return pageWords{
		Changes: l.say(textChanges), NoRows: l.say(textNoRows), OrgChart: l.say(textOrgChart), Search: l.say(textSearch), SearchHint: l.say(textSearchHint),
		ChangesOnly: l.say(textChangesOnly), Expand: l.say(textExpand), Collapse: l.say(textCollapse), NeedsScript: l.say(textNeedsScript),
	}
}

// scriptWords are the texts of page.js, which fills in their placeholders, such as {1}.
type scriptWords struct {
	// Members and Teams have the form for one, and that for any other number.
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
	forms := func(p phrase) [2]string { return [2]string{l.say(p.inflected(1)), l.say(p.inflected(2))} }
	return scriptWords{
		Members: forms(textMembers), Teams: forms(textTeams), Found: l.say(textFound), RowsFound: l.say(textRowsFound), Manager: l.say(textManager),
		Hidden: l.say(textHidden), ShowMore: l.say(textShowMore), ChangesInside: l.say(textChangesInside), NoMatch: l.say(textNoMatch), NoTeams: l.say(textNoTeams),
	}
}
