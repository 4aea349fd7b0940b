package tftest

import (
	"context"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// PlanOrderingProvider is a provider that plans resources in an order of the test's choosing, where Terraform's own is random.
// Terraform's parallelism must be more than the number of resources that wait.
type PlanOrderingProvider struct {
	tfprotov6.ProviderServer
	T *testing.T

	rule atomic.Pointer[orderRule]
}

type orderRule struct {
	goesFirst func(typeName string) bool
	// remaining counts the resources that go first and are not planned yet. done is closed when it reaches zero.
	remaining atomic.Int64
	done      chan struct{}
}

// PlanFirst makes the next command plan count resources of the types that goesFirst accepts before any other.
func (o *PlanOrderingProvider) PlanFirst(count int, goesFirst func(typeName string) bool) {
	rule := &orderRule{goesFirst: goesFirst, done: make(chan struct{})}
	rule.remaining.Store(int64(count))
	o.rule.Store(rule)
}

// PlanResourceChange implements tfprotov6.ResourceServer.
func (o *PlanOrderingProvider) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	switch rule := o.rule.Load(); {
	case rule == nil:
	case rule.goesFirst(req.TypeName):
		defer func() {
			if rule.remaining.Add(-1) == 0 {
				close(rule.done)
			}
		}()
	default:
		select {
		case <-rule.done:
		case <-time.After(time.Minute):
			o.T.Errorf("the plan of a %s waited in vain for %d others", req.TypeName, rule.remaining.Load())
		}
	}
	return o.ProviderServer.PlanResourceChange(ctx, req)
}
