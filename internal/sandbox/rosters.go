package sandbox

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
)

const maxGroupsOfMember = 2000

// roster is a list, in a team or a group, of references to members.
type roster struct {
	key string
	// noun is what errors call an entry, if the roster has routes of its own.
	noun string
	// typed entries have a type, and may name teams and groups too.
	typed bool
	// required rosters must be in a create, and least is how many entries they must keep.
	required bool
	least    int
}

var (
	groupMembers        = roster{key: "members", noun: "member", typed: true, required: true}
	groupAdministrators = roster{key: "administrators", noun: "administrator", required: true, least: 1}

	groupSenders = []roster{{key: "membersAllowedToUseGroupEmailAsRecipient"}, {key: "membersAllowedToUseGroupEmailAsSender"}}
	groupRosters = append([]roster{groupMembers, groupAdministrators}, groupSenders...)
	teamRosters  = []roster{{key: "membersAllowedToUseOrgUnitEmailAsRecipient"}, {key: "membersAllowedToUseOrgUnitEmailAsSender"}}

	entryType = oneOf("USER", "ORGUNIT", "GROUP")
)

func (r roster) idKey() string {
	if r.typed {
		return "id"
	}
	return "userId"
}

func (r roster) entrySchema() schema {
	s := schema{r.idKey(): required(anyText)}
	if r.typed {
		s["type"] = required(entryType)
	}
	return s
}

func (r roster) field() field {
	entries := array(unlimited, object(r.entrySchema()))
	if r.required {
		return required(entries)
	}
	return optional(entries, list{})
}

func kindOf(entry Object) *kind {
	switch entry.text("type") {
	case "ORGUNIT":
		return teams
	case "GROUP":
		return groups
	default:
		return members
	}
}

// naming returns a test for the entries that refer to one object.
func (r roster) naming(k *kind, id string) func(Object) bool {
	return func(entry Object) bool { return entry.text(r.idKey()) == id && kindOf(entry) == k }
}

// settle checks a roster that a body gave whole, and turns its references into IDs.
func (r roster) settle(c *call, owner Object) error {
	entries := owner.entries(r.key)
	if len(entries) < r.least {
		return invalid(r.key, "cannot be empty")
	}
	for i, entry := range entries {
		if err := r.resolve(c, owner, entry, indexed(r.key, i)); err != nil {
			return err
		}
	}
	if err := checkDistinct(r.key, r.idKey(), entries); err != nil {
		return err
	}
	return r.checkGroupQuota(c, owner, entries)
}

func (r roster) resolve(c *call, owner, entry Object, path string) error {
	k, reference := kindOf(entry), entry.text(r.idKey())
	found := c.findAnywhere(k, reference)
	id, path := found.text(k.idKey), join(path, r.idKey())
	switch {
	case found == nil || found.flag("isDeleted") || c.ListsTakeOnlyIDs && id != reference:
		return invalid(path, reference+" is not the ID of any "+k.noun)
	case k == groups && id == owner.text(groups.idKey):
		return invalid(path, "is the group itself")
	}
	entry[r.idKey()] = id
	return nil
}

// checkGroupQuota refuses entries for members who are in as many other groups as they can be.
func (r roster) checkGroupQuota(c *call, group Object, entries []Object) error {
	all := c.tenant.all(groups).inOrder
	if r != groupMembers || len(all) < maxGroupsOfMember {
		return nil
	}
	joined := map[string]int{}
	for _, other := range all {
		if other.text(groups.idKey) == group.text(groups.idKey) {
			continue
		}
		for _, entry := range other.entries(r.key) {
			joined[entry.text(r.idKey())]++
		}
	}
	for _, entry := range entries {
		if id := entry.text(r.idKey()); kindOf(entry) == members && joined[id] >= maxGroupsOfMember {
			return overQuota("the user "+id, maxGroupsOfMember, groups)
		}
	}
	return nil
}

// addEcho gives an entry the external key of what it names.
func (r roster) addEcho(c *call, entry Object) {
	k, name := kindOf(entry), members.externalKey
	if r.typed {
		name = "externalKey"
	}
	c.echo(entry, r.idKey(), k, map[string]string{name: k.externalKey})
}

func (r roster) list(c *call, group Object) (reply, error) {
	return c.page(r.key, group.entries(r.key), func(stored Object) Object {
		entry := stored.clone()
		r.addEcho(c, entry)
		return c.disguised(entry)
	})
}

func (r roster) add(c *call, group Object) (reply, error) {
	entry, _, err := c.write(r.entrySchema(), nil)
	if err != nil {
		return reply{}, err
	}
	if err := r.resolve(c, group, entry, ""); err != nil {
		return reply{}, err
	}
	if slices.ContainsFunc(group.entries(r.key), r.naming(kindOf(entry), entry.text(r.idKey()))) {
		return reply{}, alreadyExists("Group " + r.noun + " already exist")
	}
	if err := r.checkGroupQuota(c, group, []Object{entry}); err != nil {
		return reply{}, err
	}
	group[r.key] = append(as[list](group[r.key]), entry)
	return reply{status: http.StatusCreated}, nil
}

func (r roster) remove(c *call, group Object) (reply, error) {
	k, err := r.queriedKind(c)
	if err != nil {
		return reply{}, err
	}
	// A seeded entry may name an object that is not there.
	named := r.naming(k, cmp.Or(c.findAnywhere(k, c.entry).text(k.idKey), c.entry))
	entries := group.entries(r.key)
	switch present := slices.ContainsFunc(entries, named); {
	case !present && c.AbsentMemberAnswers400:
		return reply{}, errors.New("the group has no such " + r.noun)
	case !present:
		return reply{}, c.absent("group " + r.noun)
	case len(entries) <= r.least:
		return reply{}, errors.New("the group's last " + r.noun + " cannot be removed")
	}
	group.dropEntries(r.key, named)
	return noContent(), nil
}

func (r roster) queriedKind(c *call) (*kind, error) {
	if !r.typed {
		return members, nil
	}
	if !c.query.Has("type") {
		return nil, missing("type")
	}
	given, err := entryType(input{call: c, path: "type", sent: c.query.Get("type")})
	return kindOf(Object{"type": given}), err
}

func (t *tenant) dropFromRosters(owners *kind, rosters []roster, k *kind, o Object) {
	for _, r := range rosters {
		named := r.naming(k, o.text(k.idKey))
		for _, owner := range t.all(owners).inOrder {
			owner.dropEntries(r.key, named)
		}
	}
}

// leaveGroups takes a member, team or group out of every group, even one that then has no administrator.
func (t *tenant) leaveGroups(k *kind, o Object) { t.dropFromRosters(groups, groupRosters, k, o) }

// unlist takes a deleted member off every roster.
func (t *tenant) unlist(member Object) {
	t.leaveGroups(members, member)
	t.dropFromRosters(teams, teamRosters, members, member)
}
