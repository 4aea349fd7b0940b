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

// The probe experiments on temporary objects in a tenant to settle questions about undocumented API behaviour. Each question has a switch: the field
// of sandbox.Behaviour that simulates it. The forgiving sandbox has every switch off, and the awkward one nearly all on.

var neverTested = []string{
	"CutsEmbeddedLists", "MailNeedsGroupEmail", "MoveAnswers204", "MoveClearsOmittedKey", "RefusesDomainChange", "UserTypesStayInDomain",
}

// The questions that only some probes can settle.
var (
	// These need a domain that is not the token's.
	testedInSecondDomain = []string{"IDsNeedDomain", "LevelKeysIgnoreDomain", "SuffixesStayInDomain"}
	// These need a member who is in use, and no longer waiting to log in. A new member is in use at once only with SSO.
	testedWithSSO = []string{"LeaveBlocksSuspension", "SuspendedRefusesPatch"}
	// These need a member who has yet to log in.
	testedWithoutSSO = []string{"SCIMShowsPendingInactive", "SCIMSuspendsOnlyInUse"}
)

// probedColumnText returns what the column "Probed" of the guide api-assumptions.md must say of a question.
func probedColumnText(switchName string) string {
	for cell, names := range map[string][]string{
		"No": neverTested, "In a second domain": testedInSecondDomain, "With SSO": testedWithSSO, "Without SSO": testedWithoutSSO,
	} {
		if slices.Contains(names, switchName) {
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
		asked = append(asked, q.behaviourField)
		if row := fmt.Sprintf("| `%s` | %s | %s | %s | %s |\n", q.behaviourField, q.text, q.answerIfFalse, q.answerIfTrue, probedColumnText(q.behaviourField)); !strings.Contains(string(guide), row) {
			t.Errorf("the guide lacks the row\n%s", row)
		}
	}
	slices.Sort(fields)
	if slices.Sort(asked); !slices.Equal(asked, fields) {
		t.Errorf("the questions are\n%q, and the switches\n%q", asked, fields)
	}
}

const notInverted = false

// randomBehaviour sets every Behaviour field at random. With invert, the same seed gives each field the other value.
func randomBehaviour(seed uint64, invert bool) sandbox.Behaviour {
	var b sandbox.Behaviour
	dice := rand.New(rand.NewPCG(seed, 0))
	for _, field := range reflect.ValueOf(&b).Elem().Fields() {
		field.SetBool(dice.IntN(2) == 0 != invert)
	}
	return b
}

type probeCase struct {
	options sandbox.Options
	faults  []sandbox.Fault
	// mayStayUnsettled names the fields of sandbox.Behaviour, beside neverTested, for which the probe need find no answer. "*" stands for all.
	mayStayUnsettled []string
	// The probe is interrupted at the operation interruptAt, once interruptAfter of its requests have been answered.
	interruptAt    string
	interruptAfter int32
	withoutSCIM    bool
	inSecondDomain bool
}

func (c probeCase) run(t *testing.T) {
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
		c.mayStayUnsettled = slices.Concat(c.mayStayUnsettled, testedInSecondDomain)
	}
	for _, fault := range c.faults {
		tn.Inject(fault)
	}
	report := tn.runProbeAndAssertTenantUnchanged(ctx)
	if report.CutShort != (c.interruptAt != "") {
		t.Errorf("CutShort is %t", report.CutShort)
	}
	unsettled := slices.Concat(report.AnswersIn(Untested), report.AnswersIn(Inconclusive))
	got, want := slices.Sorted(slices.Values(behaviourFieldsOf(unsettled))), slices.Sorted(slices.Values(slices.Concat(neverTested, c.mayStayUnsettled)))
	if c.options.SSO {
		want = slices.Sorted(slices.Values(append(want, testedWithoutSSO...)))
	} else {
		want = slices.Sorted(slices.Values(append(want, testedWithSSO...)))
	}
	if c.interruptAt == "" && !slices.Contains(c.mayStayUnsettled, "*") && !slices.Equal(got, want) {
		t.Errorf("want just %q unsettled beyond the usual, got\n%s", c.mayStayUnsettled, report.Markdown())
	}
	t.Logf("%d settled with %d requests in %s", len(report.AnswersIn(Settled)), report.Requests, report.Duration)
}

func TestProbe(t *testing.T) {
	awkward, anySwitch := sandbox.Options{Behaviour: sandbox.Awkward()}, []string{"*"}
	cases := map[string]probeCase{
		"forgiving":                             {},
		"forgiving with SSO":                    {options: sandbox.Options{SSO: true}},
		"awkward":                               {options: awkward},
		"awkward with SSO":                      {options: sandbox.Options{Behaviour: sandbox.Awkward(), SSO: true}},
		"forgiving in the second domain":        {inSecondDomain: true},
		"awkward in the second domain":          {options: awkward, inSecondDomain: true},
		"awkward with SSO in the second domain": {options: sandbox.Options{Behaviour: sandbox.Awkward(), SSO: true}, inSecondDomain: true},
		"every SCIM form refused":               {options: sandbox.Options{Behaviour: sandbox.Awkward().WithSCIMFormsRefused(true)}},
		"user types off":                        {options: sandbox.Options{Behaviour: sandbox.Awkward(), UserTypesOff: true}},
		"all labels off": {options: sandbox.Options{UserTypesOff: true, LevelsOff: true, PositionsOff: true},
			mayStayUnsettled: []string{"RefusesDeletingTypeInUse"}},
		"no SCIM token": {withoutSCIM: true, mayStayUnsettled: []string{
			"SCIMErrorsFollowRFC", "SCIMOmitsUnset", "SCIMFiltersMindCase", "SCIMMarksPrimary", "SCIMNeedsTarget", "SCIMChecksEachStep",
			"SCIMShowsPendingInactive", "SCIMSuspendsOnlyInUse", "SCIMRefusesTextRemove", "SCIMRefusesTextReplace", "SCIMRefusesExtensionPath",
			"SCIMRefusesEntryReplace", "SCIMRefusesListAdd", "SCIMRefusesRemoveByValue",
		}},
		"hidden and locked items": {
			options: sandbox.Options{Behaviour: sandbox.Awkward(), HiddenProperties: []string{"privateEmail", "hiredDate"},
				IgnoredProperties: []string{"relations", "messenger"}},
			mayStayUnsettled: []string{"LowersPrivateEmail", "FillsDateDefaults", "RelationsTakeOnlyIDs", "ListsLessThanGet", "WithdrewTwitter"},
		},
		"every PATCH of a team refused": {
			faults:           []sandbox.Fault{{Operation: "PATCH /orgunits/{id}", Status: 400, Times: sandbox.EveryCall}},
			mayStayUnsettled: []string{"RefusesHidingParent", "TeamPatchNeedsEmail", "RefusesPlacementInPatch"},
		},
		"one stray refusal": {faults: []sandbox.Fault{{Operation: "PATCH /orgunits/{id}", Status: 400, SkipCalls: 1}},
			mayStayUnsettled: []string{"TeamPatchNeedsEmail"}},
		"every read lags": {options: sandbox.Options{Behaviour: randomBehaviour(9, notInverted),
			Chaos: sandbox.Chaos{Rate: 1, Troubles: []sandbox.Trouble{sandbox.Lags}, Lag: 300 * time.Millisecond}}},
		"members are refused":                {faults: []sandbox.Fault{{Operation: "POST /users", Status: 400, Times: sandbox.EveryCall}}, mayStayUnsettled: anySwitch},
		"a create never lands":               {faults: []sandbox.Fault{{Operation: "POST /groups"}}, mayStayUnsettled: anySwitch},
		"a create's reply is another object": {faults: []sandbox.Fault{{Operation: "POST /orgunits", TakesEffectFirst: true, Status: 201, Body: `{"orgUnitId": "externalKey:sales", "orgUnitName": "x"}`}}},
		"an undelete fails": {options: awkward, faults: []sandbox.Fault{{Operation: "POST /users/{id}/undelete", Times: 2}},
			mayStayUnsettled: []string{"UndeleteDropsTeams", "ErasedAnswers410"}},
	}
	for seed := range uint64(4) {
		for _, invert := range []bool{false, true} {
			cases[fmt.Sprint("mix ", seed, invert)] = probeCase{options: sandbox.Options{Behaviour: randomBehaviour(seed, invert), SSO: seed == 0}}
		}
		troubles := []sandbox.Trouble{"5xx-before", "5xx-after", "drop", "proxy-page", "truncated", "revoked-token", "lag", "endless-cursor"}
		cases[fmt.Sprint("chaos ", seed)] = probeCase{
			options: sandbox.Options{Behaviour: randomBehaviour(seed, notInverted),
				Chaos: sandbox.Chaos{Seed: seed, Rate: 0.15, Troubles: troubles, Lag: 300 * time.Millisecond}},
			mayStayUnsettled: anySwitch,
		}
	}

	var lostCreates, failedDeletes []sandbox.Fault
	for _, coll := range []*collection{members, teams, groups, userTypes, propertyDefinitions} {
		lost := sandbox.Fault{Operation: "POST " + coll.route, TakesEffectFirst: true, DropConnection: true, Lag: 300 * time.Millisecond}
		lostCreates = append(lostCreates, lost)
		failedDeletes = append(failedDeletes, sandbox.Fault{Operation: "DELETE " + coll.route + map[bool]string{true: "/{id}/forcedelete", false: "/{id}"}[coll == members], Times: 2})
		cases["interrupted in a lost create of a "+coll.noun] = probeCase{faults: []sandbox.Fault{lost}, interruptAt: lost.Operation}
	}
	cases["a suspended member refuses a PATCH"] = probeCase{options: sandbox.Options{Behaviour: sandbox.Behaviour{SuspendedRefusesPatch: true}, SSO: true}}
	cases["lost replies to creates"] = probeCase{faults: lostCreates}
	cases["deletes fail at first"] = probeCase{faults: failedDeletes,
		mayStayUnsettled: []string{"RefusesDeletingTypeInUse", "RefusesDeletingMissingGroup", "ErasedAnswers410"}}
	for operation, after := range map[string]int32{
		"POST /users": 1, "PATCH /users/{id}": 9, "POST /groups/{id}/members": 0, "POST /orgunits": 1, "DELETE /users/{id}": 0,
	} {
		cases["interrupted at "+operation] = probeCase{options: awkward, interruptAt: operation, interruptAfter: after}
	}
	cases["interrupted in the grace period, with the key taken over"] = probeCase{
		options:     sandbox.Options{Behaviour: sandbox.Behaviour{RefusesRepeats: true, HidesDeletedFromGet: true, FreesKeyOfDeleted: true}},
		interruptAt: "DELETE /users/{id}", interruptAfter: 1,
	}
	runConcurrently(t, cases, func(t *testing.T, c probeCase) { c.run(t) })
}

func TestWhatCannotBeRemovedIsNamed(t *testing.T) {
	runConcurrently(t, map[string]bool{"the server refuses": false, "the user gives up": true}, func(t *testing.T, givesUp bool) {
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		tn := newTenant(t, sandbox.Options{OnRequest: func(r sandbox.Request) {
			if r.Operation == "POST "+propertyDefinitions.route {
				interrupt()
			}
		}})
		tn.Inject(sandbox.Fault{Operation: "DELETE /users/{id}/forcedelete", Status: http.StatusForbidden, Times: sandbox.EveryCall})
		cleanupCtx, wantLeft := t.Context(), 2
		if givesUp {
			cleanupCtx, wantLeft = ctx, 3
		}
		report, _ := tn.runProbe(ctx, cleanupCtx)
		if len(report.NotRemoved) != wantLeft || !strings.Contains(report.Markdown(), fmt.Sprint("could not remove ", wantLeft)) {
			t.Errorf("it names %q, want %d", report.NotRemoved, wantLeft)
		}
		for _, left := range report.NotRemoved {
			if _, name, _ := strings.Cut(left, "probe"); name == "" || !strings.Contains(tn.contents(), name) {
				t.Errorf("%s is not in the tenant", left)
			}
		}
	})
}
