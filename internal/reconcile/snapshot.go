package reconcile

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// ID is an object's ID in the tenant, or a placeholder: a made-up ID for an object that the plan creates.
type ID = jsonfield.Text

// placeholderPrefix has a space, which no real ID has.
const placeholderPrefix = "new "

func placeholderID(subject Subject, key string) ID {
	return ID(placeholderPrefix + string(subject) + " " + key)
}

func IsPlaceholder(id ID) bool { return strings.HasPrefix(string(id), placeholderPrefix) }

// Snapshot is one domain of a tenant as it was read. It is stored with gob, so it must not rely on a pointer to false or zero: gob makes that nil.
type Snapshot struct {
	Domain int32
	// Today is the day of the read in UTC+9, as YYYY-MM-DD.
	Today string
	// Members are in the form that [MemberForSnapshot] returns. They may include deleted members, and those of other domains.
	Members []lineworks.User
	Teams   []Team
	// Labels is keyed by the sort of object (Subject), and has only the sorts that the plan looks up.
	Labels map[Subject][]Label
	Groups []Group
}

// Team is a team of the tenant. Parent is empty at the top level. Addresses are its mail address and aliases.
type Team struct {
	ID, Parent        ID
	Name, ExternalKey string
	Addresses         []jsonfield.Text
	Order             int
	IsHidden          bool
}

// Label is a position, a level or a user type.
type Label struct {
	ID                ID
	Name, ExternalKey string
	Order             int
}

// Group is a group of the tenant. Its members and administrators are read (HasLists) only if the groups argument of lineworks_directory names it.
type Group struct {
	ID       ID
	Name     string
	HasLists bool
	// Members has only people. OtherMembers counts the teams and groups in it.
	Members, Administrators []ID
	OtherMembers            int
}

// MemberForSnapshot returns the parts of a member that a plan needs. Birthdays, personal mail addresses and phone numbers are replaced by digests.
// Memberships and relations are sorted: a server may give them in any order, and a plan must not depend on it.
func MemberForSnapshot(u lineworks.User) lineworks.User {
	// textFields describes each text field of a member, and fieldOfUser points at that field in u.
	for _, f := range textFields {
		if value := &f.fieldOfUser(&u).Value; f.isPrivate {
			*value = digestPrivateValue(*value)
		}
	}
	u.I18nNames, u.Searchable = jsonfield.Field[jsonfield.List[lineworks.UserI18nName]]{}, jsonfield.Field[*bool]{}
	u.UserTypeExternalKey, u.UserTypeCode = "", ""
	u.Relations.Value, u.Organizations.Value = slices.Clone(u.Relations.Value), slices.Clone(u.Organizations.Value)
	slices.SortFunc(u.Relations.Value, func(a, b lineworks.Relation) int {
		return cmp.Or(cmp.Compare(a.UserID, b.UserID), cmp.Compare(a.Name, b.Name))
	})
	for i, o := range u.Organizations.Value {
		memberships, primary := slices.Clone(o.OrgUnits.Value), primaryMembership(o.OrgUnits.Value).OrgUnitID
		for j, membership := range memberships {
			memberships[j] = lineworks.Membership{OrgUnitID: membership.OrgUnitID, Primary: membership.OrgUnitID == primary,
				PositionID: membership.PositionID, PositionName: membership.PositionName}
			if isManager(membership) {
				memberships[j].IsManager = membership.IsManager
			}
		}
		slices.SortFunc(memberships, func(a, b lineworks.Membership) int { return cmp.Compare(a.OrgUnitID, b.OrgUnitID) })
		o.OrgUnits.Value = memberships
		u.Organizations.Value[i] = lineworks.Organization{DomainID: o.DomainID, Primary: o.Primary, LevelID: o.LevelID, LevelName: o.LevelName, OrgUnits: o.OrgUnits}
	}
	return u
}

// privateDigestPrefix marks a digest. No phone number, date or address starts with it.
const privateDigestPrefix = "digest:"

// digestPrivateValue returns a value's digest, or the value if it is one. It ignores letter case, since a server may store an address in lower case.
func digestPrivateValue(value jsonfield.Text) jsonfield.Text {
	if value == "" || strings.HasPrefix(string(value), privateDigestPrefix) {
		return value
	}
	return privateDigestPrefix + jsonfield.Text(Digest(string(value.Lower())))
}

// Digest returns a short hash. It is stored in private state, so it must not change.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(jsonfield.Text(text).NFC()))
	return base64.RawURLEncoding.EncodeToString(sum[:6])
}

func isManager(membership lineworks.Membership) bool {
	return membership.IsManager.Value != nil && *membership.IsManager.Value
}

func membershipsInDomain(u *lineworks.User, domain int32) []lineworks.Membership {
	for _, o := range u.Organizations.Value {
		if o.DomainID == domain {
			return o.OrgUnits.Value
		}
	}
	return nil
}

func membershipInTeam(memberships []lineworks.Membership, team ID) (lineworks.Membership, bool) {
	if i := slices.IndexFunc(memberships, func(membership lineworks.Membership) bool { return membership.OrgUnitID == team }); i >= 0 {
		return memberships[i], true
	}
	return lineworks.Membership{}, false
}

// primaryMembership returns the zero value for a member without a team. If no membership is marked, the first is primary.
func primaryMembership(memberships []lineworks.Membership) lineworks.Membership {
	if len(memberships) == 0 {
		return lineworks.Membership{}
	}
	return memberships[max(0, slices.IndexFunc(memberships, func(membership lineworks.Membership) bool { return membership.Primary }))]
}

func accountName(u *lineworks.User) string {
	return joinName(string(u.Name.Value.LastName.Value), string(u.Name.Value.FirstName.Value))
}

func joinName(last, first string) string { return strings.TrimSpace(last + " " + first) }
