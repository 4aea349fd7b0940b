package doctor

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"terraform-provider-lineworks/internal/sandbox"
)

// testTenant is a sandbox with an administrator, a group and the objects that every sandbox starts with.
type testTenant struct {
	*sandbox.Server
	t         *testing.T
	behaviour sandbox.Behaviour
	env       map[string]string
	config    Config
}

func newTenant(t *testing.T, options sandbox.Options) *testTenant {
	t.Helper()
	options.WithSuperAdministrator = true
	server, err := sandbox.Start(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	if err := server.Seed("/groups", `{"groupName": "経営会議"}`); err != nil {
		t.Fatal(err)
	}
	env := server.Environment()
	return &testTenant{Server: server, t: t, behaviour: options.Behaviour, env: env,
		config: Config{Getenv: func(name string) string { return env[name] }, UserAgent: "test"}}
}

// useSecondDomain points the settings at the domain that is not the token's, and gives that domain a member.
func (tn *testTenant) useSecondDomain() {
	tn.env["LINEWORKS_DOMAIN_ID"] = strconv.Itoa(sandbox.SecondDomainID)
	if err := tn.Seed("/users", fmt.Sprintf(`{"domainId": %d, "email": "chief@%s", "userName": {"lastName": "所長"}}`, sandbox.SecondDomainID, sandbox.SecondEmailSuffix)); err != nil {
		tn.t.Fatal(err)
	}
}

// runConcurrently runs cases all at once. They mostly wait, so the limit on parallel tests, one for each core, would be too low.
func runConcurrently[T any](t *testing.T, cases map[string]T, test func(*testing.T, T)) {
	t.Parallel()
	var all sync.WaitGroup
	for name, c := range cases {
		all.Go(func() { t.Run(name, func(t *testing.T) { test(t, c) }) })
	}
	all.Wait()
}

// contents lists every object through the sandbox's Admin console, which leaves no trace in Requests.
func (tn *testTenant) contents() string {
	var all strings.Builder
	for _, coll := range []*collection{members, teams, groups, userTypes, levels, positions, propertyDefinitions} {
		for _, domain := range []int32{sandbox.DomainID, sandbox.SecondDomainID} {
			_, body := tn.CallAsAdmin(http.MethodGet, coll.route+"?"+domainQuery(domain).Encode(), noBody)
			all.Write(append(body, '\n'))
		}
	}
	return all.String()
}

var objectID = regexp.MustCompile(`\w+-sand-4box-8000-\d+`) // Every ID that the sandbox makes has this form.

// runProbe runs a Probe, which learns undocumented API behaviour by experiments on temporary objects.
// It checks all that must be true even after a fault. The caller checks the clean-up.
func (tn *testTenant) runProbe(ctx, cleanupCtx context.Context) (report *Report, tenantUnchanged bool) {
	t := tn.t
	before := tn.contents()
	examination := Examine(t.Context(), tn.config)
	p, err := examination.NewProbe()
	if err != nil {
		t.Fatalf("%v\n%s", err, examination)
	}
	report = p.Run(ctx, cleanupCtx, io.Discard)

	// Each answer that the probe is sure of must match the way that the sandbox was set to behave.
	for _, a := range report.AnswersIn(Settled) {
		if want := reflect.ValueOf(tn.behaviour).FieldByName(a.BehaviourField).Bool(); a.Value != want {
			t.Errorf("%s is reported as %t", a.BehaviourField, a.Value)
		}
	}
	if mishaps := slices.Concat(tn.Invitations(), tn.ForcedLogouts(), tn.ErasedData(), tn.LimitViolations()); len(mishaps) > 0 {
		t.Errorf("the probe caused %q", mishaps)
	}
	existingIDs := append(objectID.FindAllString(before, -1), "admin@")
	for _, r := range tn.Requests() {
		if r.Method == http.MethodGet || r.Path == "/token" {
			continue
		}
		sent := r.Path + " " + string(r.Body)
		foreignKey := strings.Count(sent, "externalKey:") != strings.Count(sent, "externalKey:"+p.namePrefix)
		if foreignKey || slices.ContainsFunc(existingIDs, func(id string) bool { return strings.Contains(sent, id) }) {
			t.Errorf("a write names an earlier object: %s %s", r.Method, sent)
		}
		if forbidden := regexp.MustCompile(`/(en|dis)able|"(mandatory|searchable|use[A-Z]\w+)": true`).FindString(sent); forbidden != "" {
			t.Errorf("a write holds %s: %s %s", forbidden, r.Method, sent)
		}
	}
	tn.assertNothingPrivate(examination.String() + p.Announcement() + report.Markdown())
	return report, tn.contents() == before
}

func (tn *testTenant) runProbeAndAssertTenantUnchanged(ctx context.Context) *Report {
	report, tenantUnchanged := tn.runProbe(ctx, tn.t.Context())
	if !tenantUnchanged || len(report.NotRemoved) > 0 {
		tn.t.Errorf("the probe names %q as left, and the tenant holds\n%s", report.NotRemoved, tn.contents())
	}
	return report
}

func (tn *testTenant) assertNothingPrivate(output string) {
	private := []string{"example.com", "sand-4box", "管理者", "営業部", "サンドボックス"}
	for name, value := range tn.env {
		if value != "" && !strings.HasSuffix(name, "_URL") && name != "LINEWORKS_SCOPES" {
			private = append(private, value)
		}
	}
	for _, text := range private {
		if strings.Contains(output, text) {
			tn.t.Errorf("the output holds %q:\n%s", text, output)
		}
	}
}

func behaviourFieldsOf(answers []Answer) []string {
	var names []string
	for _, a := range answers {
		names = append(names, a.BehaviourField)
	}
	return names
}
