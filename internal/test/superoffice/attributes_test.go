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

// life takes an attribute through a user of its own. After the change, drift replaces the operation's path on the server.
type life struct {
	// base is configured throughout, and initial stands for the attribute at first and at last.
	base, initial string
	set, changed  step
	drift         string
	removal       string
}

func textLife(path string) life {
	return life{set: step{`"one"`, "replace " + path + ` "one"`}, changed: step{`"two"`, "replace " + path + ` "two"`}, drift: `"other"`, removal: "replace " + path + ` ""`}
}

func entryLife(path string) life {
	return life{set: step{`"1"`, "replace " + path + " 1"}, changed: step{`"2"`, "replace " + path + " 2"}, drift: `[{"Value": "3"}]`, removal: "replace " + path}
}

func idLife(path, drift, removal string) life {
	return life{set: step{"2", "replace " + path + " 2"}, changed: step{"3", "replace " + path + " 3"}, drift: drift, removal: removal}
}

func listLife(path string) life {
	return life{
		set: step{"[2, 1]", "replace " + path + " 1 2"}, changed: step{"[3, 2]", "replace " + path + " 2 3"},
		drift: `[{"Id": 1, "Value": "any"}]`, removal: "replace " + path,
	}
}

func keptLife(path, key string) life {
	return life{set: step{"2", fmt.Sprintf(`replace %s {%q:2}`, path, key)}, changed: step{"3", fmt.Sprintf(`replace %s {%q:3}`, path, key)}, drift: fmt.Sprintf(`{%q: 4}`, key)}
}

func (l life) leftAlone() life {
	l.removal = ""
	return l
}

var lives = map[string]life{
	"name": {
		initial: `"N0"`, set: step{`"n1"`, `replace /Name "n1"`}, changed: step{`"n2"`, `replace /Name "n2"`}, drift: `"n3"`, removal: `replace /Name "N0"`,
	},
	"user_name": textLife("/UserName").leftAlone(),
	"nick_name": textLife("/NickName").leftAlone(),
	"type": {
		base: `person = { last_name = "T" }`, drift: `"InternalAssociate"`,
		set: step{`"ExternalAssociate"`, `replace /Type "ExternalAssociate"`}, changed: step{`"ResourceAssociate"`, `replace /Type "ResourceAssociate"`},
	},
	"rank":              {set: step{"900", "replace /Rank 900"}, changed: step{"0", "replace /Rank 0"}, drift: "7"},
	"tooltip":           textLife("/Tooltip"),
	"request_signature": textLife("/RequestSignature"),
	"person_id": func() life {
		l := idLife("/Person", `{"PersonId": 2}`, "")
		l.base = `type = "SystemAssociate"`
		return l
	}(),
	"role_id":             idLife("/Role", "null", "replace /Role null"),
	"user_group_id":       idLife("/UserGroup", `{"Id": 1, "Value": "any"}`, "replace /UserGroup null"),
	"other_group_ids":     listLife("/OtherGroups"),
	"ticket_category_ids": listLife("/TicketCategories"),
	"licenses": {
		set:     step{`["Sales", "example.maps"]`, "replace /LicenseOwners maps ten-sales"},
		changed: step{`["SuperOffice.Ten-Sales", "quote"]`, "replace /LicenseOwners quote ten-sales user web"},
	},
	"waiting_for_approval": {
		set: step{"true", "replace /WaitingForApproval true"}, changed: step{"false", "replace /WaitingForApproval false"}, drift: "true",
	},
	"custom_fields": {
		set: step{`{ "SuperOffice:2" = 5 }`, `replace /CustomFields/SuperOffice:2 "5"`}, changed: step{`{ "SuperOffice:2" = 6 }`, `replace /CustomFields/SuperOffice:2 "6"`},
		drift: `"7"`, removal: `replace /CustomFields/SuperOffice:2 ""`,
	},
	"person.first_name":   textLife("/Firstname"),
	"person.middle_name":  textLife("/MiddleName"),
	"person.last_name":    textLife("/Lastname"),
	"person.mrmrs":        textLife("/Mrmrs"),
	"person.title":        textLife("/Title"),
	"person.email":        entryLife("/Emails"),
	"person.direct_phone": entryLife("/OfficePhones"),
	"person.mobile_phone": entryLife("/MobilePhones"),
	"person.contact_id":   keptLife("/Contact", "ContactId"),
	"person.country_id":   keptLife("/Country", "CountryId"),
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
	covered := append(slices.Collect(maps.Keys(lives)), "retired", "password_wo", "password_wo_version", "on_destroy")
	equal(t, "attributes", slices.Sorted(slices.Values(covered)), slices.Sorted(slices.Values(settable)))
}

func (l life) hcl(attribute, value string) string {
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
		config := func(of func(life) step) (hcl string) {
			for attribute, l := range lives {
				hcl += l.hcl(attribute, of(l).hcl)
			}
			return hcl
		}
		applies := func(of func(life) step) {
			r.Helper()
			r.apply(config(of)).Lacks("Warning")
			var want []string
			for attribute, l := range lives {
				if route, id := target(attribute); of(l).operation != "" {
					want = append(want, fmt.Sprintf("PATCH %s/%d %s", route, id, of(l).operation))
				}
			}
			r.wrote(want...)
		}
		changed, removed := func(l life) step { return l.changed }, func(l life) step { return step{"", l.removal} }

		r.apply(config(removed)).Lacks("Warning")
		applies(func(l life) step { return l.set })
		applies(changed)
		r.plansEmpty(config(changed))

		for attribute, l := range lives {
			if route, id := target(attribute); attribute == "licenses" {
				r.server.Assign(id, "quote", false)
			} else {
				r.edit(route, id, strings.Fields(l.changed.operation)[1], l.drift)
			}
		}
		applies(changed)
		applies(removed)
		r.plansEmpty(config(removed))
		equal(r, "omitted licences", r.account("u_licenses").Licenses, []string{"quote", "ten-sales", "user", "web"})
		equal(r, "the name of a person who was only referred to", r.account("u_person_id").Person["Firstname"], "Ola")
	})
}
