package acceptance

import (
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"terraform-provider-lineworks/internal/sandbox"
)

// This file has what tests need to work in the domain that is not the token's.

var toSecondDomain = strings.NewReplacer(strconv.Itoa(sandbox.DomainID), strconv.Itoa(sandbox.SecondDomainID), "@"+sandbox.Suffix, "@"+sandbox.SecondSuffix)

// teamNames has the names of the sandbox's ready-made teams, by external key.
var teamNames = map[string]string{"sales": "営業部", "osaka": "大阪支社", "dev": "開発部", "hr": "人事部"}

// inSecondDomain points the provider and the test's helpers at the second domain, and puts the ready-made teams there.
// The sandbox must have started empty, since a team's key is unique in the tenant.
func (r *run) inSecondDomain() {
	r.secondDomain = true
	r.set("domain_id", strconv.Itoa(sandbox.SecondDomainID))
	for key, name := range teamNames {
		r.seed("/orgunits", `{"domainId": %d, "orgUnitName": %q, "orgUnitExternalKey": %q}`, sandbox.SecondDomainID, name, key)
	}
}

// inOwnDomain adds the test's domain to the query of a console path, unless that names one.
func (r *run) inOwnDomain(path string) string {
	if !r.secondDomain || strings.Contains(path, "domainId=") {
		return path
	}
	separator := "?"
	if strings.Contains(path, "?") {
		separator = "&"
	}
	return fmt.Sprint(path, separator, "domainId=", sandbox.SecondDomainID)
}

func (r *run) seed(collection, format string, values ...any) {
	r.Helper()
	r.must(r.server.Seed(collection, fmt.Sprintf(format, values...)))
}

// addNamesakes fills the first domain with objects that have the names which tests use in the second. Levels and positions have
// the keys too: the other keys are unique in the tenant. The test fails if any of these objects has changed by its end.
func (r *run) addNamesakes() {
	for _, name := range []string{"x", "y", "dev"} {
		r.seed("/directory/levels", `{"levelName": %[1]q, "levelExternalKey": %[1]q, "displayOrder": 9, "executive": true}`, name)
		r.seed("/directory/positions", `{"positionName": %[1]q, "positionExternalKey": %[1]q, "displayOrder": 9}`, name)
		r.seed("/directory/user-types", `{"userTypeName": %q, "displayOrder": 9}`, name)
	}
	for _, name := range []string{"x", "size"} {
		r.seed("/directory/users/custom-properties", `{"propertyName": %[1]q, "displayName": %[1]q, "propertyType": "INTEGER"}`, name)
	}
	for _, name := range []string{"x", "t", "営業", teamNames["sales"], teamNames["osaka"], teamNames["dev"], teamNames["hr"]} {
		r.seed("/orgunits", `{"orgUnitName": %q}`, name)
	}
	for _, name := range []string{"sato", "boss", "peer"} {
		r.addMember(name, `{}`)
	}
	for _, name := range []string{"x", "g", "h"} {
		r.seed("/groups", r.withIDs(`{"groupName": %q, "administrators": [{"userId": "<user:boss>"}], "members": [{"id": "<user:peer>", "type": "USER"}]}`), name)
	}
	before := r.firstDomain()
	r.Cleanup(func() { equal(r, "the first domain", r.firstDomain(), before) })
}

// firstDomain returns every object of the first domain, as JSON.
func (r *run) firstDomain() []string {
	var pages []string
	for _, collection := range []string{
		"/users", "/orgunits", "/groups", "/directory/levels", "/directory/positions", "/directory/user-types", "/directory/users/custom-properties",
	} {
		for query, more := "", true; more; {
			status, body := r.server.Console(http.MethodGet, collection+query, "")
			equal(r, "status of GET "+collection, status, http.StatusOK)
			pages = append(pages, string(body))
			cursor := decode[struct{ ResponseMetaData struct{ NextCursor string } }](r, string(body)).ResponseMetaData.NextCursor
			query, more = "?cursor="+url.QueryEscape(cursor), cursor != ""
		}
	}
	return pages
}
