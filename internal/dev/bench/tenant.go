package main

import (
	"maps"
	"net/http"
	"sync"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	latency = 50 * time.Millisecond
	// quota is the vendor's number of requests per operation and minute.
	quota  = 240
	signIn = "POST /token"
)

// traffic is what reached a sandbox (a local fake of the API), apart from sign-in.
type traffic struct {
	// reads are counted by operation.
	reads            map[string]int
	requests, writes int
	// status429 counts the replies with that status, and brokenLimits the requests refused for exceeding any of the vendor's limits.
	status429, brokenLimits int
	// first is when the first request arrived, and last when the last was answered.
	first, last time.Time
}

// tenant is a sandbox that keeps count of its traffic.
type tenant struct {
	*sandbox.Server
	mutex sync.Mutex
	seen  traffic
}

// freshSandbox replaces the last sandbox with one that has a workspace's objects and unused quotas.
func (b *bench) freshSandbox(w *workspace) error {
	b.closeSandbox()
	t := &tenant{seen: traffic{reads: map[string]int{}}}
	// A workspace without config is an exported company, which brings its own teams in place of the sandbox's sample data.
	options := sandbox.Options{Latency: latency, RateLimit: quota, OnRequest: t.count, Empty: w.config == ""}
	if w.hasNoLimits {
		options.Latency, options.RateLimit = 0, 1000*quota
	}
	var err error
	if t.Server, err = sandbox.Start(options); err != nil {
		return err
	}
	b.last = t
	return w.seed(t.Server)
}

func (b *bench) closeSandbox() {
	if b.last != nil {
		b.last.Close()
		b.last = nil
	}
}

func (t *tenant) count(r sandbox.Request) {
	if r.Operation == signIn {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.seen.last = time.Now()
	if t.seen.requests++; t.seen.requests == 1 {
		// count runs when a request is answered, which is latency after it arrived.
		t.seen.first = t.seen.last.Add(-latency)
	}
	if r.Method == http.MethodGet {
		t.seen.reads[r.Operation]++
	} else {
		t.seen.writes++
	}
	if r.Status == http.StatusTooManyRequests {
		t.seen.status429++
	}
	if t.seen.requests%quota == 0 {
		progress("  %d requests in %s", t.seen.requests, seconds(t.seen.span()))
	}
}

func (t *tenant) traffic() traffic {
	brokenLimits := len(t.BrokenLimits())
	t.mutex.Lock()
	defer t.mutex.Unlock()
	seen := t.seen
	seen.reads, seen.brokenLimits = maps.Clone(seen.reads), brokenLimits
	return seen
}

func (t traffic) span() time.Duration { return t.last.Sub(t.first) }
