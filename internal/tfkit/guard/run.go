// Package guard holds the rules that span resources, for both providers. Terraform shows a provider one resource at a
// time, in any order, and never names its address. So each resource describes its object, and these rules apply:
//
//   - An object is deleted only if a plan has shown its destroy. A replacement or a taint is no such plan.
//   - No plan destroys an object that it also creates or keeps, or hands one object's identity to another.
//   - No resource manages or destroys an object that a resource for many objects has matched.
//   - A destroy leaves alone a link (such as a group membership) that the same run creates.
//   - A write that needs a value which another write gives up goes after it.
//
// A rule between two resources is checked by both, after each has recorded its half, so their order does not matter.
package guard

import (
	"cmp"
	"fmt"
	"strings"
	"sync/atomic"

	"terraform-provider-lineworks/internal/tfkit/notes"
)

// Run is what the resources of one provider block share for the length of one plan or apply. It is safe for concurrent use.
type Run struct {
	// Registry is not shared with other provider processes.
	Registry PlanRegistry

	block Block
	// current is this plan or apply.
	current pass
	// plan is the plan that this apply carries out, if known: the previous pass of this command, or the one that a destroy's private state names.
	plan atomic.Pointer[pass]
	// likelyPlan is a guess at the plan when a saved plan is applied: the last one in the working directory.
	// The guess may be wrong, so it decides only whether a write waits, and never what is written.
	likelyPlan pass
	// plansAllItRefreshes is true under Terraform. OpenTofu also refreshes the objects of a removed block, and then does not plan them.
	plansAllItRefreshes bool

	// applying is set by the first write.
	applying atomic.Bool

	// refreshes finds tainted objects, changes finds identities that are handed over, and queue orders the writes.
	refreshes refreshes
	changes   changes
	queue     queue
}

// Block identifies a provider block.
type Block struct {
	// Server is the API's address, which several tenants may share, and Account is who signs in to it.
	Server, Account string
	// Settings distinguishes the block from others with the same server and account. It holds no secret.
	Settings string
}

// NewRun returns the Run of a provider block. parent is the Terraform process; if it is zero, nothing is shared with other provider processes.
func NewRun(block Block, parent notes.Process) *Run {
	current := openPass(parent.ID, 0)
	current.Number = current.notes.JoinPass(fmt.Sprint(block))
	r := &Run{block: block, current: current, plansAllItRefreshes: strings.HasPrefix(strings.ToLower(parent.Program), "terraform")}
	// If this pass is an apply, its plan is the pass before.
	r.plan.Store(&pass{current.Command, current.Number - 1, current.notes})
	before := parent.CommandBefore()
	// This command made its own plan, so there is nothing to guess.
	if current.Number > 1 {
		before = ""
	}
	r.likelyPlan = openPass(before, 0)
	r.likelyPlan.Number = r.likelyPlan.notes.LatestPass()
	return r
}

// pass is one plan or one apply within a terraform command. Its provider processes share notes: key-value entries in
// temporary files. A pass is saved in private state, so its JSON keys must not change.
type pass struct {
	Command string `json:"command"`
	Number  int    `json:"number"`
	notes   *notes.Store
}

func openPass(command string, number int) pass { return pass{command, number, notes.Open(command)} }

// The topics of notes. A topic is a prefix of the note's key.
const (
	// Keyed by an identifier, such as a login: an object is to get it. The value is "create" or "update".
	topicTaken = "taken"
	// Keyed by an identifier or an ID: the object that has it is to be destroyed.
	topicDestroyed = "destroyed"
	// The set of the IDs of the objects that stay.
	topicKept = "kept"
	// Keyed by a login or external key that the plan changes. The value is the new one.
	topicNewReference = "new reference"
	// Keyed by a value that a write may wait for: the plan has a write that frees it.
	topicWillBeFreed = "will be freed"
)

// yes is the value of a note that only needs to exist.
const yes = "yes"

func (r *Run) noteKey(p pass, topic, key string) string {
	return fmt.Sprint(r.block.Server, "\n", p.Number, "\n", topic, "\n", key)
}

func (r *Run) setNote(topic, key, value string) {
	r.current.notes.Set(r.noteKey(r.current, topic, key), value)
}

// noteOf returns "" if a pass has no such note.
func (r *Run) noteOf(p pass, topic, key string) string { return p.notes.Get(r.noteKey(p, topic, key)) }

func (r *Run) note(topic, key string) string { return r.noteOf(r.current, topic, key) }

// noteFromPlanOrApply is for an apply, and also looks among the notes of its plan.
func (r *Run) noteFromPlanOrApply(topic, key string) string {
	return cmp.Or(r.note(topic, key), r.noteOf(*r.plan.Load(), topic, key))
}

func (r *Run) addToSet(topic string, entries ...string) {
	r.current.notes.Add(r.noteKey(r.current, topic, ""), entries...)
}

func (r *Run) inSet(p pass, topic, entry string) bool {
	return p.notes.Has(r.noteKey(p, topic, ""), entry)
}

// sharedKey returns the note key of an identifier. It adds the account where two tenants on one server could have the same
// value, as with an external key. Logins, IDs and scopes are unique across tenants.
func (r *Run) sharedKey(o Object, i Identifier) string {
	if i.Kind == Login || i.Kind == Link || i.Scope != "" {
		return o.key(i)
	}
	return r.block.Account + "\n" + o.key(i)
}
