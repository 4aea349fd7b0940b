package doctor

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"strings"
)

// lastDisplayOrder is above the number of teams that a tenant can have, so that no existing object's position changes.
const lastDisplayOrder = "10001"

// fixture returns a temporary object for the probe's experiments ("questions"), and creates it on first use.
type fixture func(*Probe) (*object, error)

// member exists until the clean-up. secondMember is deleted, undeleted and then permanently deleted by the questions.
// options(true) is a JSON array of options that each have a display name.
var (
	member       = createOnce("member", func(p *Probe) (*object, error) { return p.newMember("a") })
	secondMember = createOnce("second member", func(p *Probe) (*object, error) { return p.newMember("b") })
	team         = createOnce("team", func(p *Probe) (*object, error) { return p.newTeam("a", `"displayOrder": `+lastDisplayOrder) })
	subTeam      = createOnce("sub-team", (*Probe).newSubTeam)
	property     = createOnce("property", func(p *Probe) (*object, error) { return p.newDefinition("a", "") })
	choiceList   = createOnce("property with options", func(p *Probe) (*object, error) { return p.newDefinition("b", `, "options": `+options(true)) })
	level        = createOnce("level", (*Probe).newLevel)
	label        = createOnce("user type or level", (*Probe).newLabel)
	group        = createOnce("group", (*Probe).newGroup)

	scimMember    = createOnce("member over SCIM", (*Probe).findOverSCIM)
	deletedMember = createOnce("deleted member", (*Probe).deleteSecondMember)
)

// fixtureResult is cached, so that creating a fixture is tried only once.
type fixtureResult struct {
	object *object
	err    error
}

func createOnce(role string, create fixture) fixture {
	return func(p *Probe) (*object, error) {
		made, tried := p.fixtures[role]
		if !tried {
			made.object, made.err = create(p)
			if _, skipped := errors.AsType[untestedError](made.err); made.err != nil && !skipped {
				made.err = untestedError("the probe got no " + role + " to try it on: " + describe(made.err))
			}
			p.fixtures[role] = made
		}
		return made.object, made.err
	}
}

// newMember gives no private address, so that no invitation can be sent. A tenant with SSO requires the external key.
func (p *Probe) newMember(letter string) (*object, error) {
	if p.loginDomain == "" {
		return nil, untestedError("the token can read no member, whose login would show what follows the @")
	}
	name := p.namePrefix + "-" + letter
	return p.create(members, name, `{"domainId": $domain, "email": ?, "userExternalKey": ?, "userName": {"lastName": ?, "firstName": "probe"},
		"searchable": false, "passwordConfig": {"passwordCreationType": "ADMIN", "password": ?}}`, name+"@"+p.loginDomain, name, name, password())
}

// password returns a random password with every class of character, and no sequence or repeat that a password policy may forbid.
func password() string {
	text := make([]byte, 20)
	rand.Read(text)
	for i, random := range text {
		class := []string{"ABCDEFGHJKLMNPQR", "23456789", "abcdefghijkmnpqr", "!@#$"}[i%4]
		text[i] = class[int(random)%len(class)]
	}
	return string(text)
}

// newTeam takes placement as JSON properties for the request's body. In a body, each ? is replaced by the next argument,
// and $domain by the domain's ID.
func (p *Probe) newTeam(letter, placement string) (*object, error) {
	name := p.namePrefix + "-" + letter
	return p.create(teams, name, p.json(`{"domainId": $domain, "orgUnitName": ?, "orgUnitExternalKey": ?, `, name, name)+placement+"}")
}

func (p *Probe) newSubTeam() (*object, error) {
	parent, err := team(p)
	if err != nil {
		return nil, err
	}
	return p.newTeam("b", p.json(fmt.Sprintf(`"displayOrder": %d, "parentOrgUnitId": ?`, subTeamDisplayOrder), parent.id))
}

// newDefinition defines a custom property. more is empty, or further JSON properties after a comma.
func (p *Probe) newDefinition(letter, more string) (*object, error) {
	name := strings.ReplaceAll(p.namePrefix+"-"+letter, "-", "_")
	// A display name has 20 characters at most.
	shown := strings.TrimPrefix(name, "lineworks_tf_")
	return p.create(definitions, name, `{"domainId": $domain, "propertyName": ?, "displayName": ?, "propertyType": "STRING",
		"mandatory": false, "readAccessType": "ADMIN_AND_SELF"`+more+"}", name, shown)
}

const labelBodyStart = `{"domainId": $domain, "displayOrder": ` + lastDisplayOrder

func (p *Probe) newLevel() (*object, error) {
	return p.create(levels, p.namePrefix, labelBodyStart+`, "levelName": ?, "levelExternalKey": ?, "executive": false}`, p.namePrefix, p.namePrefix)
}

// newLabel creates a user type, or a level if the tenant has only those.
func (p *Probe) newLabel() (*object, error) {
	if !p.readable[userTypes] && p.readable[levels] {
		return level(p)
	}
	return p.create(userTypes, p.namePrefix, labelBodyStart+`, "userTypeName": ?, "userTypeExternalKey": ?}`, p.namePrefix, p.namePrefix)
}

// newGroup first tries a group without members, which answers the question RefusesEmptyGroup without a second group.
func (p *Probe) newGroup() (*object, error) {
	m, err := member(p)
	if err != nil {
		return nil, err
	}
	create := func(name, entries string) (*object, error) {
		return p.create(groups, name, p.json(`{"domainId": $domain, "groupName": ?, "groupExternalKey": ?, "visible": false,
			"administrators": [{"userId": ?}], "members": `, name, name, m.id)+entries+"}")
	}
	group, err := create(p.namePrefix+"-a", "[]")
	if p.emptyGroupRefused = hasStatus(err, http.StatusBadRequest); p.emptyGroupRefused {
		return create(p.namePrefix+"-b", p.json(`[{"id": ?, "type": "USER"}]`, m.id))
	}
	return group, err
}
