package sandbox

import "maps"

// seedDefaults adds the objects that a sandbox starts with, unless Options.NoReadyMadeObjects is set.
func (t *tenant) seedDefaults() {
	add := func(rt *resourceType, domain int, name string, properties Object) {
		o := Object{"domainId": domain, rt.nameProperty: name, "displayOrder": len(t.objectsInDomain(rt, domain)) + 1}
		maps.Copy(o, properties)
		t.seed(rt, o)
	}

	addTeam := func(domain int, key, name string) {
		add(teams, domain, name, Object{teams.externalKeyProperty: key, "email": "team-" + key + "@" + mailSuffixByDomain[domain]})
	}
	addTeam(DomainID, "sales", "営業部")
	addTeam(DomainID, "osaka", "大阪支社")
	addTeam(DomainID, "dev", "開発部")
	addTeam(DomainID, "hr", "人事部")
	addTeam(SecondDomainID, "subsidiary", "物流部")

	add(levels, DomainID, "一般", Object{levels.externalKeyProperty: "L1", "executive": false})
	add(levels, DomainID, "主任", Object{levels.externalKeyProperty: "L2", "executive": false})
	add(levels, DomainID, "役員", Object{levels.externalKeyProperty: "L3", "executive": true})
	add(positions, DomainID, "部長", Object{positions.externalKeyProperty: "head"})
	add(positions, DomainID, "担当", Object{positions.externalKeyProperty: "staff"})

	const singleValue, manyValues = false, true
	addCustomProperty := func(name, displayName, propertyType string, multiValued bool) {
		add(propertyDefinitions, DomainID, name, Object{"displayName": displayName, "propertyType": propertyType, "multiValued": multiValued})
	}
	option := func(name, displayName string) Object {
		return Object{"optionName": name, "displayName": displayName, "i18nDisplayNames": jsonArray{}}
	}
	addCustomProperty("hobby", "趣味", "STRING", singleValue)
	addCustomProperty("skills", "スキル", "STRING", manyValues)
	add(propertyDefinitions, DomainID, "shirt", Object{
		"displayName": "制服サイズ", "propertyType": "STRING",
		"options": jsonArray{option("s", "S"), option("m", "M"), option("l", "L")},
	})
	addCustomProperty("desk", "座席番号", "INTEGER", singleValue)
	addCustomProperty("floors", "入室可能階", "INTEGER", manyValues)
	addCustomProperty("review_date", "面談日", "DATE", singleValue)
	addCustomProperty("homepage", "ホームページ", "LINK", singleValue)
	addCustomProperty("links", "リンク", "LINK", manyValues)
	add(propertyDefinitions, SecondDomainID, "hobby", Object{"displayName": "趣味", "propertyType": "STRING"})
}

// addAdministrator adds the super administrator, named 管理者 ("administrator").
func (t *tenant) addAdministrator() {
	name := nameSchema.defaults()
	name["lastName"] = "管理者"
	t.seed(members, Object{
		"email": "admin@example.com", "privateEmail": "admin@example.net", "userName": name,
		"userExternalKey": "admin", "isAdministrator": true,
	})
}
