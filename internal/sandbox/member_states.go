package sandbox

import (
	"errors"
	"net/http"
)

func deleteMember(c *call, member Object) (reply, error) {
	if err := c.checkDeletable(member); err != nil {
		return reply{}, err
	}
	member["isDeleted"] = true
	member["leaveOfAbsence"] = noLeave()
	c.tenant.unlist(member)
	return noContent(), nil
}

func forceDeleteMember(c *call, member Object) (reply, error) {
	if err := c.checkDeletable(member); err != nil {
		return reply{}, err
	}
	c.tenant.erase(members, member)
	c.tenant.unlist(member)
	for _, other := range c.tenant.all(members).inOrder {
		other.dropEntries("relations", func(relation Object) bool {
			return relation.text("relationUserId") == member.text(members.idKey)
		})
	}
	return noContent(), nil
}

func (c *call) checkDeletable(member Object) error {
	switch {
	case member.flag("isAdministrator"):
		return errors.New("an administrator cannot be deleted")
	case member.flag("isDeleted") && c.RefusesRepeats:
		return errors.New("the user is already deleted")
	}
	return nil
}

func undeleteMember(c *call, member Object) (reply, error) {
	if !member.flag("isDeleted") {
		return reply{}, errors.New("the user is not deleted")
	}
	if err := c.checkKeyIsFree(members, anyDomain, nil, member); err != nil {
		return reply{}, err
	}
	member["isDeleted"] = false
	if c.UndeleteDropsTeams {
		for _, organization := range member.entries("organizations") {
			organization["orgUnits"] = list{}
		}
	}
	return success(c.showMember(member)), nil
}

func suspendMember(c *call, member Object) (reply, error) {
	switch {
	case member.flag("isAdministrator"):
		return reply{}, errors.New("the super administrator cannot be suspended")
	case member.flag("isPending") || c.isAwaiting(member):
		return reply{}, errors.New("only a user who is in use can be suspended")
	case member.flag("isSuspended") && c.RefusesRepeats:
		return reply{}, errors.New("the user is already suspended")
	}
	member["isSuspended"], member["suspendedReason"] = true, "MASTER"
	return noContent(), nil
}

func unsuspendMember(c *call, member Object) (reply, error) {
	if !member.flag("isSuspended") && c.RefusesRepeats {
		return reply{}, errors.New("the user is not suspended")
	}
	member["isSuspended"], member["suspendedReason"] = false, nil
	return noContent(), nil
}

var invitationSchema = schema{"usePrivateEmail": required(boolean), "email": optional(outsideAddress, nil)}

func inviteMember(c *call, member Object) (reply, error) {
	invitation, _, err := c.write(invitationSchema, nil)
	if err != nil {
		return reply{}, err
	}
	source, key := invitation, "email"
	if invitation.flag("usePrivateEmail") {
		source, key = member, "privateEmail"
	}
	switch {
	case !c.isPending(member):
		return reply{}, errors.New("only a pending user can be invited")
	case source.text(key) == "":
		return reply{}, missing(key)
	}
	c.note(&c.tenant.invitations, source.text(key))
	return noContent(), nil
}

func forceLogout(c *call, member Object) (reply, error) {
	c.note(&c.tenant.forcedLogouts, member.text(members.idKey))
	return reply{status: http.StatusAccepted}, nil
}

func (c *call) isPending(member Object) bool {
	return member.flag("isPending") && !c.isAwaiting(member)
}

func (c *call) isAwaiting(member Object) bool {
	activation, _ := member.instant("activationDate")
	return member.flag("isAwaiting") || activation.After(c.now())
}
