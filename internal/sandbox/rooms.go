package sandbox

import "slices"

// Teams and groups are alike in having a message room with features, mail addresses, and lists of members.

const useMessage = "useMessage"

// roomFeatures hold data that is lost when they are switched off. All need the room itself.
var roomFeatures = []string{useMessage, "useNote", "useCalendar", "useTask", "useFolder"}

// roomSchema holds the properties that teams and groups share, and those of their rosters.
func roomSchema(rosters []roster) schema {
	s := schema{
		"domainId":               required(int32Number),
		"visible":                optional(boolean, true),
		"canReceiveExternalMail": optional(boolean, false),
		"useServiceNotification": optional(boolean, false),
	}
	for _, feature := range roomFeatures {
		s[feature] = optional(boolean, false)
	}
	for _, r := range rosters {
		s[r.key] = r.field()
	}
	return s
}

// saveRoomOwner makes the checks that teams and groups share, and stores next if all pass.
func (c *call) saveRoomOwner(rosters []roster, current, next, sent Object) error {
	k := c.route.kind
	if slices.ContainsFunc(roomFeatures, sent.has) && !next.flag(useMessage) {
		if i := slices.IndexFunc(roomFeatures, next.flag); i >= 0 {
			return invalid(roomFeatures[i], "needs "+useMessage)
		}
	}
	if err := c.checkNewAddresses(k, current, next); err != nil {
		return err
	}
	if err := c.checkKeyIsFree(k, anyDomain, current, next); err != nil {
		return err
	}
	for _, r := range rosters {
		if !sent.has(r.key) {
			continue
		}
		if err := r.settle(c, next); err != nil {
			return err
		}
	}

	for _, feature := range roomFeatures {
		if current.flag(feature) && !next.flag(feature) {
			c.note(&c.tenant.erasedData, k.noun+" "+next.text(k.idKey)+": "+feature)
		}
	}
	c.tenant.save(k, next)
	return nil
}
