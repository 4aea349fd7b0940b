package doctor

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"strings"
)

// displayOrderAfterAll is above the number of teams that a tenant can have, so that no existing object's position changes.
const displayOrderAfterAll = "10001"

// fixture returns a temporary object for the probe's experiments ("questions"), and creates it on first use.
// Its error is an untestedError: the reason why the questions that need the object are skipped.
type fixture func(*Probe) (*tempObject, error)

// memberFixture exists until the clean-up. secondMemberFixture is deleted, undeleted and then permanently deleted by the questions.
var (
	memberFixture         = createOnce("member", func(p *Probe) (*tempObject, error) { return p.newMember("a") })
	secondMemberFixture   = createOnce("second member", func(p *Probe) (*tempObject, error) { return p.newMember("b") })
	teamFixture           = createOnce("team", func(p *Probe) (*tempObject, error) { return p.newTeam("a", `"displayOrder": `+displayOrderAfterAll) })
	subTeamFixture        = createOnce("sub-team", (*Probe).newSubTeam)
	textPropertyFixture   = createOnce("property", func(p *Probe) (*tempObject, error) { return p.newPropertyDefinition("a", noExtraProperties) })
	choicePropertyFixture = createOnce("property with options", func(p *Probe) (*tempObject, error) {
		return p.newPropertyDefinition("b", `, "options": `+optionsJSON(withDisplayNames))
	})
	levelFixture           = createOnce("level", (*Probe).newLevel)
	userTypeOrLevelFixture = createOnce("user type or level", (*Probe).newUserTypeOrLevel)
	groupFixture           = createOnce("group", (*Probe).newGroup)

	scimMemberFixture    = createOnce("member over SCIM", (*Probe).findOverSCIM)
	deletedMemberFixture = createOnce("deleted member", (*Probe).deleteSecondMember)
)

// fixtureResult is cached, so that creating a fixture is tried only once.
type fixtureResult struct {
	object *tempObject
	err    error
}

func createOnce(role string, create fixture) fixture {
	return func(p *Probe) (*tempObject, error) {
		made, tried := p.fixtures[role]
		if !tried {
			made.object, made.err = create(p)
			if _, skipped := errors.AsType[untestedError](made.err); made.err != nil && !skipped {
				made.err = untestedError("the probe got no " + role + " to try it on: " + reasonWithoutTenantData(made.err))
			}
			p.fixtures[role] = made
		}
		return made.object, made.err
	}
}

// newMember gives no private address, so that no invitation can be sent. A tenant with SSO requires the external key.
func (p *Probe) newMember(letter string) (*tempObject, error) {
	if p.loginDomainName == "" {
		return nil, untestedError("the token can read no member, whose login would show what follows the @")
	}
	name := p.namePrefix + "-" + letter
	return p.create(members, name, `{"domainId": $domain, "email": ?, "userExternalKey": ?, "userName": {"lastName": ?, "firstName": "probe"},
		"searchable": false, "passwordConfig": {"passwordCreationType": "ADMIN", "password": ?}}`, name+"@"+p.loginDomainName, name, name, randomPassword())
}

// randomPassword returns a random password with every class of character, and no sequence or repeat that a password policy may forbid.
func randomPassword() string {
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
func (p *Probe) newTeam(letter, placement string) (*tempObject, error) {
	name := p.namePrefix + "-" + letter
	return p.create(teams, name, p.fillJSON(`{"domainId": $domain, "orgUnitName": ?, "orgUnitExternalKey": ?, `, name, name)+placement+"}")
}

func (p *Probe) newSubTeam() (*tempObject, error) {
	parent, err := teamFixture(p)
	if err != nil {
		return nil, err
	}
	return p.newTeam("b", p.fillJSON(fmt.Sprintf(`"displayOrder": %d, "parentOrgUnitId": ?`, subTeamDisplayOrder), parent.id))
}

const noExtraProperties = ""

// newPropertyDefinition defines a custom property. extraProperties is empty, or a comma followed by further JSON properties.
func (p *Probe) newPropertyDefinition(letter, extraProperties string) (*tempObject, error) {
	name := strings.ReplaceAll(p.namePrefix+"-"+letter, "-", "_")
	// A display name has 20 characters at most.
	displayName := strings.TrimPrefix(name, "lineworks_tf_")
	return p.create(propertyDefinitions, name, `{"domainId": $domain, "propertyName": ?, "displayName": ?, "propertyType": "STRING",
		"mandatory": false, "readAccessType": "ADMIN_AND_SELF"`+extraProperties+"}", name, displayName)
}

const levelOrUserTypeBodyStart = `{"domainId": $domain, "displayOrder": ` + displayOrderAfterAll

func (p *Probe) newLevel() (*tempObject, error) {
	return p.create(levels, p.namePrefix, levelOrUserTypeBodyStart+`, "levelName": ?, "levelExternalKey": ?, "executive": false}`, p.namePrefix, p.namePrefix)
}

// newUserTypeOrLevel creates a level (a job grade) only if the tenant has levels and no user types.
func (p *Probe) newUserTypeOrLevel() (*tempObject, error) {
	if !p.readable[userTypes] && p.readable[levels] {
		return levelFixture(p)
	}
	return p.create(userTypes, p.namePrefix, levelOrUserTypeBodyStart+`, "userTypeName": ?, "userTypeExternalKey": ?}`, p.namePrefix, p.namePrefix)
}

// newGroup first tries a group without members, which answers the question RefusesEmptyGroup without a second group.
func (p *Probe) newGroup() (*tempObject, error) {
	m, err := memberFixture(p)
	if err != nil {
		return nil, err
	}
	create := func(name, entries string) (*tempObject, error) {
		return p.create(groups, name, p.fillJSON(`{"domainId": $domain, "groupName": ?, "groupExternalKey": ?, "visible": false,
			"administrators": [{"userId": ?}], "members": `, name, name, m.id)+entries+"}")
	}
	group, err := create(p.namePrefix+"-a", "[]")
	if p.emptyGroupRefused = hasStatus(err, http.StatusBadRequest); p.emptyGroupRefused {
		return create(p.namePrefix+"-b", p.fillJSON(`[{"id": ?, "type": "USER"}]`, m.id))
	}
	return group, err
}
