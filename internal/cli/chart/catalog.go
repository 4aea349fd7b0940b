package chart

import "slices"

// catalog resolves the references to one kind of object, on each side of a plan.
type catalog struct {
	names [2]map[string]string
	keys  [2]map[string][]keyHolder
}

type keyHolder struct {
	key    string
	domain int
}

func newCatalog() *catalog {
	return &catalog{[2]map[string]string{{}, {}}, [2]map[string][]keyHolder{{}, {}}}
}

// add keeps the first word on an object, so resources are added before data sources.
func (c *catalog) add(s side, key string, name, externalKey, domain value) {
	if _, there := c.names[s][key]; there || key == "" {
		return
	}
	c.names[s][key] = name.text()
	if externalKey.plain() != "" {
		reference := string(keyPrefix) + externalKey.plain()
		c.keys[s][reference] = append(c.keys[s][reference], keyHolder{key, domain.number()})
	}
}

func (c *catalog) addObject(s side, key string, v value) {
	c.add(s, key, v.get("name"), v.get("external_key"), v.get("domain_id"))
}

func (c *catalog) addResource(r *resource) {
	for _, s := range sides {
		if r.values[s].exists() {
			c.addObject(s, r.key(s), r.values[s])
		}
	}
}

// addUnmanaged adds an object that the plan leaves alone.
func (c *catalog) addUnmanaged(key string, name, externalKey, domain value) {
	if _, there := c.names[before][key]; !there {
		c.add(before, key, name, externalKey, domain)
		c.add(after, key, name, externalKey, domain)
	}
}

// resolve returns the reference itself if it is an ID, or names nothing here.
func (c *catalog) resolve(s side, reference string, domain int) string {
	holders := c.keys[s][reference]
	if len(holders) == 0 {
		// The reference outlives the key: its object is deleted, or gets another key.
		holders = c.keys[before][reference]
	}
	if len(holders) > 1 {
		holders = slices.DeleteFunc(slices.Clone(holders), func(h keyHolder) bool { return h.domain != domain })
	}
	if len(holders) == 1 {
		return holders[0].key
	}
	return reference
}

func (c *catalog) name(s side, key string) string {
	if name, there := c.names[s][key]; there {
		return name
	}
	return c.names[before][key]
}
