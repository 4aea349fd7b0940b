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

// step is a value in HCL, and the one operation that writes it. An empty operation is no request.
type step struct{ hcl, operation string }

// attributeCase has the values with which one attribute is set, changed and removed, on a user of its own.
// drift is a JSON value written outside Terraform after the change, and removal the patch operation that omitting the attribute sends.
type attributeCase struct {
	// base is HCL that every step includes. initial is the attribute's value in the first and last step, if it cannot be omitted.
	base, initial string
	set, changed  step
	drift         string
	removal       string
}

func textCase(path string) attributeCase {
	return attributeCase{set: step{`"one"`, "replace " + path + ` "one"`}, changed: step{`"two"`, "replace " + path + ` "two"`}, drift: `"other"`, removal: "replace " + path + ` ""`}
}

func entryCase(path string) attributeCase {
	return attributeCase{set: step{`"1"`, "replace " + path + " 1"}, changed: step{`"2"`, "replace " + path + " 2"}, drift: `[{"Value": "3"}]`, removal: "replace " + path}
}

func idCase(path, drift, removal string) attributeCase {
	return attributeCase{set: step{"2", "replace " + path + " 2"}, changed: step{"3", "replace " + path + " 3"}, drift: drift, removal: removal}
}

func listCase(path string) attributeCase {
	return attributeCase{
		set: step{"[2, 1]", "replace " + path + " 1 2"}, changed: step{"[3, 2]", "replace " + path + " 2 3"},
		drift: `[{"Id": 1, "Value": "any"}]`, removal: "replace " + path,
	}
}

func keptCase(path, key string) attributeCase {
	return attributeCase{set: step{"2", fmt.Sprintf(`replace %s {%q:2}`, path, key)}, changed: step{"3", fmt.Sprintf(`replace %s {%q:3}`, path, key)}, drift: fmt.Sprintf(`{%q: 4}`, key)}
}

func (l attributeCase) keptIfOmitted() attributeCase {
	l.removal = ""
	return l
}

var attributeCases = map[string]attributeCase{
	"name": {
		initial: `"N0"`, set: step{`"n1"`, `replace /Name "n1"`}, changed: step{`"n2"`, `replace /Name "n2"`}, drift: `"n3"`, removal: `replace /Name "N0"`,
	},
	"user_name": textCase("/UserName").keptIfOmitted(),
	"nick_name": textCase("/NickName").keptIfOmitted(),
	"type": {
		base: `person = { last_name = "T" }`, drift: `"InternalAssociate"`,
		set: step{`"ExternalAssociate"`, `replace /Type "ExternalAssociate"`}, changed: step{`"ResourceAssociate"`, `replace /Type "ResourceAssociate"`},
	},
	"rank":              {set: step{"900", "replace /Rank 900"}, changed: step{"0", "replace /Rank 0"}, drift: "7"},
	"tooltip":           textCase("/Tooltip"),
	"request_signature": textCase("/RequestSignature"),
	"person_id": func() attributeCase {
		l := idCase("/Person", `{"PersonId": 2}`, "")
		l.base = `type = "SystemAssociate"`
		return l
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
		set: step{"true", "replace /WaitingForApproval true"}, changed: step{"false", "replace /WaitingForApproval false"}, drift: "true",
	},
	"custom_fields": {
		set: step{`{ "SuperOffice:2" = 5 }`, `replace /CustomFields/SuperOffice:2 "5"`}, changed: step{`{ "SuperOffice:2" = 6 }`, `replace /CustomFields/SuperOffice:2 "6"`},
		drift: `"7"`, removal: `replace /CustomFields/SuperOffice:2 ""`,
	},
	"person.first_name":   textCase("/Firstname"),
	"person.middle_name":  textCase("/MiddleName"),
	"person.last_name":    textCase("/Lastname"),
	"person.mrmrs":        textCase("/Mrmrs"),
	"person.title":        textCase("/Title"),
	"person.email":        entryCase("/Emails"),
	"person.direct_phone": entryCase("/OfficePhones"),
	"person.mobile_phone": entryCase("/MobilePhones"),
	"person.contact_id":   keptCase("/Contact", "ContactId"),
	"person.country_id":   keptCase("/Country", "CountryId"),
}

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
	equal(t, "attributes", slices.Sorted(slices.Values(covered)), slices.Sorted(slices.Values(settable)))
}

func (l attributeCase) hcl(attribute, value string) string {
	value = cmp.Or(value, l.initial, "null")
	inner, ofPerson := strings.CutPrefix(attribute, "person.")
	switch {
	case inner == "last_name":
		return userHCL(inner, `person = { first_name = "P", last_name = `+value+` }`)
	case ofPerson:
		return userHCL(inner, `person = { last_name = "P", `+inner+` = `+value+` }`)
	default:
		return userHCL("u_"+attribute, l.base, attribute+" = "+value)
	}
}

func TestEachAttributeIsSetChangedDriftedAndRemoved(t *testing.T) {
	underBothProfiles(t, func(r *run) {
		target := func(attribute string) (string, int) {
			if inner, ofPerson := strings.CutPrefix(attribute, "person."); ofPerson {
				return "/Person", int(r.stored()[inner]["person_id"].(float64))
			}
			return "/User", must(strconv.Atoi(r.stored()["u_"+attribute]["id"].(string)))
		}
		config := func(of func(attributeCase) step) (hcl string) {
			for attribute, l := range attributeCases {
				hcl += l.hcl(attribute, of(l).hcl)
			}
			return hcl
		}
		applies := func(of func(attributeCase) step) {
			r.Helper()
			r.apply(config(of)).Lacks("Warning")
			var want []string
			for attribute, l := range attributeCases {
				if route, id := target(attribute); of(l).operation != "" {
					want = append(want, fmt.Sprintf("PATCH %s/%d %s", route, id, of(l).operation))
				}
			}
			r.wrote(want...)
		}
		changed, removed := func(l attributeCase) step { return l.changed }, func(l attributeCase) step { return step{"", l.removal} }

		r.apply(config(removed)).Lacks("Warning")
		applies(func(l attributeCase) step { return l.set })
		applies(changed)
		r.plansEmpty(config(changed))

		for attribute, l := range attributeCases {
			if route, id := target(attribute); attribute == "licenses" {
				r.server.Assign(id, "quote", false)
			} else {
				r.edit(route, id, strings.Fields(l.changed.operation)[1], l.drift)
			}
		}
		applies(changed)
		applies(removed)
		r.plansEmpty(config(removed))
		equal(r, "omitted licences", r.account("u_licenses").Licenses, []string{"quote", "quote-cal", "sale-cal", "ten-sales", "user", "web"})
		equal(r, "the name of a person who was only referred to", r.account("u_person_id").Person["Firstname"], "Ola")
	})
}
