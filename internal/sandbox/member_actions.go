package sandbox

import (
	"cmp"
	"errors"
	"net/http"
	"time"
)

// gracePeriod is how long a deleted member can be restored.
const gracePeriod = 7 * 24 * time.Hour

func deleteMember(c *call, member Object) (reply, error) {
	if err := c.checkDeletable(member); err != nil {
		return reply{}, err
	}
	if !member.flag("isDeleted") {
		c.tenant.restorableUntil[member.text(members.idKey)] = c.now().Add(gracePeriod)
	}
	member["isDeleted"] = true
	member["leaveOfAbsence"] = noLeave()
	c.tenant.removeFromMemberLists(member)
	return noContent(), nil
}

func forceDeleteMember(c *call, member Object) (reply, error) {
	if err := c.checkDeletable(member); err != nil {
		return reply{}, err
	}
	c.tenant.eraseMember(member)
	return noContent(), nil
}

func (t *tenant) eraseMember(member Object) {
	delete(t.restorableUntil, member.text(members.idKey))
	t.erase(members, member)
	t.removeFromMemberLists(member)
	for _, other := range t.all(members).inOrder {
		other.dropEntries("relations", func(relation Object) bool {
			return relation.text("relationUserId") == member.text(members.idKey)
		})
	}
}

// eraseExpiredMembers erases the deleted members whose grace period has ended.
func (t *tenant) eraseExpiredMembers() {
	for id, end := range t.restorableUntil {
		if member := t.all(members).byID[id]; member.flag("isDeleted") && !t.options.Now().Before(end) {
			t.eraseMember(member)
		}
	}
}

func (c *call) checkDeletable(member Object) error {
	switch {
	case member.flag("isAdministrator"):
		return errors.New("an administrator cannot be deleted")
	// Flags of c such as this one are the sandbox's Behaviour: answers to what the vendor leaves open.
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
	delete(c.tenant.restorableUntil, member.text(members.idKey))
	if c.UndeleteDropsTeams {
		for _, organization := range member.entries("organizations") {
			organization["orgUnits"] = list{}
		}
	}
	return success(c.showMember(member)), nil
}

// suspendMember stores the reason MASTER, which means suspended by an administrator.
func suspendMember(c *call, member Object) (reply, error) {
	switch {
	case member.flag("isAdministrator"):
		return reply{}, errors.New("the super administrator cannot be suspended")
	case member.flag("isPending") || c.isAwaiting(member):
		return reply{}, errors.New("only a user who is in use can be suspended")
	case member.flag("isSuspended") && c.RefusesRepeats:
		return reply{}, errors.New("the user is already suspended")
	case c.leaveBlocksSuspension(member):
		return reply{}, errOnLeave
	}
	member["isSuspended"], member["suspendedReason"] = true, "MASTER"
	return noContent(), nil
}

var (
	errOnLeave   = errors.New("a user on leave cannot be suspended")
	errSuspended = errors.New("a suspended user cannot be changed")
)

func (c *call) leaveBlocksSuspension(member Object) bool {
	return c.LeaveBlocksSuspension && c.isOnLeave(member.child("leaveOfAbsence"))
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
	// write validates the body and stores nothing. It returns the body with defaults filled in, and as it was sent.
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
	c.appendLog(&c.tenant.invitations, source.text(key))
	return noContent(), nil
}

func forceLogout(c *call, member Object) (reply, error) {
	c.appendLog(&c.tenant.forcedLogouts, member.text(members.idKey))
	return reply{status: http.StatusAccepted}, nil
}

// isPending reports whether a member has yet to log in for the first time. Before their activation date they count as awaiting instead.
func (c *call) isPending(member Object) bool {
	return member.flag("isPending") && !c.isAwaiting(member)
}

// isAwaiting reports whether a member's activation date is still ahead, or a test has stored the flag.
func (c *call) isAwaiting(member Object) bool {
	activation, _ := member.timestamp("activationDate")
	return member.flag("isAwaiting") || activation.After(c.now())
}

var leaveSchema = schema{"startTime": nullable(dateTime), "endTime": nullable(dateTime)}

func noLeave() Object {
	return Object{"startTime": nil, "endTime": nil, "isLeaveOfAbsence": false}
}

func setLeave(c *call, member Object) (reply, error) {
	leave, _, err := c.write(leaveSchema, nil)
	if err != nil {
		return reply{}, err
	}
	start, hasStart := leave.timestamp("startTime")
	end, hasEnd := leave.timestamp("endTime")
	switch {
	case !hasStart && (hasEnd || c.RefusesUndatedLeave):
		return reply{}, missing("startTime")
	case hasStart && !hasEnd:
		return reply{}, missing("endTime")
	case end.Before(start):
		return reply{}, invalid("endTime", "is before startTime")
	}
	// For a leave with dates, isOnLeave works the flag out from the clock on each read.
	leave["isLeaveOfAbsence"] = !hasStart
	member["leaveOfAbsence"] = leave
	return noContent(), nil
}

func clearLeave(_ *call, member Object) (reply, error) {
	member["leaveOfAbsence"] = noLeave()
	return noContent(), nil
}

func (c *call) isOnLeave(leave Object) bool {
	start, _ := leave.timestamp("startTime")
	end, _ := leave.timestamp("endTime")
	return leave.flag("isLeaveOfAbsence") || !c.now().Before(start) && c.now().Before(end)
}

var moveSchema = schema{
	"organizations":   required(organizations),
	"userExternalKey": nullable(externalKeyText),
	"preserveGroup":   optional(boolean, false),
}

// moveMember moves a member to another domain: that of the primary entry in the request's organizations.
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
	if err := c.checkSuffix("email", next.text("email"), next.integer("domainId")); err != nil {
		return reply{}, err
	}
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
