package sandbox

import (
	"cmp"
	"errors"
	"net/http"
	"time"
)

// gracePeriod is how long a deleted member can be restored. Like other dates here it goes by calendarNow, a clock that a test may set ahead.
const gracePeriod = 7 * 24 * time.Hour

const suspendedByAdministrator = "MASTER"

func deleteMember(c *call, member Object) (reply, error) {
	if err := c.checkDeletable(member); err != nil {
		return reply{}, err
	}
	if !member.flag("isDeleted") {
		c.tenant.restorableUntil[member.text(members.idProperty)] = c.calendarNow().Add(gracePeriod)
	}
	member["isDeleted"] = true
	member["leaveOfAbsence"] = noLeave()
	c.tenant.removeFromMemberLists(member) // Those of groups and teams.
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
	delete(t.restorableUntil, member.text(members.idProperty))
	t.erase(members, member)
	t.removeFromMemberLists(member)
	for _, other := range t.collectionOf(members).inCreationOrder {
		other.dropEntries("relations", func(relation Object) bool {
			return relation.text("relationUserId") == member.text(members.idProperty)
		})
	}
}

func (t *tenant) eraseExpiredMembers() {
	for id, end := range t.restorableUntil {
		if member := t.collectionOf(members).byID[id]; member.flag("isDeleted") && !t.options.CalendarNow().Before(end) {
			t.eraseMember(member)
		}
	}
}

func (c *call) checkDeletable(member Object) error {
	switch {
	case member.flag("isAdministrator"):
		return errors.New("an administrator cannot be deleted")
	case member.flag("isDeleted") && c.behaviour.RefusesRepeats:
		return errors.New("the user is already deleted")
	}
	return nil
}

func undeleteMember(c *call, member Object) (reply, error) {
	if !member.flag("isDeleted") {
		return reply{}, errors.New("the user is not deleted")
	}
	// The key is checked as for a new member, since someone may have taken it in the meantime.
	if err := c.checkExternalKeyIsFree(members, anyDomain, nothingStored, member); err != nil {
		return reply{}, err
	}
	member["isDeleted"] = false
	delete(c.tenant.restorableUntil, member.text(members.idProperty))
	if c.behaviour.UndeleteDropsTeams {
		for _, organization := range member.entries("organizations") {
			organization["orgUnits"] = jsonArray{}
		}
	}
	return okReply(c.renderMember(member)), nil
}

func suspendMember(c *call, member Object) (reply, error) {
	switch {
	case member.flag("isAdministrator"):
		return reply{}, errors.New("the super administrator cannot be suspended")
	case member.flag("isPending") || c.awaitsActivation(member):
		return reply{}, errors.New("only a user who is in use can be suspended")
	case member.flag("isSuspended") && c.behaviour.RefusesRepeats:
		return reply{}, errors.New("the user is already suspended")
	case c.leaveBlocksSuspension(member):
		return reply{}, errOnLeave
	}
	member["isSuspended"], member["suspendedReason"] = true, suspendedByAdministrator
	return noContent(), nil
}

var (
	errOnLeave   = errors.New("a user on leave cannot be suspended")
	errSuspended = errors.New("a suspended user cannot be changed")
)

func (c *call) leaveBlocksSuspension(member Object) bool {
	return c.behaviour.LeaveBlocksSuspension && c.isOnLeave(member.child("leaveOfAbsence"))
}

func unsuspendMember(c *call, member Object) (reply, error) {
	if !member.flag("isSuspended") && c.behaviour.RefusesRepeats {
		return reply{}, errors.New("the user is not suspended")
	}
	member["isSuspended"], member["suspendedReason"] = false, nil
	return noContent(), nil
}

var invitationSchema = schema{"usePrivateEmail": required(boolean), "email": optionalWithDefault(anyMailAddress, nil)}

func inviteMember(c *call, member Object) (reply, error) {
	invitation, _, err := c.validateAndMergeBody(invitationSchema, nothingStored)
	if err != nil {
		return reply{}, err
	}
	source, key := invitation, "email"
	if invitation.flag("usePrivateEmail") {
		source, key = member, "privateEmail"
	}
	switch {
	case !c.awaitsFirstLogin(member):
		return reply{}, errors.New("only a pending user can be invited")
	case source.text(key) == "":
		return reply{}, missingError(key)
	}
	c.appendLog(&c.tenant.invitations, source.text(key))
	return noContent(), nil
}

func forceLogout(c *call, member Object) (reply, error) {
	c.appendLog(&c.tenant.forcedLogouts, member.text(members.idProperty))
	return reply{status: http.StatusAccepted}, nil
}

// awaitsFirstLogin reports whether a member has yet to log in for the first time. It is false before their activation date.
func (c *call) awaitsFirstLogin(member Object) bool {
	return member.flag("isPending") && !c.awaitsActivation(member)
}

// awaitsActivation reports whether a member's activation date is still ahead, or a test has stored isAwaiting as true.
func (c *call) awaitsActivation(member Object) bool {
	activation, _ := member.timestamp("activationDate")
	return member.flag("isAwaiting") || activation.After(c.calendarNow())
}

var leaveSchema = schema{"startTime": nullable(dateTimeRule), "endTime": nullable(dateTimeRule)}

func noLeave() Object {
	return Object{"startTime": nil, "endTime": nil, "isLeaveOfAbsence": false}
}

func setLeave(c *call, member Object) (reply, error) {
	leave, _, err := c.validateAndMergeBody(leaveSchema, nothingStored)
	if err != nil {
		return reply{}, err
	}
	start, hasStart := leave.timestamp("startTime")
	end, hasEnd := leave.timestamp("endTime")
	switch {
	case !hasStart && (hasEnd || c.behaviour.RefusesUndatedLeave):
		return reply{}, missingError("startTime")
	case hasStart && !hasEnd:
		return reply{}, missingError("endTime")
	case end.Before(start):
		return reply{}, invalidError("endTime", "is before startTime")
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
	return leave.flag("isLeaveOfAbsence") || !c.calendarNow().Before(start) && c.calendarNow().Before(end)
}

var moveSchema = schema{
	"organizations":   required(organizationsRule),
	"userExternalKey": nullable(externalKeyText),
	"preserveGroup":   optionalWithDefault(boolean, false),
}

// moveMember moves a member to another domain: that of the primary entry in the request's organizations.
func moveMember(c *call, current Object) (reply, error) {
	move, sent, err := c.validateAndMergeBody(moveSchema, nothingStored)
	if err != nil {
		return reply{}, err
	}
	entries := move.entries("organizations")
	primary := primaryOf(entries)
	switch {
	case current.flag("isAdministrator"):
		return reply{}, errors.New("the super administrator cannot be moved")
	case primary == nil:
		return reply{}, missingError("organizations[0]")
	case primary.integer("domainId") == current.integer("domainId"):
		return reply{}, invalidError("organizations", "must have another domain as the primary one")
	}

	toStore := current.clone()
	toStore["domainId"] = primary["domainId"]
	toStore["email"] = cmp.Or(primary.text("email"), current.text("email"))
	if err := c.checkMailSuffix("email", toStore.text("email"), toStore.integer("domainId")); err != nil {
		return reply{}, err
	}
	toStore["organizations"] = move["organizations"]
	toStore["customProperties"] = Object{}
	if c.behaviour.UserTypesStayInDomain {
		toStore[userTypes.idProperty] = nil
	}
	keyProperty := members.externalKeyProperty
	if newKey := cmp.Or(move[keyProperty], primary[keyProperty], entries[0][keyProperty]); newKey != nil || sent.has(keyProperty) || c.behaviour.MoveClearsOmittedKey {
		toStore[keyProperty] = newKey
	}
	// The last argument is what saveMember treats as sent in the request.
	if err := c.saveMember(current, toStore, Object{"organizations": move["organizations"]}); err != nil {
		return reply{}, err
	}
	if !move.flag("preserveGroup") {
		c.tenant.leaveGroups(members, toStore)
	}
	if c.behaviour.MoveAnswers204 {
		return noContent(), nil
	}
	return okReply(c.renderMember(toStore)), nil
}
