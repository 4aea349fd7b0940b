package sandbox

import "slices"

// useMessage is the property that gives a team or a group its chat room.
const useMessage = "useMessage"

// chatRoomFeatures are the properties whose data is lost when they are switched off. All require useMessage.
var chatRoomFeatures = []string{useMessage, "useNote", "useCalendar", "useTask", "useFolder"}

// teamOrGroupSchema holds the properties that teams and groups share, and their lists of members.
func teamOrGroupSchema(lists []memberList) schema {
	s := schema{
		"domainId":               required(int32Number),
		"visible":                optionalWithDefault(boolean, true),
		"canReceiveExternalMail": optionalWithDefault(boolean, false),
		"useServiceNotification": optionalWithDefault(boolean, false),
	}
	for _, feature := range chatRoomFeatures {
		s[feature] = optionalWithDefault(boolean, false)
	}
	for _, l := range lists {
		s[l.property] = l.schemaField()
	}
	return s
}

// saveTeamOrGroup runs the checks that teams and groups share, and saves toStore if all pass. current is nil in a create.
func (c *call) saveTeamOrGroup(lists []memberList, current, toStore, sent Object) error {
	rt := c.route.resourceType
	// A write that sends none of the features is not refused for what is already stored.
	if slices.ContainsFunc(chatRoomFeatures, sent.has) && !toStore.flag(useMessage) {
		if i := slices.IndexFunc(chatRoomFeatures, toStore.flag); i >= 0 {
			return invalidError(chatRoomFeatures[i], "needs "+useMessage)
		}
	}
	if err := c.checkNewEmailAddresses(rt, current, toStore); err != nil {
		return err
	}
	if err := c.checkExternalKeyIsFree(rt, anyDomain, current, toStore); err != nil {
		return err
	}
	for _, l := range lists {
		if !sent.has(l.property) {
			continue
		}
		if err := l.resolveAll(c, toStore); err != nil {
			return err
		}
	}

	for _, feature := range chatRoomFeatures {
		if current.flag(feature) && !toStore.flag(feature) {
			// Rooms hold no data here, so the loss is only logged.
			c.appendLog(&c.tenant.erasedData, rt.noun+" "+toStore.text(rt.idProperty)+": "+feature)
		}
	}
	c.tenant.save(rt, toStore)
	return nil
}
