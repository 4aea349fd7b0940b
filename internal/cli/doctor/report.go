package doctor

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// State says whether the probe could answer a question about the API's behaviour.
type State string

// An Untested question was not tried. An Inconclusive one met an error, or a behaviour that is neither of the two expected.
const (
	Settled      State = "settled"
	Inconclusive State = "inconclusive"
	Untested     State = "untested"
)

// Answer is what the tenant said to one question.
type Answer struct {
	// BehaviourField names the field of sandbox.Behaviour that simulates this behaviour.
	BehaviourField, Question string
	State                    State
	// Value is the value of that field that matches the tenant, if State is Settled.
	Value bool
	// Text is the answer in words, or the reason why there is none.
	Text string
}

// Report is the outcome of a probe: a run of experiments on temporary objects in a tenant.
type Report struct {
	Answers []Answer
	// CutShort is true if the experiments were interrupted, or ran out of time.
	CutShort bool
	// Both lists have names of objects. PossiblyCreated has those whose create got no reply, and that no read found.
	NotRemoved, PossiblyCreated []string
	// Created counts the objects that the probe made, and Requests the requests that were answered.
	Created, Requests int
	Duration          time.Duration

	userAgent string
}

// AnswersIn returns the answers that have the given state, sorted by BehaviourField.
func (r *Report) AnswersIn(state State) []Answer {
	answers := slices.DeleteFunc(slices.Clone(r.Answers), func(a Answer) bool { return a.State != state })
	slices.SortFunc(answers, func(a, b Answer) int { return strings.Compare(a.BehaviourField, b.BehaviourField) })
	return answers
}

// Markdown formats the report. It is safe to share: nothing in it identifies the tenant or its members.
func (r *Report) Markdown() string {
	var out strings.Builder
	fmt.Fprintf(&out, "# LINE WORKS API probe\n\n%s: %d settled, %d inconclusive and %d untested, with %d requests in %s.\n",
		r.userAgent, len(r.AnswersIn(Settled)), len(r.AnswersIn(Inconclusive)), len(r.AnswersIn(Untested)), r.Requests, r.Duration.Round(time.Second))
	if r.CutShort {
		out.WriteString("The probe was stopped before its end.\n")
	}
	if len(r.NotRemoved) > 0 {
		fmt.Fprintf(&out, "It could not remove %d of its objects.\n", len(r.NotRemoved))
	}
	for _, section := range []struct {
		state         State
		title, column string
	}{{Settled, "Settled", "Answer"}, {Inconclusive, "Inconclusive", "What happened"}, {Untested, "Untested", "Why"}} {
		for i, a := range r.AnswersIn(section.state) {
			if i == 0 {
				fmt.Fprintf(&out, "\n## %s\n\n| Switch | Question | %s |\n|---|---|---|\n", section.title, section.column)
			}
			if a.State == Settled {
				a.Text = fmt.Sprintf("`%t`: %s", a.Value, a.Text)
			}
			fmt.Fprintf(&out, "| `%s` | %s | %s |\n", a.BehaviourField, a.Question, a.Text)
		}
	}
	return out.String()
}
