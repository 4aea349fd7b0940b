package sandbox

// checkAndSaveFunc saves toStore if the checks that involve other objects pass. toStore is current (nil in a create) merged with sent, the request's body.
type checkAndSaveFunc func(c *call, current, toStore, sent Object) error

func createHandler(save checkAndSaveFunc) func(*call) (reply, error) {
	return func(c *call) (reply, error) {
		rt := c.route.resourceType
		toStore, sent, err := c.validateAndMergeBody(rt.schema, nothingStored)
		if err != nil {
			return reply{}, err
		}
		domain := toStore.integer("domainId")
		if err := checkDomain("domainId", domain); err != nil {
			return reply{}, err
		}
		if rt.maxPerDomain > unknownLimit && len(c.tenant.objectsInDomain(rt, domain)) >= rt.maxPerDomain {
			return reply{}, overQuotaError("a domain", rt.maxPerDomain, rt)
		}
		if err := save(c, nothingStored, toStore, sent); err != nil {
			return reply{}, err
		}
		return c.createdReply(c.render(toStore)), nil
	}
}

// patchHandler returns a handler that drops the ignored properties from the body.
func patchHandler(save checkAndSaveFunc, ignored ...string) func(*call, Object) (reply, error) {
	return func(c *call, current Object) (reply, error) {
		toStore, sent, err := c.validateAndMergeBody(c.route.resourceType.schema, current, ignored...)
		if err != nil {
			return reply{}, err
		}
		if err := c.refuseOrUndoDomainChange(current, toStore); err != nil {
			return reply{}, err
		}
		if err := save(c, current, toStore, sent); err != nil {
			return reply{}, err
		}
		return okReply(c.render(toStore)), nil
	}
}
