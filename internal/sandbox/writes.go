package sandbox

// saver runs the checks that involve other objects, and stores next if all pass. current is the stored object (nil in a
// create), next the object after the write, and sent the request body.
type saver func(c *call, current, next, sent Object) error

// createHandler returns the handler that creates an object of the route's type. Here and below, c.write only validates the body
// and merges it into a copy. It is save that stores.
func createHandler(save saver) func(*call) (reply, error) {
	return func(c *call) (reply, error) {
		rt := c.route.resourceType
		o, sent, err := c.write(rt.schema, nil)
		if err != nil {
			return reply{}, err
		}
		domain := o.integer("domainId")
		if err := checkDomain("domainId", domain); err != nil {
			return reply{}, err
		}
		if rt.limit > 0 && len(c.tenant.inDomain(rt, domain)) >= rt.limit {
			return reply{}, overQuota("a domain", rt.limit, rt)
		}
		if err := save(c, nil, o, sent); err != nil {
			return reply{}, err
		}
		return c.created(c.show(o)), nil
	}
}

// patchHandler returns the handler that updates an object of the route's type. It drops the ignored properties from the body.
func patchHandler(save saver, ignored ...string) func(*call, Object) (reply, error) {
	return func(c *call, current Object) (reply, error) {
		next, sent, err := c.write(c.route.resourceType.schema, current, ignored...)
		if err != nil {
			return reply{}, err
		}
		if err := c.keepDomain(current, next); err != nil {
			return reply{}, err
		}
		if err := save(c, current, next, sent); err != nil {
			return reply{}, err
		}
		return success(c.show(next)), nil
	}
}
