package doctor

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

var neverTested = []string{
	"CutsEmbeddedLists", "MailNeedsGroupEmail", "MoveAnswers204", "MoveClearsOmittedKey", "RefusesDomainChange", "UserTypesStayInDomain",
}

// The questions that only some probes can settle.
var (
	// These take a domain that is not the token's.
	testedInSecondDomain = []string{"IDsNeedDomain", "LevelKeysIgnoreDomain", "SuffixesStayInDomain"}
	// These take a member who is in use, which a new one is only with SSO.
	testedWithSSO = []string{"LeaveBlocksSuspension", "SuspendedRefusesPatch"}
	// These take a member who has yet to log in.
	testedWithoutSSO = []string{"SCIMShowsPendingInactive", "SCIMSuspendsOnlyInUse"}
)

// whenProbed returns a question's cell in the last column of the guide's table.
func whenProbed(name string) string {
	for cell, names := range map[string][]string{
		"No": neverTested, "In a second domain": testedInSecondDomain, "With SSO": testedWithSSO, "Without SSO": testedWithoutSSO,
	} {
		if slices.Contains(names, name) {
			return cell
		}
	}
	return "Yes"
}

func TestEverySwitchIsAQuestionAndARowOfTheGuide(t *testing.T) {
	guide, err := os.ReadFile("../../../templates/guides/api-assumptions.md")
	if err != nil {
		t.Fatal(err)
	}
	var fields, asked []string
	for field := range reflect.TypeFor[sandbox.Behaviour]().Fields() {
		fields = append(fields, field.Name)
	}
	for _, q := range questions {
		asked = append(asked, q.name)
		if row := fmt.Sprintf("| `%s` | %s | %s | %s | %s |\n", q.name, q.text, q.no, q.yes, whenProbed(q.name)); !strings.Contains(string(guide), row) {
			t.Errorf("the guide lacks the row\n%s", row)
		}
	}
	slices.Sort(fields)
	if slices.Sort(asked); !slices.Equal(asked, fields) {
		t.Errorf("the questions are\n%q, and the switches\n%q", asked, fields)
	}
}

// mix sets every Behaviour field at random. With opposite, the same seed gives each field the other value.
func mix(seed uint64, opposite bool) sandbox.Behaviour {
	var b sandbox.Behaviour
	dice := rand.New(rand.NewPCG(seed, 0))
	for _, field := range reflect.ValueOf(&b).Elem().Fields() {
		field.SetBool(dice.IntN(2) == 0 != opposite)
	}
	return b
}

type trial struct {
	options sandbox.Options
	faults  []sandbox.Fault
	// open are the switches that may go unsettled, beside neverTested. With "*" any may.
	open []string
	// interruptAt is an operation, and interruptAfter how many of its requests are answered first.
	interruptAt    string
	interruptAfter int32
	withoutSCIM    bool
	inSecondDomain bool
}

func (c trial) run(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var seen atomic.Int32
	c.options.OnRequest = func(r sandbox.Request) {
		if r.Operation == c.interruptAt && seen.Add(1) > c.interruptAfter {
			interrupt()
		}
	}
	tn := newTenant(t, c.options)
	if c.withoutSCIM {
		delete(tn.env, "LINEWORKS_SCIM_TOKEN")
	}
	if c.inSecondDomain {
		tn.useSecondDomain()
	} else {
		c.open = slices.Concat(c.open, testedInSecondDomain)
	}
	for _, fault := range c.faults {
		tn.Inject(fault)
	}
	report := tn.probeAndWantItClean(ctx)
	if report.CutShort != (c.interruptAt != "") {
		t.Errorf("CutShort is %t", report.CutShort)
	}
	unsettled := slices.Concat(report.In(Untested), report.In(Inconclusive))
	got, want := slices.Sorted(slices.Values(switchesOf(unsettled))), slices.Sorted(slices.Values(slices.Concat(neverTested, c.open)))
	if c.options.SSO {
		want = slices.Sorted(slices.Values(append(want, testedWithoutSSO...)))
	} else {
		want = slices.Sorted(slices.Values(append(want, testedWithSSO...)))
	}
	if c.interruptAt == "" && !slices.Contains(c.open, "*") && !slices.Equal(got, want) {
		t.Errorf("want just %q unsettled beyond the usual, got\n%s", c.open, report.Markdown())
	}
	t.Logf("%d settled with %d requests in %s", len(report.In(Settled)), report.Requests, report.Duration)
}

func TestProbe(t *testing.T) {
	awkward, anyOpen := sandbox.Options{Behaviour: sandbox.Awkward()}, []string{"*"}
	cases := map[string]trial{
		"forgiving":                             {},
		"forgiving with SSO":                    {options: sandbox.Options{SSO: true}},
		"awkward":                               {options: awkward},
		"awkward with SSO":                      {options: sandbox.Options{Behaviour: sandbox.Awkward(), SSO: true}},
		"forgiving in the second domain":        {inSecondDomain: true},
		"awkward in the second domain":          {options: awkward, inSecondDomain: true},
		"awkward with SSO in the second domain": {options: sandbox.Options{Behaviour: sandbox.Awkward(), SSO: true}, inSecondDomain: true},
		"every SCIM form refused":               {options: sandbox.Options{Behaviour: sandbox.Awkward().WithSCIMFormsRefused(true)}},
		"user types off":                        {options: sandbox.Options{Behaviour: sandbox.Awkward(), UserTypesOff: true}},
		"all labels off":                        {options: sandbox.Options{UserTypesOff: true, LevelsOff: true, PositionsOff: true}, open: []string{"RefusesDeletingTypeInUse"}},
		"no SCIM token": {withoutSCIM: true, open: []string{
			"SCIMErrorsFollowRFC", "SCIMOmitsUnset", "SCIMFiltersMindCase", "SCIMMarksPrimary", "SCIMNeedsTarget", "SCIMChecksEachStep",
			"SCIMShowsPendingInactive", "SCIMSuspendsOnlyInUse", "SCIMRefusesTextRemove", "SCIMRefusesTextReplace", "SCIMRefusesExtensionPath",
			"SCIMRefusesEntryReplace", "SCIMRefusesListAdd", "SCIMRefusesRemoveByValue",
		}},
		"hidden and locked items": {
			options: sandbox.Options{Behaviour: sandbox.Awkward(), HiddenProperties: []string{"privateEmail", "hiredDate"}, IgnoredProperties: []string{"relations", "messenger"}},
			open:    []string{"LowersPrivateEmail", "FillsDateDefaults", "RelationsTakeOnlyIDs", "ListsLessThanGet", "WithdrewTwitter"},
		},
		"every PATCH of a team refused": {
			faults: []sandbox.Fault{{Operation: "PATCH /orgunits/{id}", Status: 400, Times: -1}},
			open:   []string{"RefusesHidingParent", "TeamPatchNeedsEmail", "RefusesPlacementInPatch"},
		},
		"one stray refusal":                  {faults: []sandbox.Fault{{Operation: "PATCH /orgunits/{id}", Status: 400, Skip: 1}}, open: []string{"TeamPatchNeedsEmail"}},
		"every read lags":                    {options: sandbox.Options{Behaviour: mix(9, false), Chaos: sandbox.Chaos{Rate: 1, Troubles: []sandbox.Trouble{sandbox.Lags}, Lag: 300 * time.Millisecond}}},
		"members are refused":                {faults: []sandbox.Fault{{Operation: "POST /users", Status: 400, Times: -1}}, open: anyOpen},
		"a create never lands":               {faults: []sandbox.Fault{{Operation: "POST /groups"}}, open: anyOpen},
		"a create's reply is another object": {faults: []sandbox.Fault{{Operation: "POST /orgunits", AfterEffect: true, Status: 201, Body: `{"orgUnitId": "externalKey:sales", "orgUnitName": "x"}`}}},
		"an undelete fails":                  {options: awkward, faults: []sandbox.Fault{{Operation: "POST /users/{id}/undelete", Times: 2}}, open: []string{"UndeleteDropsTeams", "ErasedAnswers410"}},
	}
	for seed := range uint64(4) {
		for _, opposite := range []bool{false, true} {
			cases[fmt.Sprint("mix ", seed, opposite)] = trial{options: sandbox.Options{Behaviour: mix(seed, opposite), SSO: seed == 0}}
		}
		troubles := []sandbox.Trouble{"5xx-before", "5xx-after", "drop", "proxy-page", "truncated", "revoked-token", "lag", "endless-cursor"}
		cases[fmt.Sprint("chaos ", seed)] = trial{
			options: sandbox.Options{Behaviour: mix(seed, false), Chaos: sandbox.Chaos{Seed: seed, Rate: 0.15, Troubles: troubles, Lag: 300 * time.Millisecond}}, open: anyOpen,
		}
	}

	var lostCreates, failedDeletes []sandbox.Fault
	for _, coll := range []*collection{members, teams, groups, userTypes, definitions} {
		lost := sandbox.Fault{Operation: "POST " + coll.route, AfterEffect: true, Drop: true, Lag: 300 * time.Millisecond}
		lostCreates = append(lostCreates, lost)
		failedDeletes = append(failedDeletes, sandbox.Fault{Operation: "DELETE " + coll.route + map[bool]string{true: "/{id}/forcedelete", false: "/{id}"}[coll == members], Times: 2})
		cases["interrupted in a lost create of a "+coll.noun] = trial{faults: []sandbox.Fault{lost}, interruptAt: lost.Operation}
	}
	cases["a suspended member refuses a PATCH"] = trial{options: sandbox.Options{Behaviour: sandbox.Behaviour{SuspendedRefusesPatch: true}, SSO: true}}
	cases["lost replies to creates"] = trial{faults: lostCreates}
	cases["deletes fail at first"] = trial{faults: failedDeletes, open: []string{"RefusesDeletingTypeInUse", "RefusesDeletingMissingGroup", "ErasedAnswers410"}}
	for operation, after := range map[string]int32{
		"POST /users": 1, "PATCH /users/{id}": 9, "POST /groups/{id}/members": 0, "POST /orgunits": 1, "DELETE /users/{id}": 0,
	} {
		cases["interrupted at "+operation] = trial{options: awkward, interruptAt: operation, interruptAfter: after}
	}
	cases["interrupted in the grace period, with the key taken over"] = trial{
		options:     sandbox.Options{Behaviour: sandbox.Behaviour{RefusesRepeats: true, HidesDeletedFromGet: true, FreesKeyOfDeleted: true}},
		interruptAt: "DELETE /users/{id}", interruptAfter: 1,
	}
	together(t, cases, func(t *testing.T, c trial) { c.run(t) })
}

func TestWhatCannotBeRemovedIsNamed(t *testing.T) {
	together(t, map[string]bool{"the server refuses": false, "the user gives up": true}, func(t *testing.T, givesUp bool) {
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		tn := newTenant(t, sandbox.Options{OnRequest: func(r sandbox.Request) {
			if r.Operation == "POST "+definitions.route {
				interrupt()
			}
		}})
		tn.Inject(sandbox.Fault{Operation: "DELETE /users/{id}/forcedelete", Status: http.StatusForbidden, Times: -1})
		cleanupCtx, want := t.Context(), 2
		if givesUp {
			cleanupCtx, want = ctx, 3
		}
		report, _ := tn.probe(ctx, cleanupCtx)
		if len(report.Left) != want || !strings.Contains(report.Markdown(), fmt.Sprint("could not remove ", want)) {
			t.Errorf("it names %q, want %d", report.Left, want)
		}
		for _, left := range report.Left {
			if _, name, _ := strings.Cut(left, "probe"); name == "" || !strings.Contains(tn.contents(), name) {
				t.Errorf("%s is not in the tenant", left)
			}
		}
	})
}
