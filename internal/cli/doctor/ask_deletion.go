package doctor

import (
	"cmp"
	"errors"
	"net/http"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// This file holds experiments on temporary objects in a real tenant. A function that returns (bool, error) reports whether
// the API behaves as its name says. m is a temporary member. In a request body, each ? is replaced by the next argument.
// oneOf(no, yes, reason) returns yes if exactly one of the two is true, and otherwise reason as an error.
// refuses(trial, control) is true if trial gets a 400 and control succeeds.
// $domain in a body is the domain's ID. A temporary object's name is also its external key.

func createAnswers200(p *Probe) (bool, error) {
	statuses := map[int]bool{}
	for _, o := range p.objects {
		statuses[o.created.status] = true
	}
	return oneOf(statuses[http.StatusCreated], statuses[http.StatusOK], "no create answered, or they answered differently")
}

func namesResourceInCode(p *Probe) (bool, error) {
	err := p.read(members, string(lineworks.ByExternalKey(jsonfield.Text(p.namePrefix+"-nobody")))).run()
	if answer, ok := errors.AsType[*lineworks.Error](err); ok && hasStatus(err, http.StatusNotFound) {
		return oneOf(answer.Code == "NOT_FOUND", strings.HasSuffix(answer.Code, "_NOT_EXIST"), inconclusiveError(describe(err)))
	}
	return false, cmp.Or[error](err, inconclusiveError("a member who does not exist was found"))
}

func takeKey(m *object, key string) step {
	return m.patch(`{"userExternalKey": ?}`, key).expect(func(n node) bool { return n.at("userExternalKey").text() == key })
}

// tryKeyOf gives m the external key of other, and then its own again, which also proves that a key can be changed at all.
func tryKeyOf(m, other *object) (refusal, err error) {
	refusal = takeKey(m, other.name).run()
	err = takeKey(m, m.name).run()
	if refusal != nil && !hasStatus(refusal, http.StatusBadRequest) && !hasStatus(refusal, http.StatusConflict) {
		err = refusal
	}
	return refusal, err
}

func duplicateAnswers400(m, other *object) (bool, error) {
	refusal, err := tryKeyOf(m, other)
	if err != nil {
		return false, err
	}
	return oneOf(hasStatus(refusal, http.StatusConflict), hasStatus(refusal, http.StatusBadRequest), "a duplicate key was accepted")
}

// newestMembers lists the newest members first, so that those the probe created are on the first page.
func (p *Probe) newestMembers() step {
	query := inDomain(p.domain)
	query.Set("orderBy", "CREATED_TIME")
	query.Set("sortOrder", "DESCENDING")
	return p.request(lineworks.Raw{Method: http.MethodGet, Route: members.route, Query: query})
}

func (o *object) rowIn(page node) node { return page.at("users").item(members.idKey, o.id) }

func listsLessThanGet(m, other *object) (bool, error) {
	// Also write task, so that a list entry which shows it is known to be up to date. A missing relation is then really omitted.
	if err := relate(m, other, other.id).then(m.patch(`{"task": "listed"}`)).run(); err != nil {
		return false, err
	}
	page, err := m.probe.await(m.probe.newestMembers(), func(n node) bool { return m.rowIn(n).at("task").text() == "listed" })
	return len(m.rowIn(page.node).at("relations").items()) == 0, err
}

func isInTeam(team *object) func(node) bool {
	return func(n node) bool {
		return found(n.at("organizations").first().at("orgUnits").item(teams.idKey, team.id))
	}
}

// deleteSecondMember puts that member in a team, deletes them (which can be undone), and waits until a read shows it.
func (p *Probe) deleteSecondMember() (*object, error) {
	m, err := secondMember(p)
	if err != nil {
		return nil, err
	}
	// Only undeleteDropsTeams needs the team, so a failure here is left for it to report.
	if team, err := team(p); err == nil {
		p.joinTeamErr = m.patch(`{"organizations": [{"domainId": $domain, "primary": true, "userExternalKey": ?,
			"orgUnits": [{"orgUnitId": ?, "primary": true, "visible": false, "useTeamFeature": false}]}]}`, m.name, team.id).expect(isInTeam(team)).run()
	}
	// A 404 after the delete proves nothing unless a read found the member before it.
	if _, err := p.await(m.read(), m.is); err != nil {
		return nil, err
	}
	if err := m.call(http.MethodDelete, "", "").run(); err != nil {
		return nil, err
	}
	_, err = p.await(m.read(), func(n node) bool { return n.missing() || n.at("isDeleted").is("true") })
	return m, err
}

func hidesDeletedFromGet(deleted *object) (bool, error) {
	return deleted.read().expect(func(n node) bool { return n.at("isDeleted").is("true") }).failsWith(http.StatusNotFound)
}

// hidesDeletedFromList waits until the page shows m, who is older than the deleted member. That proves that the page would include both.
func hidesDeletedFromList(m, deleted *object) (bool, error) {
	page, err := m.probe.await(m.probe.newestMembers(), func(n node) bool {
		row := deleted.rowIn(n)
		return found(m.rowIn(n)) && (row.missing() || row.at("isDeleted").is("true"))
	})
	return deleted.rowIn(page.node).missing(), err
}

func freesKeyOfDeleted(m, deleted *object) (bool, error) {
	refusal, err := tryKeyOf(m, deleted)
	return refusal == nil, err
}

// refusesRepeats deletes the member a second time. The first delete proved that the request is valid.
func refusesRepeats(deleted *object) (bool, error) {
	return deleted.call(http.MethodDelete, "", "").failsWith(http.StatusBadRequest)
}

func undeleteDropsTeams(team, deleted *object) (bool, error) {
	p := team.probe
	if err := errors.Join(p.joinTeamErr, deleted.call(http.MethodPost, "/undelete", "").run()); err != nil {
		return false, err
	}
	r, err := p.await(deleted.read(), func(n node) bool { return n.at("isDeleted").is("false") })
	return !isInTeam(team)(r.node), err
}

// erasedAnswers410 reads a member who has been deleted permanently.
func erasedAnswers410(m *object) (bool, error) {
	if _, err := m.deletePermanently(); err != nil {
		return false, err
	}
	if _, err := m.probe.await(m.read(), node.missing); err != nil {
		return false, err
	}
	err := m.read().run()
	if !lineworks.IsGone(err) {
		return false, cmp.Or[error](err, inconclusiveError("an erased member was found"))
	}
	return hasStatus(err, http.StatusGone), nil
}

// refusesDeletingTypeInUse gives m a user type or a level (label), and then tries to delete that.
func refusesDeletingTypeInUse(m, label *object) (bool, error) {
	assign := func(id string) step { return m.patch(`{"userTypeId": ` + id + `}`) }
	assignedIn := func(n node) node { return n }
	if label.collection == levels {
		assign = func(id string) step {
			return m.patch(`{"organizations": [{"domainId": $domain, "primary": true, "userExternalKey": ?, "levelId": `+id+`}]}`, m.name)
		}
		assignedIn = func(n node) node { return n.at("organizations").first() }
	}
	if err := assign(m.probe.json("?", label.id)).expect(func(n node) bool { return label.is(assignedIn(n)) }).run(); err != nil {
		return false, err
	}
	return refuses(label.deletePermanently, assign("null").then(label.deletePermanently))
}
