package doctor

import (
	"cmp"
	"errors"
	"net/http"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// This file holds experiments on temporary objects in a real tenant. A function that returns (bool, error) reports whether the API behaves
// as its name says. m is a temporary member, whose name is also their external key. A fixture creates its object on first use.
// A step is a request that run sends, and expectBody makes it fail on any other reply. In a request body, each ? is replaced by the next
// argument, and $domain by the domain's ID. The reason for an inconclusive result goes in a report, so it must hold no name or address.

func createAnswers200(p *Probe) (bool, error) {
	statuses := map[int]bool{}
	for _, o := range p.objects {
		statuses[o.createReply.status] = true
	}
	// noOrYes takes the evidence for no, the evidence for yes, and the reason to give if there is both or neither.
	return noOrYes(statuses[http.StatusCreated], statuses[http.StatusOK], "no create answered, or they answered differently")
}

func namesResourceInCode(p *Probe) (bool, error) {
	err := p.read(members, string(lineworks.ByExternalKey(jsonfield.Text(p.namePrefix+"-nobody")))).run()
	if answer, ok := errors.AsType[*lineworks.Error](err); ok && hasStatus(err, http.StatusNotFound) {
		return noOrYes(answer.Code == "NOT_FOUND", strings.HasSuffix(answer.Code, "_NOT_EXIST"), inconclusiveError(reasonWithoutTenantData(err)))
	}
	return false, cmp.Or[error](err, inconclusiveError("a member who does not exist was found"))
}

func setExternalKey(m *tempObject, key string) step {
	return m.patch(`{"userExternalKey": ?}`, key).expectBody(func(n rawJSON) bool { return n.field("userExternalKey").text() == key })
}

// tryExternalKeyOf gives m the external key of other, and then its own again, which also proves that a key can be changed at all.
func tryExternalKeyOf(m, other *tempObject) (refusal, err error) {
	refusal = setExternalKey(m, other.name).run()
	err = setExternalKey(m, m.name).run()
	if refusal != nil && !hasStatus(refusal, http.StatusBadRequest) && !hasStatus(refusal, http.StatusConflict) {
		err = refusal
	}
	return refusal, err
}

func duplicateAnswers400(m, other *tempObject) (bool, error) {
	refusal, err := tryExternalKeyOf(m, other)
	if err != nil {
		return false, err
	}
	return noOrYes(hasStatus(refusal, http.StatusConflict), hasStatus(refusal, http.StatusBadRequest), "a duplicate key was accepted")
}

// newestMembers reads one page, newest first, so that it has the members that the probe created.
func (p *Probe) newestMembers() step {
	query := domainQuery(p.domain)
	query.Set("orderBy", "CREATED_TIME")
	query.Set("sortOrder", "DESCENDING")
	return p.newStep(lineworks.Raw{Method: http.MethodGet, Route: members.route, Query: query})
}

func (o *tempObject) entryIn(page rawJSON) rawJSON {
	return page.field("users").itemWith(members.idKey, o.id)
}

func listsLessThanGet(m, other *tempObject) (bool, error) {
	// Give m a relation to other, and then write the free-text field task. A list entry that shows task is up to date, so a missing relation is omitted.
	if err := setRelation(m, other, other.id).then(m.patch(`{"task": "listed"}`)).run(); err != nil {
		return false, err
	}
	page, err := m.probe.pollUntil(m.probe.newestMembers(), func(n rawJSON) bool { return m.entryIn(n).field("task").text() == "listed" })
	return len(m.entryIn(page.rawJSON).field("relations").items()) == 0, err
}

func isInTeam(team *tempObject) func(rawJSON) bool {
	return func(n rawJSON) bool {
		return isPresent(n.field("organizations").first().field("orgUnits").itemWith(teams.idKey, team.id))
	}
}

// deleteSecondMember puts the second temporary member in a team, deletes them (which can be undone), and waits until a read shows the deletion.
func (p *Probe) deleteSecondMember() (*tempObject, error) {
	m, err := secondMemberFixture(p)
	if err != nil {
		return nil, err
	}
	// Only undeleteDropsTeams needs the team, so a failure here is left for it to report.
	if team, err := teamFixture(p); err == nil {
		p.joinTeamErr = m.patch(`{"organizations": [{"domainId": $domain, "primary": true, "userExternalKey": ?,
			"orgUnits": [{"orgUnitId": ?, "primary": true, "visible": false, "useTeamFeature": false}]}]}`, m.name, team.id).expectBody(isInTeam(team)).run()
	}
	// A 404 after the delete proves nothing unless a read found the member before it.
	if _, err := p.pollUntil(m.read(), m.matchesID); err != nil {
		return nil, err
	}
	if err := m.request(http.MethodDelete, noRouteSuffix, noBody).run(); err != nil {
		return nil, err
	}
	_, err = p.pollUntil(m.read(), func(n rawJSON) bool { return n.isMissing() || n.field("isDeleted").isLiteral("true") })
	return m, err
}

func hidesDeletedFromGet(deleted *tempObject) (bool, error) {
	return deleted.read().expectBody(func(n rawJSON) bool { return n.field("isDeleted").isLiteral("true") }).failsWithStatus(http.StatusNotFound)
}

// hidesDeletedFromList waits until the page shows m, who is older than the deleted member. That proves that the page would include both.
func hidesDeletedFromList(m, deleted *tempObject) (bool, error) {
	page, err := m.probe.pollUntil(m.probe.newestMembers(), func(n rawJSON) bool {
		row := deleted.entryIn(n)
		return isPresent(m.entryIn(n)) && (row.isMissing() || row.field("isDeleted").isLiteral("true"))
	})
	return deleted.entryIn(page.rawJSON).isMissing(), err
}

func freesKeyOfDeleted(m, deleted *tempObject) (bool, error) {
	refusal, err := tryExternalKeyOf(m, deleted)
	return refusal == nil, err
}

// refusesRepeats deletes the member a second time. The first delete proved that the request is valid.
func refusesRepeats(deleted *tempObject) (bool, error) {
	return deleted.request(http.MethodDelete, noRouteSuffix, noBody).failsWithStatus(http.StatusBadRequest)
}

func undeleteDropsTeams(team, deleted *tempObject) (bool, error) {
	p := team.probe
	if err := errors.Join(p.joinTeamErr, deleted.request(http.MethodPost, "/undelete", noBody).run()); err != nil {
		return false, err
	}
	r, err := p.pollUntil(deleted.read(), func(n rawJSON) bool { return n.field("isDeleted").isLiteral("false") })
	return !isInTeam(team)(r.rawJSON), err
}

func erasedAnswers410(m *tempObject) (bool, error) {
	if _, err := m.deletePermanently(); err != nil {
		return false, err
	}
	if _, err := m.probe.pollUntil(m.read(), rawJSON.isMissing); err != nil {
		return false, err
	}
	err := m.read().run()
	if !lineworks.IsGone(err) {
		return false, cmp.Or[error](err, inconclusiveError("an erased member was found"))
	}
	return hasStatus(err, http.StatusGone), nil
}

// refusesDeletingTypeInUse gives m a user type or a level (label), and tries to delete that. As a control, the delete must work once m no longer has it.
func refusesDeletingTypeInUse(m, label *tempObject) (bool, error) {
	assign := func(id string) step { return m.patch(`{"userTypeId": ` + id + `}`) }
	assignedIn := func(n rawJSON) rawJSON { return n }
	if label.collection == levels {
		assign = func(id string) step {
			return m.patch(`{"organizations": [{"domainId": $domain, "primary": true, "userExternalKey": ?, "levelId": `+id+`}]}`, m.name)
		}
		assignedIn = func(n rawJSON) rawJSON { return n.field("organizations").first() }
	}
	if err := assign(m.probe.fillJSON("?", label.id)).expectBody(func(n rawJSON) bool { return label.matchesID(assignedIn(n)) }).run(); err != nil {
		return false, err
	}
	return refusesTrialButNotControl(label.deletePermanently, assign("null").then(label.deletePermanently))
}
