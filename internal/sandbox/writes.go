package sandbox

// checkAndSaveFunc runs the checks that involve other objects, and saves toStore if all pass. current is nil in a create.
type checkAndSaveFunc func(c *call, current, toStore, sent Object) error

// createHandler returns the handler that creates an object of the route's type.
func createHandler(save checkAndSaveFunc) func(*call) (reply, error) {
	return func(c *call) (reply, error) {
		rt := c.route.resourceType
		o, sent, err := c.validateAndMergeBody(rt.schema, nothingStored)
		if err != nil {
			return reply{}, err
		}
		domain := o.integer("domainId")
		if err := checkDomain("domainId", domain); err != nil {
			return reply{}, err
		}
		if rt.maxPerDomain > unknownLimit && len(c.tenant.objectsInDomain(rt, domain)) >= rt.maxPerDomain {
			return reply{}, overQuotaError("a domain", rt.maxPerDomain, rt)
		}
		if err := save(c, nothingStored, o, sent); err != nil {
			return reply{}, err
		}
		return c.createdReply(c.render(o)), nil
	}
}

// patchHandler returns the handler that updates an object of the route's type. It drops the ignored properties from the body.
func patchHandler(save checkAndSaveFunc, ignored ...string) func(*call, Object) (reply, error) {
	return func(c *call, current Object) (reply, error) {
		toStore, sent, err := c.validateAndMergeBody(c.route.resourceType.schema, current, ignored...)
		if err != nil {
			return reply{}, err
		}
		if err := c.keepDomain(current, toStore); err != nil {
			return reply{}, err
		}
		if err := save(c, current, toStore, sent); err != nil {
			return reply{}, err
		}
		return okReply(c.render(toStore)), nil
	}
}
