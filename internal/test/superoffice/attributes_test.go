package superoffice

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-lineworks/internal/superoffice/resources"
)

// step is a value in HCL, and a summary of the one JSON Patch operation that writes it. An empty operation means that no request is sent.
type step struct{ hcl, operation string }

// attributeCase has the values with which one attribute is set, changed and removed, on a user of its own.
// driftJSON is written outside Terraform after the change, and removalOperation is what omitting the attribute sends.
type attributeCase struct {
	// baseHCL is HCL that every step includes. valueInsteadOfOmitting is for the first and last step of a required attribute.
	baseHCL, valueInsteadOfOmitting string
	set, changed                    step
	driftJSON                       string
	removalOperation                string
}

func textCase(path string) attributeCase {
	return attributeCase{
		set: step{`"one"`, "replace " + path + ` "one"`}, changed: step{`"two"`, "replace " + path + ` "two"`},
		driftJSON: `"other"`, removalOperation: "replace " + path + ` ""`,
	}
}

func emailOrPhoneCase(path string) attributeCase {
	return attributeCase{
		set: step{`"1"`, "replace " + path + " 1"}, changed: step{`"2"`, "replace " + path + " 2"},
		driftJSON: `[{"Value": "3"}]`, removalOperation: "replace " + path,
	}
}

func idCase(path, drift, removal string) attributeCase {
	return attributeCase{
		set: step{"2", "replace " + path + " 2"}, changed: step{"3", "replace " + path + " 3"},
		driftJSON: drift, removalOperation: removal,
	}
}

func listCase(path string) attributeCase {
	return attributeCase{
		set: step{"[2, 1]", "replace " + path + " 1 2"}, changed: step{"[3, 2]", "replace " + path + " 2 3"},
		driftJSON: `[{"Id": 1, "Value": "any"}]`, removalOperation: "replace " + path,
	}
}

func personReferenceCase(path, key string) attributeCase {
	return attributeCase{
		set: step{"2", fmt.Sprintf(`replace %s {%q:2}`, path, key)}, changed: step{"3", fmt.Sprintf(`replace %s {%q:3}`, path, key)},
		driftJSON: fmt.Sprintf(`{%q: 4}`, key),
	}
}

func (c attributeCase) keptIfOmitted() attributeCase {
	c.removalOperation = ""
	return c
}

var attributeCases = map[string]attributeCase{
	"name": {
		valueInsteadOfOmitting: `"N0"`, set: step{`"n1"`, `replace /Name "n1"`}, changed: step{`"n2"`, `replace /Name "n2"`},
		driftJSON: `"n3"`, removalOperation: `replace /Name "N0"`,
	},
	"user_name": textCase("/UserName").keptIfOmitted(),
	"nick_name": textCase("/NickName").keptIfOmitted(),
	"type": {
		baseHCL: `person = { last_name = "T" }`, driftJSON: `"InternalAssociate"`,
		set: step{`"ExternalAssociate"`, `replace /Type "ExternalAssociate"`}, changed: step{`"ResourceAssociate"`, `replace /Type "ResourceAssociate"`},
	},
	"rank":              {set: step{"900", "replace /Rank 900"}, changed: step{"0", "replace /Rank 0"}, driftJSON: "7"},
	"tooltip":           textCase("/Tooltip"),
	"request_signature": textCase("/RequestSignature"),
	"person_id": func() attributeCase {
		const noRemovalOperation = ""
		c := idCase("/Person", `{"PersonId": 2}`, noRemovalOperation)
		c.baseHCL = `type = "SystemAssociate"`
		return c
	}(),
	"role_id":             idCase("/Role", "null", "replace /Role null"),
	"user_group_id":       idCase("/UserGroup", `{"Id": 1, "Value": "any"}`, "replace /UserGroup null"),
	"other_group_ids":     listCase("/OtherGroups"),
	"ticket_category_ids": listCase("/TicketCategories"),
	"licenses": {
		set:     step{`["Sales", "example.maps"]`, "replace /LicenseOwners maps quote-cal sale-cal ten-sales user web"},
		changed: step{`["SuperOffice.Ten-Sales", "quote"]`, "replace /LicenseOwners quote quote-cal sale-cal ten-sales user web"},
	},
	"waiting_for_approval": {
		set: step{"true", "replace /WaitingForApproval true"}, changed: step{"false", "replace /WaitingForApproval false"}, driftJSON: "true",
	},
	"custom_fields": {
		set: step{`{ "SuperOffice:2" = 5 }`, `replace /CustomFields/SuperOffice:2 "5"`}, changed: step{`{ "SuperOffice:2" = 6 }`, `replace /CustomFields/SuperOffice:2 "6"`},
		driftJSON: `"7"`, removalOperation: `replace /CustomFields/SuperOffice:2 ""`,
	},
	"person.first_name":   textCase("/Firstname"),
	"person.middle_name":  textCase("/MiddleName"),
	"person.last_name":    textCase("/Lastname"),
	"person.mrmrs":        textCase("/Mrmrs"),
	"person.title":        textCase("/Title"),
	"person.email":        emailOrPhoneCase("/Emails"),
	"person.direct_phone": emailOrPhoneCase("/OfficePhones"),
	"person.mobile_phone": emailOrPhoneCase("/MobilePhones"),
	"person.contact_id":   personReferenceCase("/Contact", "ContactId"),
	"person.country_id":   personReferenceCase("/Country", "CountryId"),
}

// An attribute's life is its entry in attributeCases.
func TestEveryAttributeHasALife(t *testing.T) {
	var resp resource.SchemaResponse
	resources.NewUser().Schema(t.Context(), resource.SchemaRequest{}, &resp)
	var settable []string
	for name, attribute := range resp.Schema.Attributes {
		if nested, ok := attribute.(schema.SingleNestedAttribute); ok {
			for inner := range nested.Attributes {
				settable = append(settable, name+"."+inner)
			}
		} else if attribute.IsOptional() || attribute.IsRequired() {
			settable = append(settable, name)
		}
	}
	// These are no part of a patch, and have tests of their own.
	covered := append(slices.Collect(maps.Keys(attributeCases)), "retired", "password_wo", "password_wo_version", "on_destroy")
	assertEqual(t, "attributes", slices.Sorted(slices.Values(covered)), slices.Sorted(slices.Values(settable)))
}

func (c attributeCase) hcl(attribute, value string) string {
	value = cmp.Or(value, c.valueInsteadOfOmitting, "null")
	inner, isPersonAttribute := strings.CutPrefix(attribute, "person.")
	switch {
	case inner == "last_name":
		return userHCL(inner, `person = { first_name = "P", last_name = `+value+` }`)
	case isPersonAttribute:
		return userHCL(inner, `person = { last_name = "P", `+inner+` = `+value+` }`)
	default:
		return userHCL("u_"+attribute, c.baseHCL, attribute+" = "+value)
	}
}

func TestEachAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	inForgivingAndAwkwardSandboxes(t, func(w *workspace) {
		routeAndID := func(attribute string) (string, int) {
			if inner, isPersonAttribute := strings.CutPrefix(attribute, "person."); isPersonAttribute {
				return "/Person", int(w.attributesInState()[inner]["person_id"].(float64))
			}
			return "/User", must(strconv.Atoi(w.attributesInState()["u_"+attribute]["id"].(string)))
		}
		config := func(stepOf func(attributeCase) step) (hcl string) {
			for attribute, c := range attributeCases {
				hcl += c.hcl(attribute, stepOf(c).hcl)
			}
			return hcl
		}
		assertApplySends := func(stepOf func(attributeCase) step) {
			w.Helper()
			w.mustApply(config(stepOf)).AssertLacks("Warning")
			var want []string
			for attribute, c := range attributeCases {
				if route, id := routeAndID(attribute); stepOf(c).operation != "" {
					want = append(want, fmt.Sprintf("PATCH %s/%d %s", route, id, stepOf(c).operation))
				}
			}
			w.assertLastCommandWrites(want...)
		}
		changed, removed := func(c attributeCase) step { return c.changed }, func(c attributeCase) step { return step{operation: c.removalOperation} }

		w.mustApply(config(removed)).AssertLacks("Warning")
		assertApplySends(func(c attributeCase) step { return c.set })
		assertApplySends(changed)
		w.assertEmptyPlan(config(changed))

		for attribute, c := range attributeCases {
			if route, id := routeAndID(attribute); attribute == "licenses" {
				w.server.SetLicense(id, "quote", notAssigned)
			} else {
				w.patchAsAdmin(route, id, strings.Fields(c.changed.operation)[1], c.driftJSON)
			}
		}
		assertApplySends(changed)
		assertApplySends(removed)
		w.assertEmptyPlan(config(removed))
		assertEqual(w, "omitted licences", w.userOnServer("u_licenses").Licenses, []string{"quote", "quote-cal", "sale-cal", "ten-sales", "user", "web"})
		assertEqual(w, "the name of a person who was only referred to", w.userOnServer("u_person_id").Person["Firstname"], "Ola")
	})
}
