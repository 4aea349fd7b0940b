package chart

import (
	"cmp"
	"context"
	"fmt"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// FromTenant lists a domain's teams and members. Domain zero is the token's own.
// The names of levels and positions come from the members' entries, since listing them fails if the tenant has switched them off.
func FromTenant(ctx context.Context, client *lineworks.Client, domainID int32, lang Language) (*Chart, error) {
	teams, err := client.OrgUnits().List(ctx, domainID)
	if err != nil {
		return nil, fmt.Errorf("listing teams: %w", err)
	}
	users, err := client.ListUndeletedUsers(ctx, domainID)
	if err != nil {
		return nil, fmt.Errorf("listing members: %w", err)
	}
	d := newTeamsAndMembers()
	for _, t := range teams {
		d.teams[string(t.ID)] = team{
			name: string(t.Name.Value), externalKey: string(t.ExternalKey.Value), parentKey: string(t.ParentID.Value),
			displayOrder: int(valueOr(t.DisplayOrder, 0)), hidden: !valueOr(t.Visible, true),
		}
	}
	for _, u := range users {
		d.members[string(u.ID)] = d.memberFromUser(u)
	}
	for _, t := range teams {
		d.addPlaceholderIfMissing(string(t.ParentID.Value), unknownTeamName) // A parent that was not listed is drawn as a stand-in team.
	}
	// Comparing the tenant with itself gives a chart with no changes marked.
	return compare(d, d, lang), nil
}

func (d teamsAndMembers) memberFromUser(u lineworks.User) *member {
	name := u.Name.Value
	m := &member{
		key: string(u.ID), email: string(u.Email.Value), suspended: u.IsSuspendedByAdministrator(),
		name:         cmp.Or(fullName(string(name.LastName.Value), string(name.FirstName.Value)), string(u.Email.Value)),
		phoneticName: fullName(string(name.PhoneticLastName.Value), string(name.PhoneticFirstName.Value)),
	}
	// A member has one organization for each domain that they are in. The job level in the primary one is shown if they are in no team.
	var primaryLevel label
	for _, o := range u.Organizations.Value {
		level := label{string(o.LevelID.Value), string(o.LevelName)}
		if o.Primary {
			primaryLevel = level
		}
		for _, orgUnit := range o.OrgUnits.Value {
			d.addPlaceholderIfMissing(string(orgUnit.OrgUnitID), string(orgUnit.OrgUnitName))
			m.memberships = append(m.memberships, membership{
				teamKey: cmp.Or(string(orgUnit.OrgUnitID), noTeamKey), level: level, position: label{string(orgUnit.PositionID.Value), string(orgUnit.PositionName)},
				isManager: valueOr(orgUnit.IsManager, false), isAdditional: !orgUnit.Primary || !o.Primary, hidden: !valueOr(orgUnit.Visible, true),
			})
		}
	}
	if len(m.memberships) == 0 {
		m.memberships = []membership{{teamKey: noTeamKey, level: primaryLevel}}
	}
	return m
}

func valueOr[T any](field jsonfield.Field[*T], otherwise T) T {
	if field.Value == nil {
		return otherwise
	}
	return *field.Value
}
