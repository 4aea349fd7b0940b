package acceptance

import "github.com/hashicorp/terraform-plugin-testing/helper/resource"

// A placeholder such as <user:sato> stands for the ID of that object in the sandbox.

func userLifecycle(r *testRun) lifecycleTest {
	path := memberPath("sato")
	return lifecycleTest{
		resourceName: "sato",
		create: applyStep{
			hcl:          memberHCL("sato", `external_key = "K"`, `task = "a"`, `location = "Tokyo"`),
			checkState:   resource.TestCheckResourceAttr("lineworks_user.sato", "status", "pending"),
			assertServer: r.onServerCheck(path, `{"userExternalKey": "K", "userName": {"lastName": "山田"}, "task": "a", "location": "Tokyo"}`),
		},
		update: applyStep{
			hcl: memberHCL("sato", `external_key = "K"`, `task = "b"`),
			assertServer: func() {
				r.assertWrites(`PATCH /users/<user:sato> {"task": "b", "location": null}`)
				r.assertIncludesJSON(r.getFromServer(path), `{"userExternalKey": "K", "task": "b", "location": null}`)
			},
		},
		importID: "sato@example.com",
		// The server keeps a deleted member for 7 days, with isDeleted set.
		assertDestroyed: r.onServerCheck(path, `{"isDeleted": true}`),
	}
}

func scimUserLifecycle(r *testRun) lifecycleTest {
	path := memberPath("sato")
	return lifecycleTest{
		resourceName: "sato",
		create: applyStep{
			hcl:          scimUserHCL("sato", `external_key = "K"`, `nick_name = "a"`),
			assertServer: r.onServerCheck(path, `{"userExternalKey": "K", "userName": {"lastName": "山田"}, "nickName": "a", "isSuspended": false}`),
		},
		update: applyStep{
			beforeApply: func() { r.markLoggedIn("sato") }, // A member who has never logged in may not be suspended.
			hcl:         scimUserHCL("sato", `external_key = "K"`, `nick_name = "b"`),
			assertServer: func() {
				r.assertSCIMPatch("replace nickName")
				r.assertIncludesJSON(r.getFromServer(path), `{"userExternalKey": "K", "nickName": "b"}`)
			},
		},
		importID: "externalKey:K",
		// SCIM cannot delete a member, only suspend them.
		assertDestroyed: r.onServerCheck(path, `{"isSuspended": true, "isDeleted": false}`),
	}
}

// labelLifecycle serves the three kinds of label (user types, levels and positions), which differ only in their API names.
func labelLifecycle(resourceType, collection, nameProperty string) func(*testRun) lifecycleTest {
	return func(r *testRun) lifecycleTest {
		hcl, path := levelPositionOrUserTypeHCL(resourceType), collection+"/externalKey:x"
		return lifecycleTest{
			resourceName: "x",
			create:       applyStep{hcl: hcl("x", `external_key = "x"`), assertServer: r.onServerCheck(path, `{"`+nameProperty+`": "x", "displayOrder": 1}`)},
			update: applyStep{
				hcl:          hcl("x", `external_key = "x"`, `name = "y"`, `display_order = 5`, `i18n_names = { en_US = "Y" }`),
				assertServer: r.onServerCheck(path, `{"`+nameProperty+`": "y", "displayOrder": 5, "i18nNames": [{"language": "en_US", "name": "Y"}]}`),
			},
			assertDestroyed: r.notOnServerCheck(path),
		}
	}
}

func customPropertyLifecycle(r *testRun) lifecycleTest {
	const path = "/directory/users/custom-properties/size"
	return lifecycleTest{
		resourceName: "size",
		create:       applyStep{hcl: customPropertyHCL("size"), assertServer: r.onServerCheck(path, `{"displayName": "size", "propertyType": "STRING"}`)},
		update: applyStep{
			hcl:          customPropertyHCL("size", `display_name = "Size"`, `read_access_type = "ADMIN_AND_SELF"`),
			assertServer: r.onServerCheck(path, `{"displayName": "Size", "readAccessType": "ADMIN_AND_SELF"}`),
		},
		assertDestroyed: r.notOnServerCheck(path),
	}
}

func orgUnitLifecycle(r *testRun) lifecycleTest {
	const path = "/orgunits/externalKey:t"
	return lifecycleTest{
		resourceName: "t",
		create:       applyStep{hcl: teamHCL("t", `external_key = "t"`), assertServer: r.onServerCheck(path, `{"orgUnitName": "t", "parentOrgUnitId": null}`)},
		update: applyStep{
			hcl:          teamHCL("t", `external_key = "t"`, `name = "営業"`, `parent_id = "<team:sales>"`),
			checkState:   resource.TestCheckResourceAttr("lineworks_org_unit.t", "display_level", "2"),
			assertServer: r.onServerCheck(path, `{"orgUnitName": "営業", "parentOrgUnitId": "<team:sales>"}`),
		},
		assertDestroyed: r.notOnServerCheck(path),
	}
}

func groupLifecycle(r *testRun) lifecycleTest {
	r.addMembersBossAndPeer()
	const path, keyAndAdministrator = "/groups/externalKey:g", "external_key = \"g\"\nadministrators = [\"<user:boss>\"]"
	return lifecycleTest{
		resourceName: "g",
		create: applyStep{
			hcl:          groupHCL("g", keyAndAdministrator, `members = [{ id = "<user:peer>" }]`),
			assertServer: r.onServerCheck(path, `{"groupName": "g", "administrators": [{"userId": "<user:boss>"}], "members": [{"id": "<user:peer>"}]}`),
		},
		update: applyStep{
			hcl:          groupHCL("g", keyAndAdministrator, `name = "h"`, `members = [{ id = "<team:dev>", type = "ORGUNIT" }]`),
			assertServer: r.onServerCheck(path, `{"groupName": "h", "members": [{"id": "<team:dev>", "type": "ORGUNIT"}]}`),
		},
		assertDestroyed: r.notOnServerCheck(path),
	}
}
