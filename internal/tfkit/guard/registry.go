package guard

import (
	"maps"
	"sync"
)

// PlanRegistry records what a plan holds so far. Terraform shows a provider one
// resource at a time, so the rules that span resources meet here.
type PlanRegistry struct {
	mu     sync.Mutex
	topics map[string]map[string]string
}

// Claim enters holder under a topic and key. If there is one already, it returns that one and true.
func (l *PlanRegistry) Claim(topic, key, holder string) (earlier string, taken bool) {
	earlier, taken, _ = l.enter(topic, key, holder)
	return earlier, taken
}

func (l *PlanRegistry) enter(topic, key, holder string) (earlier string, taken bool, count int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.topics == nil {
		l.topics = map[string]map[string]string{}
	}
	if l.topics[topic] == nil {
		l.topics[topic] = map[string]string{}
	}
	if earlier, taken = l.topics[topic][key]; !taken {
		l.topics[topic][key] = holder
	}
	return earlier, taken, len(l.topics[topic])
}

// Count enters a key under a topic, and returns how many the topic has.
func (l *PlanRegistry) Count(topic, key string) int {
	_, _, count := l.enter(topic, key, "")
	return count
}

// Holder returns who has claimed a key.
func (l *PlanRegistry) Holder(topic, key string) (string, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	holder, taken := l.topics[topic][key]
	return holder, taken
}

// Claims returns a topic's holders by key.
func (l *PlanRegistry) Claims(topic string) map[string]string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return maps.Clone(l.topics[topic])
}

// First reports whether this is the first mention of a subject, so that a plan warns of it once.
func (l *PlanRegistry) First(subject string) bool {
	_, taken := l.Claim("mentioned", subject, "")
	return !taken
}
