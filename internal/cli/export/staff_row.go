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

// staffRow is a member in the exported CSV file of staff.
type staffRow struct {
	roster.User
	apiUser lineworks.User
	// unmanaged are the columns that cannot hold this member's value. The Terraform module in modules/org-chart ("the module" below) is told
	// to leave those fields alone, and lineworks_directory does so for any empty cell.
	unmanaged []column
}

func (r *staffRow) unmanage(c column) {
	if c.clear(&r.User); !slices.Contains(r.unmanaged, c) {
		r.unmanaged = append(r.unmanaged, c)
	}
}

// fileKeys maps the ID of each object that a row can refer to onto its key, the text by which a cell names it.
type fileKeys struct{ users, teams, userTypes, levels, positions keysByID }

// toNFC normalizes text as Terraform does. The provider does not treat that difference as a change.
func toNFC(t jsonfield.Text) string { return string(t.NFC()) }

func newStaffRow(u lineworks.User, key string) *staffRow {
	name := u.Name.Value
	r := &staffRow{apiUser: u, User: roster.User{
		Key: key, Email: toNFC(u.Email.Value.Lower()), ExternalKey: toNFC(u.ExternalKey.Value), EmployeeNumber: toNFC(u.EmployeeNumber.Value),
		LastName: toNFC(name.LastName.Value), FirstName: toNFC(name.FirstName.Value), NickName: toNFC(u.NickName.Value),
		PhoneticLastName: toNFC(name.PhoneticLastName.Value), PhoneticFirstName: toNFC(name.PhoneticFirstName.Value),
		PrivateEmail: toNFC(u.PrivateEmail.Value.Lower()), Telephone: toNFC(u.Telephone.Value), CellPhone: toNFC(u.CellPhone.Value),
		Location: toNFC(u.Location.Value), Task: toNFC(u.Task.Value), Birthday: toNFC(u.Birthday.Value), HiredDate: toNFC(u.HiredDate.Value),
		Locale: toNFC(u.Locale.Value), TimeZone: toNFC(u.TimeZone.Value), CustomProperties: map[string]string{},
	}}
	for _, alias := range u.AliasEmails.Value {
		r.AliasEmails = append(r.AliasEmails, toNFC(alias.Lower()))
	}
	slices.Sort(r.AliasEmails)
	// The API may still give X its old name, TWITTER.
	if m := u.Messenger.Value; m != nil {
		r.Messenger = roster.Messenger{Protocol: strings.Replace(toNFC(m.Protocol), "TWITTER", "X", 1), ID: toNFC(m.ID)}
		if m.Protocol == "CUSTOM" {
			r.Messenger.CustomProtocol = toNFC(m.CustomProtocol.Value)
		}
	}
	return r
}

func (r *staffRow) keyOrUnmanage(c column, all keysByID, id jsonfield.Text) string {
	if id != "" && all[id] == "" {
		r.unmanage(c)
	}
	return all[id]
}

// setOrganization fills in the level and teams from the member's organization in the exported domain. The module leaves other organizations alone.
func (r *staffRow) setOrganization(domain int32, allKeys fileKeys) {
	organizations := r.apiUser.Organizations
	primary := max(0, slices.IndexFunc(organizations.Value, func(o lineworks.Organization) bool { return o.Primary }))
	if !organizations.Present || len(organizations.Value) > 0 && organizations.Value[primary].DomainID != domain {
		r.unmanage(fieldTeams)
		r.unmanage(fieldLevel)
		return
	}
	if len(organizations.Value) == 0 {
		return
	}
	r.Level = r.keyOrUnmanage(fieldLevel, allKeys.levels, organizations.Value[primary].LevelID.Value)
	teams := slices.Clone(organizations.Value[primary].OrgUnits.Value)
	// In a cell, the first team is the primary one.
	if i := slices.IndexFunc(teams, func(m lineworks.Membership) bool { return m.Primary }); i > 0 {
		teams[0], teams[i] = teams[i], teams[0]
	}
	slices.SortFunc(teams[min(1, len(teams)):], func(a, b lineworks.Membership) int {
		return cmp.Compare(allKeys.teams[a.OrgUnitID], allKeys.teams[b.OrgUnitID])
	})
	for _, m := range teams {
		entry := roster.Membership{Key: r.keyOrUnmanage(fieldTeams, allKeys.teams, m.OrgUnitID),
			Position: r.keyOrUnmanage(fieldPosition, allKeys.positions, m.PositionID.Value), IsManager: valueOrZero(m.IsManager)}
		r.OrgUnits = append(r.OrgUnits, entry)
	}
	// The loop above may have refilled a cell that keyOrUnmanage emptied.
	for _, c := range r.unmanaged {
		c.clear(&r.User)
	}
}

// setCustomProperties fills in the custom properties that have a single text value, and leaves the others unmanaged.
func (r *staffRow) setCustomProperties(definitions []lineworks.CustomProperty) {
	values := r.apiUser.CustomProperties.Value.WithoutEmpty()
	for _, definition := range definitions {
		name := string(definition.Name.Value)
		r.CustomProperties[name] = ""
		switch items := values[name].Items; {
		case len(items) == 0:
		case len(items) > 1 || items[0].LinkText != "" || valueOrZero(definition.MultiValued):
			r.unmanage(column(customPropertyPrefix + name))
		default:
			r.CustomProperties[name] = toNFC(items[0].Value)
		}
		delete(values, name)
	}
	// The module can leave a single property unmanaged only if it has a definition, so an undefined one makes them all unmanaged.
	if len(values) > 0 {
		for name := range r.CustomProperties {
			r.CustomProperties[name] = ""
		}
		r.unmanage(fieldCustomProperties)
	}
}

// moduleZone is the time zone in which the org-chart module starts a hire date by default (its activation_offset).
var moduleZone = time.FixedZone("", 9*60*60)

// setActivation keeps the activation date from changing. If its cell is empty and the hire date is in the future, the module would use the hire date.
func (r *staffRow) setActivation(now time.Time) {
	hired, _ := time.ParseInLocation(time.DateOnly, r.HiredDate, moduleZone)
	activated, _ := mapping.ParseTime(r.apiUser.ActivationDate.Value)
	switch {
	case activated.After(now) && !activated.Equal(hired):
		r.ActivationDate = activated.In(moduleZone).Format(time.RFC3339Nano)
	case !activated.After(now) && hired.After(now):
		r.unmanage(fieldHiredDate)
	}
}

// managerRelationNames are the usual names of the relation to one's manager. The first is the module's default.
var managerRelationNames = []jsonfield.Text{"Manager", "manager", "上司", "上長", "直属上司", "マネージャー", "マネージャ", "상사", "관리자", "매니저", "Supervisor", "Boss"}

// detectManagerRelationName returns the first of managerRelationNames that the tenant uses, or else the default.
func detectManagerRelationName(users []lineworks.User) jsonfield.Text {
	used := map[jsonfield.Text]bool{}
	for _, u := range users {
		for _, relation := range u.Relations.Value {
			used[relation.Name.NFC()] = true
		}
	}
	return managerRelationNames[max(0, slices.IndexFunc(managerRelationNames, func(word jsonfield.Text) bool { return used[word] }))]
}

// setManagers leaves unmanaged what the module would refuse: several managers, one outside the file, or one who closes a cycle.
func setManagers(rows []*staffRow, relationName jsonfield.Text) {
	// A referenceTarget serves here only as a node of a graph, to find cycles.
	byID, nodes := map[jsonfield.Text]*staffRow{}, map[*staffRow]*referenceTarget{}
	for _, r := range rows {
		byID[r.apiUser.ID], nodes[r] = r, &referenceTarget{}
	}
	for _, r := range rows {
		managerRelations := slices.DeleteFunc(slices.Clone(r.apiUser.Relations.Value), func(relation lineworks.Relation) bool { return !relation.Name.Same(relationName) })
		if len(managerRelations) == 0 {
			continue
		}
		if manager := byID[managerRelations[0].UserID]; len(managerRelations) > 1 || manager == nil || nodes[manager].reaches(nodes[r], map[*referenceTarget]bool{}) {
			r.unmanage(fieldManager)
		} else {
			r.Manager, nodes[r].dependsOn = manager.Key, []*referenceTarget{nodes[manager]}
		}
	}
}
