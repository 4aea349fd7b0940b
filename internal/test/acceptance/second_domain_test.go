package acceptance

import (
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"terraform-provider-lineworks/internal/sandbox"
)

// The sandbox's tenant has two domains, and the access token belongs to the first. These helpers let a test work in the second.

var toSecondDomain = strings.NewReplacer(strconv.Itoa(sandbox.DomainID), strconv.Itoa(sandbox.SecondDomainID), "@"+sandbox.EmailSuffix, "@"+sandbox.SecondEmailSuffix)

// sampleTeamNames has the names of the sandbox's ready-made teams, by external key.
var sampleTeamNames = map[string]string{"sales": "営業部", "osaka": "大阪支社", "dev": "開発部", "hr": "人事部"}

// switchToSecondDomain points the provider and the test's helpers at the second domain, and puts the ready-made teams there.
// The sandbox must have started empty, since a team's key is unique in the tenant.
func (r *testRun) switchToSecondDomain() {
	r.usesSecondDomain = true
	r.setProviderEnv("domain_id", strconv.Itoa(sandbox.SecondDomainID))
	for key, name := range sampleTeamNames {
		r.seedServer("/orgunits", `{"domainId": %d, "orgUnitName": %q, "orgUnitExternalKey": %q}`, sandbox.SecondDomainID, name, key)
	}
}

// withSecondDomainQueryIfUsed adds the second domain's ID to a path's query, if the test works in that domain and the path names no domain.
func (r *testRun) withSecondDomainQueryIfUsed(path string) string {
	if !r.usesSecondDomain || strings.Contains(path, "domainId=") {
		return path
	}
	separator := "?"
	if strings.Contains(path, "?") {
		separator = "&"
	}
	return fmt.Sprint(path, separator, "domainId=", sandbox.SecondDomainID)
}

func (r *testRun) seedServer(collection, format string, values ...any) {
	r.Helper()
	r.must(r.server.Seed(collection, fmt.Sprintf(format, values...)))
}

// addNamesakesToFirstDomain fills the first domain with objects that have the names which tests use in the second.
// Levels and positions get the same external keys too. Other objects cannot, since their keys are unique in the whole tenant.
// The test fails if any of these objects has changed by its end. A placeholder such as <user:boss> stands for that object's ID.
func (r *testRun) addNamesakesToFirstDomain() {
	for _, name := range []string{"x", "y", "dev"} {
		r.seedServer("/directory/levels", `{"levelName": %[1]q, "levelExternalKey": %[1]q, "displayOrder": 9, "executive": true}`, name)
		r.seedServer("/directory/positions", `{"positionName": %[1]q, "positionExternalKey": %[1]q, "displayOrder": 9}`, name)
		r.seedServer("/directory/user-types", `{"userTypeName": %q, "displayOrder": 9}`, name)
	}
	for _, name := range []string{"x", "size"} {
		r.seedServer("/directory/users/custom-properties", `{"propertyName": %[1]q, "displayName": %[1]q, "propertyType": "INTEGER"}`, name)
	}
	for _, name := range []string{"x", "t", "営業", sampleTeamNames["sales"], sampleTeamNames["osaka"], sampleTeamNames["dev"], sampleTeamNames["hr"]} {
		r.seedServer("/orgunits", `{"orgUnitName": %q}`, name)
	}
	for _, name := range []string{"sato", "boss", "peer"} {
		r.addMemberToServer(name, `{}`)
	}
	for _, name := range []string{"x", "g", "h"} {
		r.seedServer("/groups", r.expandPlaceholders(`{"groupName": %q, "administrators": [{"userId": "<user:boss>"}], "members": [{"id": "<user:peer>", "type": "USER"}]}`), name)
	}
	before := r.firstDomainContents()
	r.Cleanup(func() { assertEqual(r, "the first domain", r.firstDomainContents(), before) })
}

// firstDomainContents returns every object of the first domain, as JSON. It reads them as the Admin console does, with no limits or faults.
func (r *testRun) firstDomainContents() []string {
	var pages []string
	for _, collection := range []string{
		"/users", "/orgunits", "/groups", "/directory/levels", "/directory/positions", "/directory/user-types", "/directory/users/custom-properties",
	} {
		for query, more := "", true; more; {
			status, body := r.server.CallAsAdmin(http.MethodGet, collection+query, noBody)
			assertEqual(r, "status of GET "+collection, status, http.StatusOK)
			pages = append(pages, string(body))
			cursor := decodeJSON[struct{ ResponseMetaData struct{ NextCursor string } }](r, string(body)).ResponseMetaData.NextCursor
			query, more = "?cursor="+url.QueryEscape(cursor), cursor != ""
		}
	}
	return pages
}
