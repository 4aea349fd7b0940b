package doctor

import (
	"cmp"
	"errors"
	"net/http"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// These questions are about listings, duplicates, and members who are deleted or missing.

func createAnswers200(p *Probe) (bool, error) {
	statuses := map[int]bool{}
	for _, o := range p.objects {
		statuses[o.created.status] = true
	}
	return either(statuses[http.StatusCreated], statuses[http.StatusOK], "no create answered, or they answered differently")
}

func namesResourceInCode(p *Probe) (bool, error) {
	err := p.read(members, string(lineworks.ByExternalKey(jsonfield.Text(p.stem+"-nobody")))).run()
	if answer, ok := errors.AsType[*lineworks.Error](err); ok && answered(err, http.StatusNotFound) {
		return either(answer.Code == "NOT_FOUND", strings.HasSuffix(answer.Code, "_NOT_EXIST"), unclear(describe(err)))
	}
	return false, cmp.Or[error](err, unclear("a member who does not exist was found"))
}

func takeKey(m *object, key string) step {
	return m.patch(`{"userExternalKey": ?}`, key).showing(func(n node) bool { return n.at("userExternalKey").text() == key })
}

// tryKeyOf has a member take another's key, and then their own again. That is also the control.
func tryKeyOf(m, other *object) (refusal, err error) {
	refusal = takeKey(m, other.name).run()
	err = takeKey(m, m.name).run()
	if refusal != nil && !answered(refusal, http.StatusBadRequest) && !answered(refusal, http.StatusConflict) {
		err = refusal
	}
	return refusal, err
}

func duplicateAnswers400(m, other *object) (bool, error) {
	refusal, err := tryKeyOf(m, other)
	if err != nil {
		return false, err
	}
	return either(answered(refusal, http.StatusConflict), answered(refusal, http.StatusBadRequest), "a duplicate key was accepted")
}

// newestMembers is the first page of a listing that starts with the probe's own.
func (p *Probe) newestMembers() step {
	query := inDomain(p.domain)
	query.Set("orderBy", "CREATED_TIME")
	query.Set("sortOrder", "DESCENDING")
	return p.request(lineworks.Raw{Method: http.MethodGet, Route: members.route, Query: query})
}

func (o *object) rowIn(page node) node { return page.at("users").item(members.idKey, o.id) }

func listsLessThanGet(m, other *object) (bool, error) {
	if err := relate(m, other, other.id).run(); err != nil {
		return false, err
	}
	// The mark tells a row that lacks the relation from one that lags.
	if err := m.patch(`{"task": "listed"}`).run(); err != nil {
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

// deleteLeaver returns once a read shows the delete.
func (p *Probe) deleteLeaver() (*object, error) {
	m, err := leaver(p)
	if err != nil {
		return nil, err
	}
	if team, err := team(p); err == nil {
		p.joinedTeam = m.patch(`{"organizations": [{"domainId": $domain, "primary": true,
			"orgUnits": [{"orgUnitId": ?, "primary": true, "visible": false, "useTeamFeature": false}]}]}`, team.id).showing(isInTeam(team)).run()
	}
	// Missing afterwards proves nothing of a member who was missing before.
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
	err := deleted.read().showing(func(n node) bool { return n.at("isDeleted").is("true") }).run()
	if answered(err, http.StatusNotFound) {
		return true, nil
	}
	return false, err
}

// hidesDeletedFromList takes the older member's row as proof that the page reaches back far enough.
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

// refusesRepeats has the first delete as its control.
func refusesRepeats(deleted *object) (bool, error) {
	err := deleted.call(http.MethodDelete, "", "").run()
	if answered(err, http.StatusBadRequest) {
		return true, nil
	}
	return false, err
}

func undeleteDropsTeams(team, deleted *object) (bool, error) {
	p := team.probe
	if err := errors.Join(p.joinedTeam, deleted.call(http.MethodPost, "/undelete", "").run()); err != nil {
		return false, err
	}
	r, err := p.await(deleted.read(), func(n node) bool { return n.at("isDeleted").is("false") })
	return !isInTeam(team)(r.node), err
}

func erasedAnswers410(m *object) (bool, error) {
	if _, err := m.erase(); err != nil {
		return false, err
	}
	if _, err := m.probe.await(m.read(), node.missing); err != nil {
		return false, err
	}
	err := m.read().run()
	if !lineworks.IsGone(err) {
		return false, cmp.Or[error](err, unclear("an erased member was found"))
	}
	return answered(err, http.StatusGone), nil
}

func refusesDeletingTypeInUse(m, label *object) (bool, error) {
	hold := func(id string) step { return m.patch(`{"userTypeId": ` + id + `}`) }
	holder := func(n node) node { return n }
	if label.kind == levels {
		hold = func(id string) step {
			return m.patch(`{"organizations": [{"domainId": $domain, "primary": true, "levelId": ` + id + `}]}`)
		}
		holder = func(n node) node { return n.at("organizations").first() }
	}
	if err := hold(m.probe.json("?", label.id)).showing(func(n node) bool { return label.is(holder(n)) }).run(); err != nil {
		return false, err
	}
	return refuses(label.erase, func() (reply, error) {
		if r, err := hold("null")(); err != nil {
			return r, err
		}
		return label.erase()
	})
}
