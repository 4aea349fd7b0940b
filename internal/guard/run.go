// Package guard holds the rules that span resources, for both providers. Terraform shows a provider one resource at a
// time, in any order, and never names its address. So each resource describes its object, and these rules apply:
//
//   - An object is deleted only if a plan has shown its destroy. A replacement or a taint is no such plan.
//   - No plan destroys an object that it also creates or keeps, or hands one object's identity to another.
//   - A destroy leaves a link alone that the same run creates.
//   - A write that needs a value which another write gives up goes after it.
//
// A rule between two resources is checked by both, after each has recorded its half, so their order does not matter.
package guard

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"terraform-provider-lineworks/internal/notes"
)

// Run is what the resources of one provider block share for the length of one plan or apply. It is safe for concurrent use.
type Run struct {
	// Ledger is for this process alone.
	Ledger Ledger

	block Block
	// shared is seen by every provider block of one terraform command. Its keys hold the pass, such as the plan or the apply.
	shared *notes.Store
	pass   int
	// hints is seen by later commands in the same directory too, such as the apply of a saved plan.
	// It may be out of date, so it decides only how long a write waits, never what is written.
	hints *notes.Store
	// plansAllItRefreshes is true of Terraform. OpenTofu also refreshes what a removed block only forgets.
	plansAllItRefreshes bool

	refreshes refreshes
	changes   changes
	queue     queue
}

// Block is what a provider block connects to.
type Block struct {
	// Server is the API's address, which several tenants may share, and Account is who signs in to it.
	Server, Account string
	// Domain is the part of the tenant that the block works in by default.
	Domain int32
}

// NewRun returns the Run of a provider block. With the zero parent it shares nothing with other processes.
func NewRun(block Block, parent notes.Process) *Run {
	var directory string
	if parent.ID != "" {
		directory, _ = os.Getwd()
	}
	shared := notes.Open(parent.ID)
	return &Run{
		block: block, shared: shared, pass: shared.Pass(fmt.Sprint(block)), hints: notes.Open(directory),
		plansAllItRefreshes: strings.HasPrefix(strings.ToLower(parent.Program), "terraform"),
	}
}

// The topics of shared notes.
const (
	// Under an identifier: a create or an update is to take it. The value says which.
	topicTaken = "taken"
	// Under an identifier or an ID: the object that has it is to be destroyed.
	topicDestroyed = "destroyed"
	// The set of the IDs of the objects that stay.
	topicKept = "kept"
)

const yes = "yes"

func (r *Run) noteKey(pass int, topic, key string) string {
	return fmt.Sprint(r.block.Server, "\n", pass, "\n", topic, "\n", key)
}

// SetNote stores a value that is not empty, for every provider block of this pass and of the apply that may follow.
func (r *Run) SetNote(topic, key, value string) { r.shared.Set(r.noteKey(r.pass, topic, key), value) }

// note returns what SetNote has stored in this pass, or "".
func (r *Run) note(topic, key string) string { return r.shared.Get(r.noteKey(r.pass, topic, key)) }

// PlanNote is for an apply. It also returns what was stored by its plan, unless that was a saved one, made by another command.
func (r *Run) PlanNote(topic, key string) string {
	return cmp.Or(r.note(topic, key), r.shared.Get(r.noteKey(r.pass-1, topic, key)))
}

// sharedKey keeps apart the keys and numbers of two tenants on one server. Logins, IDs and scopes are unique across tenants.
func (r *Run) sharedKey(o Object, i Identifier) string {
	if i.Kind == Login || i.Kind == Link || i.Scope != "" {
		return o.key(i)
	}
	return r.block.Account + "\n" + o.key(i)
}
