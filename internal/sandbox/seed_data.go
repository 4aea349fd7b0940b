package sandbox

import "maps"

// seedDefaults adds the objects that a sandbox starts with, unless Options.Empty is set.
func (t *tenant) seedDefaults() {
	add := func(rt *resourceType, domain int, name string, properties Object) {
		o := Object{"domainId": domain, rt.nameKey: name, "displayOrder": len(t.inDomain(rt, domain)) + 1}
		maps.Copy(o, properties)
		t.seed(rt, o)
	}

	// suffixes has each domain's part of an address after the @.
	team := func(domain int, key, name string) {
		add(teams, domain, name, Object{teams.externalKey: key, "email": "team-" + key + "@" + suffixes[domain]})
	}
	team(DomainID, "sales", "営業部")
	team(DomainID, "osaka", "大阪支社")
	team(DomainID, "dev", "開発部")
	team(DomainID, "hr", "人事部")
	team(SecondDomainID, "subsidiary", "物流部")

	add(levels, DomainID, "一般", Object{levels.externalKey: "L1", "executive": false})
	add(levels, DomainID, "主任", Object{levels.externalKey: "L2", "executive": false})
	add(levels, DomainID, "役員", Object{levels.externalKey: "L3", "executive": true})
	add(positions, DomainID, "部長", Object{positions.externalKey: "head"})
	add(positions, DomainID, "担当", Object{positions.externalKey: "staff"})

	define := func(name, shown, propertyType string, multiValued bool) {
		add(definitions, DomainID, name, Object{"displayName": shown, "propertyType": propertyType, "multiValued": multiValued})
	}
	option := func(name, shown string) Object {
		return Object{"optionName": name, "displayName": shown, "i18nDisplayNames": list{}}
	}
	define("hobby", "趣味", "STRING", false)
	define("skills", "スキル", "STRING", true)
	add(definitions, DomainID, "shirt", Object{
		"displayName": "制服サイズ", "propertyType": "STRING",
		"options": list{option("s", "S"), option("m", "M"), option("l", "L")},
	})
	define("desk", "座席番号", "INTEGER", false)
	define("floors", "入室可能階", "INTEGER", true)
	define("review_date", "面談日", "DATE", false)
	define("homepage", "ホームページ", "LINK", false)
	define("links", "リンク", "LINK", true)
	add(definitions, SecondDomainID, "hobby", Object{"displayName": "趣味", "propertyType": "STRING"})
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
