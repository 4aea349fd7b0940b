package sandbox

var teams = &kind{
	noun: "orgunit", path: "/orgunits", scope: "orgunit",
	listKey: "orgUnits", idKey: "orgUnitId", externalKey: "orgUnitExternalKey", nameKey: "orgUnitName",
	schema: schema{
		"orgUnitExternalKey":     readOnly(nil),
		"i18nNames":              readOnly(list{}),
		"email":                  readOnly(nil),
		"description":            readOnly(nil),
		"visible":                readOnly(true),
		"parentOrgUnitId":        readOnly(nil),
		"parentExternalKey":      readOnly(nil),
		"displayOrder":           readOnly(1),
		"displayLevel":           readOnly(1),
		"aliasEmails":            readOnly(list{}),
		"canReceiveExternalMail": readOnly(false),
		"useMessage":             readOnly(false),
		"useNote":                readOnly(false),
		"useCalendar":            readOnly(false),
		"useTask":                readOnly(false),
		"useFolder":              readOnly(false),
		"useServiceNotification": readOnly(false),

		"membersAllowedToUseOrgUnitEmailAsRecipient": readOnly(list{}),
		"membersAllowedToUseOrgUnitEmailAsSender":    readOnly(list{}),
	},
}
