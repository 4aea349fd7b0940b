package doctor

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"strings"
)

// lastPlace is past every team that a tenant can have, so that no existing team or label is pushed down.
const lastPlace = "10001"

// fixture returns an object, which it creates when a question first needs it.
type fixture func(*Probe) (*object, error)

// member stays alive until the clean-up. leaver is deleted, brought back and erased.
var (
	member     = madeOnce("member", func(p *Probe) (*object, error) { return p.newMember("a") })
	leaver     = madeOnce("second member", func(p *Probe) (*object, error) { return p.newMember("b") })
	team       = madeOnce("team", func(p *Probe) (*object, error) { return p.newTeam("a", `"displayOrder": `+lastPlace) })
	subTeam    = madeOnce("sub-team", (*Probe).newSubTeam)
	property   = madeOnce("property", func(p *Probe) (*object, error) { return p.newDefinition("a", "") })
	choiceList = madeOnce("property with options", func(p *Probe) (*object, error) { return p.newDefinition("b", `, "options": `+options(true)) })
	label      = madeOnce("user type or level", (*Probe).newLabel)
	group      = madeOnce("group", (*Probe).newGroup)

	scimMember    = madeOnce("member over SCIM", (*Probe).findOverSCIM)
	deletedLeaver = madeOnce("deleted member", (*Probe).deleteLeaver)
)

// outcome is what came of a fixture's one try.
type outcome struct {
	object *object
	err    error
}

func madeOnce(role string, create fixture) fixture {
	return func(p *Probe) (*object, error) {
		made, tried := p.fixtures[role]
		if !tried {
			made.object, made.err = create(p)
			if _, skipped := errors.AsType[untested](made.err); made.err != nil && !skipped {
				made.err = untested("the probe got no " + role + " to try it on: " + describe(made.err))
			}
			p.fixtures[role] = made
		}
		return made.object, made.err
	}
}

// newMember gives no private address, so that there is nowhere to send an invitation. The key is for a tenant with SSO.
func (p *Probe) newMember(letter string) (*object, error) {
	if p.loginDomain == "" {
		return nil, untested("the token can read no member, whose login would show what follows the @")
	}
	name := p.stem + "-" + letter
	return p.create(members, name, `{"domainId": $domain, "email": ?, "userExternalKey": ?, "userName": {"lastName": ?, "firstName": "probe"},
		"searchable": false, "passwordConfig": {"passwordCreationType": "ADMIN", "password": ?}}`, name+"@"+p.loginDomain, name, name, password())
}

// password has every class of character, and no run or repeat that a policy may forbid.
func password() string {
	text := make([]byte, 20)
	rand.Read(text)
	for i, random := range text {
		class := []string{"ABCDEFGHJKLMNPQR", "23456789", "abcdefghijkmnpqr", "!@#$"}[i%4]
		text[i] = class[int(random)%len(class)]
	}
	return string(text)
}

func (p *Probe) newTeam(letter, placement string) (*object, error) {
	name := p.stem + "-" + letter
	return p.create(teams, name, p.json(`{"domainId": $domain, "orgUnitName": ?, "orgUnitExternalKey": ?, `, name, name)+placement+"}")
}

func (p *Probe) newSubTeam() (*object, error) {
	parent, err := team(p)
	if err != nil {
		return nil, err
	}
	return p.newTeam("b", p.json(fmt.Sprintf(`"displayOrder": %d, "parentOrgUnitId": ?`, subTeamPlace), parent.id))
}

func (p *Probe) newDefinition(letter, more string) (*object, error) {
	name := strings.ReplaceAll(p.stem+"-"+letter, "-", "_")
	// A display name has 20 characters at most.
	shown := strings.TrimPrefix(name, "lineworks_tf_")
	return p.create(definitions, name, `{"domainId": $domain, "propertyName": ?, "displayName": ?, "propertyType": "STRING",
		"mandatory": false, "readAccessType": "ADMIN_AND_SELF"`+more+"}", name, shown)
}

func (p *Probe) newLabel() (*object, error) {
	const common = `{"domainId": $domain, "displayOrder": ` + lastPlace
	if !p.readable[userTypes] && p.readable[levels] {
		return p.create(levels, p.stem, common+`, "levelName": ?, "levelExternalKey": ?, "executive": false}`, p.stem, p.stem)
	}
	return p.create(userTypes, p.stem, common+`, "userTypeName": ?, "userTypeExternalKey": ?}`, p.stem, p.stem)
}

// newGroup tries an empty group first, which spares a second one.
func (p *Probe) newGroup() (*object, error) {
	m, err := member(p)
	if err != nil {
		return nil, err
	}
	create := func(name, entries string) (*object, error) {
		return p.create(groups, name, p.json(`{"domainId": $domain, "groupName": ?, "groupExternalKey": ?, "visible": false,
			"administrators": [{"userId": ?}], "members": `, name, name, m.id)+entries+"}")
	}
	group, err := create(p.stem+"-a", "[]")
	if p.emptyGroupRefused = answered(err, http.StatusBadRequest); p.emptyGroupRefused {
		return create(p.stem+"-b", p.json(`[{"id": ?, "type": "USER"}]`, m.id))
	}
	return group, err
}
