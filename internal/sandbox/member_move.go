package sandbox

import (
	"cmp"
	"errors"
)

var moveSchema = schema{
	"organizations":   required(organizations),
	"userExternalKey": nullable(externalKeyText),
	"preserveGroup":   optional(boolean, false),
}

func moveMember(c *call, current Object) (reply, error) {
	move, sent, err := c.write(moveSchema, nil)
	if err != nil {
		return reply{}, err
	}
	entries := move.entries("organizations")
	primary := primaryOf(entries)
	switch {
	case current.flag("isAdministrator"):
		return reply{}, errors.New("the super administrator cannot be moved")
	case primary == nil:
		return reply{}, missing("organizations[0]")
	case primary.integer("domainId") == current.integer("domainId"):
		return reply{}, invalid("organizations", "must have another domain as the primary one")
	}

	next := current.clone()
	next["domainId"] = primary["domainId"]
	next["email"] = cmp.Or(primary.text("email"), current.text("email"))
	next["organizations"] = move["organizations"]
	next["customProperties"] = Object{}
	if c.UserTypesStayInDomain {
		next[userTypes.idKey] = nil
	}
	key := members.externalKey
	if given := cmp.Or(move[key], primary[key], entries[0][key]); given != nil || sent.has(key) || c.MoveClearsOmittedKey {
		next[key] = given
	}
	if err := c.saveMember(current, next, Object{"organizations": move["organizations"]}); err != nil {
		return reply{}, err
	}
	if !move.flag("preserveGroup") {
		c.tenant.leaveGroups(members, next)
	}
	if c.MoveAnswers204 {
		return noContent(), nil
	}
	return success(c.showMember(next)), nil
}
