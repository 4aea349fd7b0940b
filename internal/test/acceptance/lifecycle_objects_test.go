package acceptance

import "github.com/hashicorp/terraform-plugin-testing/helper/resource"

func userLifecycle(r *run) lifecycle {
	path := memberPath("sato")
	return lifecycle{
		name: "sato",
		create: applyStep{
			hcl:    memberHCL("sato", `external_key = "K"`, `task = "a"`, `location = "Tokyo"`),
			state:  resource.TestCheckResourceAttr("lineworks_user.sato", "status", "pending"),
			server: r.serverHolds(path, `{"userExternalKey": "K", "userName": {"lastName": "山田"}, "task": "a", "location": "Tokyo"}`),
		},
		update: applyStep{
			hcl: memberHCL("sato", `external_key = "K"`, `task = "b"`),
			server: func() {
				r.wrote(`PATCH /users/<user:sato> {"task": "b", "location": null}`)
				r.holds(r.get(path), `{"userExternalKey": "K", "task": "b", "location": null}`)
			},
		},
		importID: "sato@example.com",
		// The server keeps a deleted member for 7 days, flagged.
		destroyed: r.serverHolds(path, `{"isDeleted": true}`),
	}
}

func scimUserLifecycle(r *run) lifecycle {
	path := memberPath("sato")
	return lifecycle{
		name: "sato",
		create: applyStep{
			hcl:    scimHCL("sato", `external_key = "K"`, `nick_name = "a"`),
			server: r.serverHolds(path, `{"userExternalKey": "K", "userName": {"lastName": "山田"}, "nickName": "a", "isSuspended": false}`),
		},
		update: applyStep{
			before: func() { r.logIn("sato") }, // A member who has never logged in may not be suspended.
			hcl:    scimHCL("sato", `external_key = "K"`, `nick_name = "b"`),
			server: func() {
				r.patched("replace nickName")
				r.holds(r.get(path), `{"userExternalKey": "K", "nickName": "b"}`)
			},
		},
		importID: "externalKey:K",
		// SCIM cannot delete a member, only suspend them.
		destroyed: r.serverHolds(path, `{"isSuspended": true, "isDeleted": false}`),
	}
}

// labelLifecycle serves user types, levels and positions, which differ only in their API names.
func labelLifecycle(resourceType, collection, nameProperty string) func(*run) lifecycle {
	return func(r *run) lifecycle {
		hcl, path := labelHCL(resourceType), collection+"/externalKey:x"
		return lifecycle{
			name:   "x",
			create: applyStep{hcl: hcl("x", `external_key = "x"`), server: r.serverHolds(path, `{"`+nameProperty+`": "x", "displayOrder": 1}`)},
			update: applyStep{
				hcl:    hcl("x", `external_key = "x"`, `name = "y"`, `display_order = 5`, `i18n_names = { en_US = "Y" }`),
				server: r.serverHolds(path, `{"`+nameProperty+`": "y", "displayOrder": 5, "i18nNames": [{"language": "en_US", "name": "Y"}]}`),
			},
			destroyed: r.serverLacks(path),
		}
	}
}

func customPropertyLifecycle(r *run) lifecycle {
	const path = "/directory/users/custom-properties/size"
	return lifecycle{
		name:   "size",
		create: applyStep{hcl: propertyHCL("size"), server: r.serverHolds(path, `{"displayName": "size", "propertyType": "STRING"}`)},
		update: applyStep{
			hcl:    propertyHCL("size", `display_name = "Size"`, `read_access_type = "ADMIN_AND_SELF"`),
			server: r.serverHolds(path, `{"displayName": "Size", "readAccessType": "ADMIN_AND_SELF"}`),
		},
		destroyed: r.serverLacks(path),
	}
}

func orgUnitLifecycle(r *run) lifecycle {
	const path = "/orgunits/externalKey:t"
	return lifecycle{
		name:   "t",
		create: applyStep{hcl: teamHCL("t", `external_key = "t"`), server: r.serverHolds(path, `{"orgUnitName": "t", "parentOrgUnitId": null}`)},
		update: applyStep{
			hcl:    teamHCL("t", `external_key = "t"`, `name = "営業"`, `parent_id = "<team:sales>"`),
			state:  resource.TestCheckResourceAttr("lineworks_org_unit.t", "display_level", "2"),
			server: r.serverHolds(path, `{"orgUnitName": "営業", "parentOrgUnitId": "<team:sales>"}`),
		},
		destroyed: r.serverLacks(path),
	}
}

func groupLifecycle(r *run) lifecycle {
	r.addBossAndPeer()
	const path, keyAndAdministrator = "/groups/externalKey:g", "external_key = \"g\"\nadministrators = [\"<user:boss>\"]"
	return lifecycle{
		name: "g",
		create: applyStep{
			hcl:    groupHCL("g", keyAndAdministrator, `members = [{ id = "<user:peer>" }]`),
			server: r.serverHolds(path, `{"groupName": "g", "administrators": [{"userId": "<user:boss>"}], "members": [{"id": "<user:peer>"}]}`),
		},
		update: applyStep{
			hcl:    groupHCL("g", keyAndAdministrator, `name = "h"`, `members = [{ id = "<team:dev>", type = "ORGUNIT" }]`),
			server: r.serverHolds(path, `{"groupName": "h", "members": [{"id": "<team:dev>", "type": "ORGUNIT"}]}`),
		},
		destroyed: r.serverLacks(path),
	}
}
