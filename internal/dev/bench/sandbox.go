package main

import (
	"maps"
	"net/http"
	"sync"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

const (
	sandboxLatency = 50 * time.Millisecond
	// requestsPerMinute is the vendor's number of requests per operation and minute.
	requestsPerMinute = 240
	signInOperation   = "POST /token"
)

// traffic is what reached a sandbox (a local fake of the API), apart from sign-in.
type traffic struct {
	readsByOperation map[string]int
	requests, writes int
	// status429 counts the replies with that status, and brokenLimits the requests refused for exceeding any of the vendor's limits.
	status429, brokenLimits int
	firstArrival, lastReply time.Time
}

// countingSandbox is a sandbox that keeps count of its traffic.
type countingSandbox struct {
	*sandbox.Server
	mutex    sync.Mutex
	received traffic
}

// restartSandbox replaces the last sandbox with one that has unused quotas, and the objects that a workspace (a Terraform directory) needs.
func (b *bench) restartSandbox(w *workspace) error {
	b.closeSandbox()
	t := &countingSandbox{received: traffic{readsByOperation: map[string]int{}}}
	// w.config, the HCL, is empty if the export command is to write it. Such a workspace seeds its own teams in place of the sandbox's.
	options := sandbox.Options{Latency: sandboxLatency, RateLimit: requestsPerMinute, OnRequest: t.recordRequest, NoReadyMadeObjects: w.config == ""}
	if w.hasNoLimits {
		options.Latency, options.RateLimit = 0, 1000*requestsPerMinute
	}
	var err error
	if t.Server, err = sandbox.Start(options); err != nil {
		return err
	}
	b.lastSandbox = t
	return w.seedSandbox(t.Server)
}

func (b *bench) closeSandbox() {
	if b.lastSandbox != nil {
		b.lastSandbox.Close()
		b.lastSandbox = nil
	}
}

func (t *countingSandbox) recordRequest(r sandbox.Request) {
	if r.Operation == signInOperation {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.received.lastReply = time.Now()
	if t.received.requests++; t.received.requests == 1 {
		// recordRequest runs when a request is answered, which is sandboxLatency after it arrived.
		t.received.firstArrival = t.received.lastReply.Add(-sandboxLatency)
	}
	if r.Method == http.MethodGet {
		t.received.readsByOperation[r.Operation]++
	} else {
		t.received.writes++
	}
	if r.Status == http.StatusTooManyRequests {
		t.received.status429++
	}
	if t.received.requests%requestsPerMinute == 0 {
		printProgress("  %d requests in %s", t.received.requests, seconds(t.received.span()))
	}
}

func (t *countingSandbox) traffic() traffic {
	brokenLimits := len(t.LimitViolations())
	t.mutex.Lock()
	defer t.mutex.Unlock()
	seen := t.received
	seen.readsByOperation, seen.brokenLimits = maps.Clone(seen.readsByOperation), brokenLimits
	return seen
}

func (t traffic) span() time.Duration { return t.lastReply.Sub(t.firstArrival) }
