package transport

import (
	"context"
	"net/http"
	"time"
)

// Call is what the transport needs to know about a request and cannot read from it.
type Call struct {
	// Operation, such as "PATCH /things/{id}", names the quota that the request counts against.
	// Paths hold personal addresses, so this is the only form of the URL in logs and errors.
	Operation string
	// UnsafeToRepeat has the request sent again only when it certainly had no effect; any other failure is an [ErrMayHaveTakenEffect].
	UnsafeToRepeat bool
	// Lanes limit how the request overlaps with others, such as writes to the same object.
	Lanes []Lane
}

// Lane is an ordering rule for all requests that give the same Name.
type Lane struct {
	Name string
	// Serial lets one request through at a time.
	Serial bool
	// MinInterval is the least time between two starts or, in a Serial lane, from the end of one request to the start of the next.
	MinInterval time.Duration
}

type callKey struct{}

// WithCall describes the requests that are made with the returned context.
func WithCall(ctx context.Context, c Call) context.Context {
	return context.WithValue(ctx, callKey{}, c)
}

func callOf(req *http.Request) Call {
	if c, ok := req.Context().Value(callKey{}).(Call); ok {
		return c
	}
	return Call{Operation: req.Method, UnsafeToRepeat: req.Method == http.MethodPost}
}
