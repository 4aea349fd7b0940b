// Package guard holds the rules that span resources, for both providers. Terraform shows a provider one resource at a
// time, in any order, and never names its address. So each resource describes its object, and these rules apply:
//
//   - An object is deleted only if a plan has shown its destroy. A replacement or a taint is no such plan.
//   - No plan destroys an object that it also creates or keeps, or hands one object's identity to another.
//   - No resource manages or destroys an object that a resource for many objects, such as lineworks_directory, has matched to its input.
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
	// Registry records what the resources planned so far have claimed, such as being a team's manager. It is not shared with other provider processes.
	Registry PlanRegistry

	providerBlock ProviderBlock
	currentPass   planOrApply
	// planPass is the plan that this apply carries out, if known: the previous pass of this command, or the one that a destroy's private state names.
	planPass atomic.Pointer[planOrApply]
	// guessedPlanPass is a guess at the plan when a saved plan is applied: the last one in the working directory.
	// The guess may be wrong, so it decides only whether a write waits, and never what is written.
	guessedPlanPass planOrApply
	// plansAllItRefreshes is true under Terraform. OpenTofu also refreshes the objects of a removed block, and then does not plan them.
	plansAllItRefreshes bool

	// applying is set by the first write.
	applying atomic.Bool

	// refreshedObjects finds tainted objects, and plannedChanges finds identities that pass from one object to another.
	refreshedObjects refreshedObjects
	plannedChanges   plannedChanges
	writeQueue       writeQueue
}

// ProviderBlock identifies a provider block.
type ProviderBlock struct {
	// Server is the API's address, which several tenants may share, and Account is who signs in to it.
	Server, Account string
	// Settings distinguishes the block from others with the same server and account. It holds no secret.
	Settings string
}

// NewRun returns the Run of a provider block. parent is the Terraform process; if it is zero, nothing is shared with other provider processes.
func NewRun(block ProviderBlock, parent notes.Process) *Run {
	const numberNotKnownYet = 0
	current := openPlanOrApply(parent.ID, numberNotKnownYet)
	current.Number = current.sharedNotes.JoinPass(fmt.Sprint(block)) // The pass that this process serves, counted from 1.
	r := &Run{providerBlock: block, currentPass: current, plansAllItRefreshes: strings.HasPrefix(strings.ToLower(parent.Program), "terraform")}
	// If this pass is an apply, its plan is the pass before.
	r.planPass.Store(&planOrApply{CommandID: current.CommandID, Number: current.Number - 1, sharedNotes: current.sharedNotes})
	previousCommand := parent.PreviousCommandID()
	// This command made its own plan, so there is nothing to guess.
	if current.Number > 1 {
		previousCommand = ""
	}
	r.guessedPlanPass = openPlanOrApply(previousCommand, numberNotKnownYet)
	r.guessedPlanPass.Number = r.guessedPlanPass.sharedNotes.LatestPass()
	return r
}

// planOrApply is one "pass" of a terraform command. Its provider processes share notes: key-value entries in
// temporary files. It is saved in private state, so its JSON keys must not change.
type planOrApply struct {
	CommandID   string `json:"command"`
	Number      int    `json:"number"`
	sharedNotes *notes.Store
}

func openPlanOrApply(command string, number int) planOrApply {
	return planOrApply{CommandID: command, Number: number, sharedNotes: notes.Open(command)}
}

// The topics of notes. A topic is a prefix of the note's key.
const (
	// Keyed by an identifier, such as a login: an object is to get it. The value is "create" or "update".
	topicIdentifierGained = "taken"
	// Keyed by an identifier or an ID: the object that has it is to be destroyed.
	topicPlannedForDestroy = "destroyed"
	// The set of the IDs of the objects that stay.
	topicStillManaged = "kept"
	// Keyed by a login or external key that the plan changes. The value is the new one.
	topicChangedReference = "new reference"
	// Keyed by a value that a write may wait for: the plan has a write that frees it.
	topicWillBeFreed = "will be freed"
)

const noteExists = "yes" // The value of a note that matters only by being there.

// noKey is the key of a topic that has only one note or one set.
const noKey = ""

func (r *Run) storeKey(p planOrApply, topic, key string) string {
	return fmt.Sprint(r.providerBlock.Server, "\n", p.Number, "\n", topic, "\n", key)
}

func (r *Run) setSharedNote(topic, key, value string) {
	r.currentPass.sharedNotes.Set(r.storeKey(r.currentPass, topic, key), value)
}

// sharedNoteIn returns "" if a pass has no such note.
func (r *Run) sharedNoteIn(p planOrApply, topic, key string) string {
	return p.sharedNotes.Get(r.storeKey(p, topic, key))
}

func (r *Run) sharedNote(topic, key string) string { return r.sharedNoteIn(r.currentPass, topic, key) }

func (r *Run) sharedNoteOfThisPassOrItsPlan(topic, key string) string {
	return cmp.Or(r.sharedNote(topic, key), r.sharedNoteIn(*r.planPass.Load(), topic, key))
}

func (r *Run) addToSharedSet(topic string, entries ...string) {
	r.currentPass.sharedNotes.Add(r.storeKey(r.currentPass, topic, noKey), entries...)
}

func (r *Run) inSharedSet(p planOrApply, topic, entry string) bool {
	return p.sharedNotes.Has(r.storeKey(p, topic, noKey), entry)
}

// identifierNoteKey returns the note key of an identifier. It adds the account where two tenants on one server could have the same
// value, as with an external key. Logins and IDs are unique across tenants, and so is a Scope: the domain or parent team that a value is compared within.
func (r *Run) identifierNoteKey(o Object, i Identifier) string {
	if i.Kind == KindLogin || i.Kind == KindLink || i.Scope != "" {
		return o.identifierKey(i)
	}
	return r.providerBlock.Account + "\n" + o.identifierKey(i)
}
