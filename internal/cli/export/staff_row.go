package export

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// row is a member in the exported CSV file of staff.
type row struct {
	roster.User
	member lineworks.User
	// unmanaged are the columns that cannot hold this member's value. The org-chart module ("the module" below) is told to leave those fields alone,
	// and lineworks_directory does so for any empty cell.
	unmanaged []column
}

func (r *row) unmanage(c column) {
	if c.clear(&r.User); !slices.Contains(r.unmanaged, c) {
		r.unmanaged = append(r.unmanaged, c)
	}
}

// fileKeys maps the ID of each object that a row can refer to onto its key, the text by which a cell names it.
type fileKeys struct{ users, teams, userTypes, levels, positions keys }

// cell normalizes text to Unicode NFC, as Terraform does. The provider does not treat that difference as a change.
func cell(t jsonfield.Text) string { return string(t.Normal()) }

func newRow(u lineworks.User, key string) *row {
	name := u.Name.Value
	r := &row{member: u, User: roster.User{
		Key: key, Email: cell(u.Email.Value.Lower()), ExternalKey: cell(u.ExternalKey.Value), EmployeeNumber: cell(u.EmployeeNumber.Value),
		LastName: cell(name.LastName.Value), FirstName: cell(name.FirstName.Value), NickName: cell(u.NickName.Value),
		PhoneticLastName: cell(name.PhoneticLastName.Value), PhoneticFirstName: cell(name.PhoneticFirstName.Value),
		PrivateEmail: cell(u.PrivateEmail.Value.Lower()), Telephone: cell(u.Telephone.Value), CellPhone: cell(u.CellPhone.Value),
		Location: cell(u.Location.Value), Task: cell(u.Task.Value), Birthday: cell(u.Birthday.Value), HiredDate: cell(u.HiredDate.Value),
		Locale: cell(u.Locale.Value), TimeZone: cell(u.TimeZone.Value), CustomProperties: map[string]string{},
	}}
	for _, alias := range u.AliasEmails.Value {
		r.AliasEmails = append(r.AliasEmails, cell(alias.Lower()))
	}
	slices.Sort(r.AliasEmails)
	// The API may still give X its old name, TWITTER.
	if m := u.Messenger.Value; m != nil {
		r.Messenger = roster.Messenger{Protocol: strings.Replace(cell(m.Protocol), "TWITTER", "X", 1), ID: cell(m.ID)}
		if m.Protocol == "CUSTOM" {
			r.Messenger.CustomProtocol = cell(m.CustomProtocol.Value)
		}
	}
	return r
}

// keyOf returns the key of what a cell names. Where the export lacks that object, the cell is unmanaged.
func (r *row) keyOf(c column, all keys, id jsonfield.Text) string {
	if id != "" && all[id] == "" {
		r.unmanage(c)
	}
	return all[id]
}

// setOrganization fills in the level and teams from the member's organization in the exported domain. The module keeps the others.
func (r *row) setOrganization(domain int32, k fileKeys) {
	organizations := r.member.Organizations
	primary := max(0, slices.IndexFunc(organizations.Value, func(o lineworks.Organization) bool { return o.Primary }))
	if !organizations.Present || len(organizations.Value) > 0 && organizations.Value[primary].DomainID != domain {
		r.unmanage(fieldTeams)
		r.unmanage(fieldLevel)
		return
	}
	if len(organizations.Value) == 0 {
		return
	}
	r.Level = r.keyOf(fieldLevel, k.levels, organizations.Value[primary].LevelID.Value)
	teams := slices.Clone(organizations.Value[primary].OrgUnits.Value)
	// In a cell, the first team is the primary one.
	if i := slices.IndexFunc(teams, func(m lineworks.Membership) bool { return m.Primary }); i > 0 {
		teams[0], teams[i] = teams[i], teams[0]
	}
	slices.SortFunc(teams[min(1, len(teams)):], func(a, b lineworks.Membership) int { return cmp.Compare(k.teams[a.OrgUnitID], k.teams[b.OrgUnitID]) })
	for _, m := range teams {
		entry := roster.Membership{Key: r.keyOf(fieldTeams, k.teams, m.OrgUnitID), Position: r.keyOf(fieldPosition, k.positions, m.PositionID.Value), IsManager: valueOf(m.IsManager)}
		r.OrgUnits = append(r.OrgUnits, entry)
	}
	// The loop above may have refilled a cell that keyOf emptied.
	for _, c := range r.unmanaged {
		c.clear(&r.User)
	}
}

// setCustom fills in the custom properties that have a single text value, and leaves the others unmanaged.
func (r *row) setCustom(definitions []lineworks.CustomProperty) {
	values := r.member.CustomProperties.Value.WithoutEmpty()
	for _, definition := range definitions {
		name := string(definition.Name.Value)
		r.CustomProperties[name] = ""
		switch items := values[name].Items; {
		case len(items) == 0:
		case len(items) > 1 || items[0].LinkText != "" || valueOf(definition.MultiValued):
			r.unmanage(column(customPrefix + name))
		default:
			r.CustomProperties[name] = cell(items[0].Value)
		}
		delete(values, name)
	}
	// The module can leave a single property unmanaged only if it has a definition, so an undefined one makes them all unmanaged.
	if len(values) > 0 {
		for name := range r.CustomProperties {
			r.CustomProperties[name] = ""
		}
		r.unmanage(fieldCustom)
	}
}

// moduleZone is the time zone in which the org-chart module starts a hire date by default (its activation_offset).
var moduleZone = time.FixedZone("", 9*60*60)

// setActivation keeps the activation date from changing: with an empty cell, the module sets it to a hire date in the future.
func (r *row) setActivation(now time.Time) {
	hired, _ := time.ParseInLocation(time.DateOnly, r.HiredDate, moduleZone)
	activated, _ := mapping.Instant(r.member.ActivationDate.Value)
	switch {
	case activated.After(now) && !activated.Equal(hired):
		r.ActivationDate = activated.In(moduleZone).Format(time.RFC3339Nano)
	case !activated.After(now) && hired.After(now):
		r.unmanage(fieldHired)
	}
}

// managerRelationNames are the usual names of the relation to one's manager. The first is the module's default.
var managerRelationNames = []jsonfield.Text{"Manager", "manager", "上司", "上長", "直属上司", "マネージャー", "マネージャ", "상사", "관리자", "매니저", "Supervisor", "Boss"}

// managerRelation returns the first of those names that the tenant uses, or else the default.
func managerRelation(users []lineworks.User) jsonfield.Text {
	used := map[jsonfield.Text]bool{}
	for _, u := range users {
		for _, relation := range u.Relations.Value {
			used[relation.Name.Normal()] = true
		}
	}
	return managerRelationNames[max(0, slices.IndexFunc(managerRelationNames, func(word jsonfield.Text) bool { return used[word] }))]
}

// setManagers leaves unmanaged what the module would refuse: several managers, one outside the file, or one who closes a cycle.
func setManagers(rows []*row, relationName jsonfield.Text) {
	// A target serves here only as a node of a graph, to find cycles.
	byID, nodes := map[jsonfield.Text]*row{}, map[*row]*target{}
	for _, r := range rows {
		byID[r.member.ID], nodes[r] = r, &target{}
	}
	for _, r := range rows {
		lines := slices.DeleteFunc(slices.Clone(r.member.Relations.Value), func(relation lineworks.Relation) bool { return !relation.Name.Same(relationName) })
		if len(lines) == 0 {
			continue
		}
		if manager := byID[lines[0].UserID]; len(lines) > 1 || manager == nil || nodes[manager].reaches(nodes[r], map[*target]bool{}) {
			r.unmanage(fieldManager)
		} else {
			r.Manager, nodes[r].dependsOn = manager.Key, []*target{nodes[manager]}
		}
	}
}
