package scim_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/auth"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/sandbox"
	"terraform-provider-lineworks/internal/test/scimtest"
)

type text = jsonfield.Text

type sandboxTenant struct {
	*sandbox.Server
	directory *lineworks.Client
	client    *scim.Client
}

func mustStartTenant(t *testing.T, options sandbox.Options) sandboxTenant {
	t.Helper()
	options.RateLimit = 1_000_000
	check := scimtest.AssertValidPatch
	if options.Behaviour.SCIMRefusesTextRemove {
		check = scimtest.AssertValidPatchWithNulls
	}
	options.OnRequest = func(r sandbox.Request) {
		if r.Operation == "PATCH /Users/{id}" {
			check(t, r.Body)
		}
	}
	server, err := sandbox.Start(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	tenant := sandboxTenant{
		Server:    server,
		directory: lineworks.New(lineworks.Config{APIURL: server.Environment()["LINEWORKS_API_URL"], Credentials: auth.Token(server.AccessToken())}),
	}
	tenant.client = tenant.clientWithURLSuffix("")
	return tenant
}

func (tenant sandboxTenant) clientWithURLSuffix(suffix string) *scim.Client {
	return scim.New(tenant.directory, tenant.Environment()["LINEWORKS_SCIM_URL"]+suffix, auth.Token(tenant.Environment()["LINEWORKS_SCIM_TOKEN"]))
}

func (tenant sandboxTenant) mustSeedMember(t *testing.T, id string) {
	t.Helper()
	if err := tenant.Seed("/users", fmt.Sprintf(`{"userId": %q, "email": "%[1]s@Example.com", "userName": {"lastName": "森"}}`, id)); err != nil {
		t.Fatal(err)
	}
}

func operationsTo(want scim.User) func(scim.User) []scim.Operation {
	return func(current scim.User) []scim.Operation { return scim.Operations(current, want) }
}

func TestOnlyTheAPIsOwn404SaysThatAMemberIsGone(t *testing.T) {
	for body, gone := range map[string]bool{
		`{"code": "NOT_FOUND", "description": "no user"}`:                             true,
		`{"schemas": ["urn:ietf:params:scim:api:messages:2.0:Error"], "status": 404}`: true,
		`{"status": "404", "detail": "no user"}`:                                      true,
		`{"code": "NOT_FOUND", "description": "Api not exists"}`:                      false,
		`{"type": "about:blank", "status": 404, "detail": "no route"}`:                false,
		`<html>Not Found</html>`:                                                      false,
	} {
		tenant := mustStartTenant(t, sandbox.Options{})
		tenant.mustSeedMember(t, "mori")
		tenant.Inject(sandbox.Fault{Operation: "GET /Users/{id}", Status: http.StatusNotFound, Body: body})
		if _, found, err := tenant.client.Find(t.Context(), "mori"); found || (err == nil) != gone {
			t.Errorf("%s: found %t, error %v", body, found, err)
		}
	}
	// Where the API's documentation leaves a behaviour open, Forgiving is the easiest on a client and Awkward the hardest.
	for _, behaviour := range []sandbox.Behaviour{sandbox.Forgiving(), sandbox.Awkward()} {
		tenant := mustStartTenant(t, sandbox.Options{Behaviour: behaviour})
		tenant.mustSeedMember(t, "mori")
		if _, _, err := tenant.clientWithURLSuffix("/wrong").Find(t.Context(), "mori"); err == nil {
			t.Error("a wrong path reads as a member who is gone")
		}
		if tenant.clientWithURLSuffix("/wrong").Suspend(t.Context(), "mori") == nil {
			t.Error("a wrong path reads as a suspension")
		}
		tenant.Inject(sandbox.Fault{Operation: "GET /Users/{id}", Status: http.StatusOK, Body: "{}"})
		if _, _, err := tenant.client.Find(t.Context(), "mori"); err == nil {
			t.Error("{} reads as a member")
		}
	}
}

func TestAUserNameThatTheFilterMissesIsFoundOnTheLastPage(t *testing.T) {
	tenant := mustStartTenant(t, sandbox.Options{Behaviour: sandbox.Awkward(), PageSize: 2})
	for i := range 6 {
		tenant.mustSeedMember(t, fmt.Sprint("m", i))
	}
	if u, _, err := tenant.client.Find(t.Context(), "m5@example.com"); u.ID != "m5" {
		t.Errorf("got %q, %v", u.ID, err)
	}
	if _, found, err := tenant.client.Find(t.Context(), `m1@Example.com" and userName eq "m1@Example.com`); found || err != nil {
		t.Errorf("a quote in a user name: found %t, %v", found, err)
	}
}

func TestTheLimitsHoldAcrossBothAPIs(t *testing.T) {
	tenant := mustStartTenant(t, sandbox.Options{Latency: 20 * time.Millisecond})
	for i := range 8 {
		tenant.mustSeedMember(t, fmt.Sprint("m", i))
	}
	var all sync.WaitGroup
	for i := range 16 {
		id := text(fmt.Sprint("m", i/2))
		all.Go(func() {
			if _, err := tenant.client.Patch(t.Context(), scim.User{ID: id}, operationsTo(scim.User{NickName: jsonfield.Set[text]("a")})); err != nil {
				t.Error(err)
			}
		})
		all.Go(func() {
			if _, err := tenant.directory.PatchUser(t.Context(), id, lineworks.User{Task: jsonfield.Set[text]("b")}); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	if broken := tenant.LimitViolations(); len(broken) > 0 {
		t.Error(strings.Join(broken, "\n"))
	}
}
