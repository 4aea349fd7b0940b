package sandbox

import "slices"

// useMessage is the property that gives a team or a group its chat room.
const useMessage = "useMessage"

// roomFeatures are the properties whose data is lost when they are switched off. All require useMessage.
var roomFeatures = []string{useMessage, "useNote", "useCalendar", "useTask", "useFolder"}

// roomSchema holds the properties that teams and groups share, and their lists of members.
func roomSchema(lists []memberList) schema {
	s := schema{
		"domainId":               required(int32Number),
		"visible":                optional(boolean, true),
		"canReceiveExternalMail": optional(boolean, false),
		"useServiceNotification": optional(boolean, false),
	}
	for _, feature := range roomFeatures {
		s[feature] = optional(boolean, false)
	}
	for _, r := range lists {
		s[r.key] = r.field()
	}
	return s
}

// saveTeamOrGroup runs the checks that teams and groups share, and stores next if all pass. current is the stored object
// (nil in a create), and sent the request body.
func (c *call) saveTeamOrGroup(lists []memberList, current, next, sent Object) error {
	rt := c.route.resourceType
	// A write that sends none of the features is not refused for what is already stored.
	if slices.ContainsFunc(roomFeatures, sent.has) && !next.flag(useMessage) {
		if i := slices.IndexFunc(roomFeatures, next.flag); i >= 0 {
			return invalid(roomFeatures[i], "needs "+useMessage)
		}
	}
	if err := c.checkNewAddresses(rt, current, next); err != nil {
		return err
	}
	if err := c.checkKeyIsFree(rt, anyDomain, current, next); err != nil {
		return err
	}
	for _, r := range lists {
		if !sent.has(r.key) {
			continue
		}
		if err := r.resolveAll(c, next); err != nil {
			return err
		}
	}

	for _, feature := range roomFeatures {
		if current.flag(feature) && !next.flag(feature) {
			// Rooms hold no data here, so the loss is only logged.
			c.appendLog(&c.tenant.erasedData, rt.noun+" "+next.text(rt.idKey)+": "+feature)
		}
	}
	c.tenant.save(rt, next)
	return nil
}
