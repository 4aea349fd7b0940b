package guard

import (
	"maps"
	"sync"
)

// PlanRegistry records the resources planned so far. Terraform shows a provider one resource at a time, so checks across resources need it.
// Each check has its own topic: a map from a key, such as a team's ID, to the first holder that claimed it, such as the team's manager.
// A check that needs no holder uses its topic as a set, through Add and Has.
type PlanRegistry struct {
	mu     sync.Mutex
	topics map[string]map[string]string
}

const noHolder = ""

// Claim records holder under a topic and key. If the key has a holder already, it keeps that one, and returns it and true.
func (r *PlanRegistry) Claim(topic, key, holder string) (earlier string, taken bool) {
	earlier, taken, _ = r.claimAndCount(topic, key, holder)
	return earlier, taken
}

func (r *PlanRegistry) claimAndCount(topic, key, holder string) (earlier string, taken bool, count int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.topics == nil {
		r.topics = map[string]map[string]string{}
	}
	if r.topics[topic] == nil {
		r.topics[topic] = map[string]string{}
	}
	if earlier, taken = r.topics[topic][key]; !taken {
		r.topics[topic][key] = holder
	}
	return earlier, taken, len(r.topics[topic])
}

func (r *PlanRegistry) Add(topic, key string) { r.Claim(topic, key, noHolder) }

func (r *PlanRegistry) Has(topic, key string) bool {
	_, has := r.Holder(topic, key)
	return has
}

func (r *PlanRegistry) AddAndCount(topic, key string) int {
	_, _, count := r.claimAndCount(topic, key, noHolder)
	return count
}

func (r *PlanRegistry) Holder(topic, key string) (string, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	holder, taken := r.topics[topic][key]
	return holder, taken
}

// Claims returns a topic's holders by key.
func (r *PlanRegistry) Claims(topic string) map[string]string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return maps.Clone(r.topics[topic])
}

// IsFirstMention reports whether this is the first mention of a subject, so that a plan warns of it once.
func (r *PlanRegistry) IsFirstMention(subject string) bool {
	_, taken := r.Claim("mentioned", subject, noHolder)
	return !taken
}
