package reconcile

import (
	"encoding/json"
	"maps"
	"slices"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// Edit is a change to one member. It names only what changes, so that it can be applied to a fresh read and keep what others have done since.
type Edit struct {
	// Texts has the new values of single fields, with IDs for "level" and "user_type". An empty one clears the field.
	Texts     map[string]jsonfield.Text
	Messenger jsonfield.Field[*lineworks.Messenger] `json:",omitzero"`
	// Custom has the new values of custom properties. An empty one clears the property.
	Custom                        lineworks.CustomValues
	AddAliases, RemoveAliases     []jsonfield.Text
	AddRelations, RemoveRelations []lineworks.Relation
	Memberships                   []MembershipEdit `json:"Posts"`
	RemoveMemberships             []ID             `json:"RemovePosts"`
}

type MembershipEdit struct {
	Team ID
	// Add creates the membership if the member lacks it. It then copies the position and settings, but not the manager's role, from the team CopyOf.
	Add       bool
	CopyOf    ID
	IsPrimary bool
	Position  jsonfield.Field[ID]   `json:",omitzero"`
	IsManager jsonfield.Field[bool] `json:",omitzero"`
}

func (e Edit) isEmpty() bool {
	return !e.changesOrganization() && !e.Messenger.Present &&
		len(e.Texts)+len(e.Custom)+len(e.AddAliases)+len(e.RemoveAliases)+len(e.AddRelations)+len(e.RemoveRelations) == 0
}

// changesOrganization reports whether the edit touches the level or a membership, all of which the API takes as one list.
func (e Edit) changesOrganization() bool {
	_, setsLevel := e.Texts[fieldLevel]
	return setsLevel || len(e.Memberships)+len(e.RemoveMemberships) > 0
}

// digest is a hash by which a later run recognises a refused edit. It is in private state, so the JSON keys of Edit and MembershipEdit must not change.
func (e Edit) digest() string {
	text, _ := json.Marshal(e) // An Edit has nothing that JSON cannot hold.
	return Digest(string(text))
}

func (e *Edit) setText(field string, value jsonfield.Text) {
	if e.Texts == nil {
		e.Texts = map[string]jsonfield.Text{}
	}
	e.Texts[field] = value
}

// membershipEdit returns the edit's entry for a team, and adds one if there is none.
func (e *Edit) membershipEdit(team ID) *MembershipEdit {
	i := slices.IndexFunc(e.Memberships, func(membership MembershipEdit) bool { return membership.Team == team })
	if i < 0 {
		i, e.Memberships = len(e.Memberships), append(e.Memberships, MembershipEdit{Team: team})
	}
	return &e.Memberships[i]
}

// Apply returns the member as the edit leaves them. u is not changed.
// resolve turns a placeholder, the made-up ID of an object that the plan creates, into the real ID.
func (e Edit) Apply(u lineworks.User, resolve func(ID) ID) lineworks.User {
	for _, f := range textFields {
		if value, ok := e.Texts[f.name]; ok {
			*f.fieldOfUser(&u) = jsonfield.Set(value)
		}
	}
	// Setting a part of the name above does not mark the name itself as present.
	u.Name.Present = u.Name.Present || u.Name.Value != lineworks.UserName{}
	// An activation date would lock an account that is in use (activated, logged in to and not suspended). A member without an ID is yet to be created.
	if value, ok := e.Texts[fieldActivation]; ok && (u.ID == "" || !u.IsInUse()) {
		u.ActivationDate = jsonfield.Set(value)
	}
	if id, ok := e.Texts[fieldUserType]; ok {
		u.UserTypeID = jsonfield.Set(resolve(id))
	}
	u.Messenger = e.Messenger.Or(u.Messenger)
	if len(e.Custom) > 0 {
		u.CustomProperties = jsonfield.Set(u.CustomProperties.Value.WithoutEmpty())
		maps.Copy(u.CustomProperties.Value, e.Custom)
	}
	if len(e.AddAliases)+len(e.RemoveAliases) > 0 {
		u.AliasEmails = jsonfield.Set(editList(u.AliasEmails.Value, e.AddAliases, e.RemoveAliases, sameAddress))
	}
	if len(e.AddRelations)+len(e.RemoveRelations) > 0 {
		added := slices.Clone(e.AddRelations)
		for i := range added {
			added[i].UserID = resolve(added[i].UserID)
		}
		u.Relations = jsonfield.Set(editList(u.Relations.Value, added, e.RemoveRelations, sameRelation))
	}
	if e.changesOrganization() {
		u.Organizations = jsonfield.Set(e.applyToOrganizations(u, resolve))
	}
	return u
}

func (e Edit) applyToOrganizations(u lineworks.User, resolve func(ID) ID) jsonfield.List[lineworks.Organization] {
	all := slices.Clone(u.Organizations.Value)
	i := slices.IndexFunc(all, func(o lineworks.Organization) bool { return o.DomainID == u.Domain() })
	if i < 0 {
		i, all = len(all), append(all, lineworks.Organization{DomainID: u.Domain(), Primary: true})
	}
	if id, ok := e.Texts[fieldLevel]; ok {
		all[i].LevelID = jsonfield.Set(resolve(id))
	}
	all[i].OrgUnits = jsonfield.Set[jsonfield.List[lineworks.Membership]](e.applyToMemberships(all[i].OrgUnits.Value, resolve))
	return all
}

func (e Edit) applyToMemberships(before []lineworks.Membership, resolve func(ID) ID) []lineworks.Membership {
	memberships := slices.DeleteFunc(slices.Clone(before), func(membership lineworks.Membership) bool {
		return slices.Contains(e.RemoveMemberships, membership.OrgUnitID)
	})
	primary := primaryMembership(memberships).OrgUnitID
	for _, edit := range e.Memberships {
		team := resolve(edit.Team)
		i := slices.IndexFunc(memberships, func(membership lineworks.Membership) bool { return membership.OrgUnitID == team })
		if i < 0 && !edit.Add {
			continue
		}
		if i < 0 {
			template, _ := membershipInTeam(before, edit.CopyOf)
			i, memberships = len(memberships), append(memberships, lineworks.Membership{OrgUnitID: team, PositionID: template.PositionID,
				Visible: template.Visible, UseTeamFeature: template.UseTeamFeature})
		}
		if edit.Position.Present {
			memberships[i].PositionID = jsonfield.Set(resolve(edit.Position.Value))
		}
		if edit.IsManager.Present {
			memberships[i].IsManager = jsonfield.Set(new(edit.IsManager.Value))
		}
		if edit.IsPrimary || primary == "" {
			primary = team
		}
	}
	for i := range memberships {
		memberships[i].Primary = memberships[i].OrgUnitID == primary
	}
	return memberships
}

// editList returns a copy of list without the entries of remove, and with those of add that it lacks.
func editList[L ~[]E, E any](list L, add, remove []E, same func(a, b E) bool) L {
	contains := func(list []E, entry E) bool {
		return slices.ContainsFunc(list, func(other E) bool { return same(entry, other) })
	}
	list = slices.DeleteFunc(slices.Clone(list), func(entry E) bool { return contains(remove, entry) })
	for _, entry := range add {
		if !contains(list, entry) {
			list = append(list, entry)
		}
	}
	return list
}

func sameAddress(a, b jsonfield.Text) bool { return a.Lower() == b.Lower() }

func sameRelation(a, b lineworks.Relation) bool { return a.UserID == b.UserID && a.Name.Same(b.Name) }

// KeepPlaceholderIDs is the resolve function to use while planning, when nothing has been created yet.
func KeepPlaceholderIDs(id ID) ID { return id }
