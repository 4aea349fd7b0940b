// Package sample fills a sandbox with an invented company, as years of work in the Admin console would have left it.
// examples/directory has HR's files of the same company.
package sample

import (
	"encoding/json"
	"fmt"
	"net/http"

	"terraform-provider-lineworks/internal/sandbox"
)

// Fill adds the company through Server.CallAsAdmin, which stands for the Admin console. Only under SSO do its members get external keys.
// Start the sandbox with Options.NoReadyMadeObjects, which leaves out the unrelated teams and positions that it has by default.
func Fill(server *sandbox.Server, sso bool) error {
	f := filler{server: server, sso: sso, idsByName: map[string]string{}}
	for i, name := range positions {
		if err := f.create("/directory/positions", "positionId", name, sandbox.Object{"positionName": name, "displayOrder": i + 1}); err != nil {
			return err
		}
	}
	for i, t := range teams {
		body := sandbox.Object{"orgUnitName": t.name, "displayOrder": i + 1}
		if t.parent != "" {
			body["parentOrgUnitId"] = f.idsByName[t.parent]
		}
		if err := f.create("/orgunits", "orgUnitId", t.name, body); err != nil {
			return err
		}
	}
	for _, m := range members {
		if err := f.create("/users", "userId", m.login, f.memberBody(m)); err != nil {
			return err
		}
		// A member who has never logged in would stay pending.
		if err := server.LogIn(f.idsByName[m.login]); err != nil {
			return err
		}
	}
	return nil
}

type filler struct {
	server *sandbox.Server
	sso    bool
	// idsByName has the IDs of the objects created so far. A member's name is their login.
	idsByName map[string]string
}

func (f filler) create(path, idProperty, name string, body sandbox.Object) error {
	body["domainId"] = sandbox.DomainID
	request, err := json.Marshal(body)
	if err != nil {
		return err
	}
	status, reply := f.server.CallAsAdmin(http.MethodPost, path, string(request))
	var created sandbox.Object
	if status != http.StatusCreated || json.Unmarshal(reply, &created) != nil {
		return fmt.Errorf("adding %s to the sample company: %d %s", name, status, reply)
	}
	f.idsByName[name], _ = created[idProperty].(string)
	return nil
}

func (f filler) memberBody(m member) sandbox.Object {
	memberships := []sandbox.Object{{"orgUnitId": f.idsByName[m.team], "primary": true}}
	if m.position != "" {
		memberships[0]["positionId"], memberships[0]["isManager"] = f.idsByName[m.position], true
	}
	if m.additionalTeam != "" {
		memberships = append(memberships, sandbox.Object{"orgUnitId": f.idsByName[m.additionalTeam], "primary": false})
	}
	body := sandbox.Object{
		"email": m.login + "@example.com", "privateEmail": m.login + "@example.net",
		"userName":      sandbox.Object{"lastName": m.lastName, "firstName": m.firstName},
		"organizations": []sandbox.Object{{"domainId": sandbox.DomainID, "primary": true, "orgUnits": memberships}},
	}
	for property, value := range map[string]string{"employeeNumber": m.employeeNumber, "hiredDate": m.hiredDate, "location": m.location, "cellPhone": m.mobile} {
		if value != "" {
			body[property] = value
		}
	}
	if f.sso {
		body["userExternalKey"] = m.login
	}
	return body
}
