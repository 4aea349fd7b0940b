package resources

import (
	"fmt"
	"math"
	"unicode/utf8"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

type (
	idList = jsonfield.List[int32]

	textField   = jsonfield.Field[jsonfield.Text]
	intField    = jsonfield.Field[*int32]
	flagField   = jsonfield.Field[*bool]
	idsField    = jsonfield.Field[idList]
	namesField  = jsonfield.Field[names]
	customField = jsonfield.Field[customValues]
)

// record is an API user flattened to the shape of the configuration: nested objects become IDs or names.
type record struct {
	Name, UserName, NickName, Type, Tooltip, RequestSignature textField
	Rank, PersonID, RoleID, UserGroupID                       intField
	OtherGroupIDs, TicketCategoryIDs                          idsField
	WaitingForApproval, Retired                               flagField
	Licenses                                                  namesField
	CustomFields                                              customField
}

var userTypes = []string{api.Internal, api.Resource, api.External, api.Anonymous, api.System}

// table binds each Terraform attribute to its field of record, with the rules for validating and comparing it.
// mapping.Address is for any text whose letter case does not count. KeepIfOmitted leaves an omitted attribute as the server has it.
func table(private privateState) mapping.Table[model, record] {
	return mapping.Table[model, record]{
		mapping.Bind("name", mapping.Required(mapping.Address(atMost(239))), func(m *model, r *record) (*types.String, *textField) { return &m.Name, &r.Name }),
		mapping.Bind("user_name", mapping.Address(atMost(254)).KeepIfOmitted(), func(m *model, r *record) (*types.String, *textField) { return &m.UserName, &r.UserName }),
		mapping.Bind("nick_name", mapping.Text().KeepIfOmitted(), func(m *model, r *record) (*types.String, *textField) { return &m.NickName, &r.NickName }),
		mapping.Bind("type", mapping.Text(validate.OneOf(userTypes...)).KeepIfOmitted(), func(m *model, r *record) (*types.String, *textField) { return &m.Type, &r.Type }),
		mapping.Bind("rank", between(0, math.MaxUint16).KeepIfOmitted(), func(m *model, r *record) (*types.Int32, *intField) { return &m.Rank, &r.Rank }),
		mapping.Bind("tooltip", mapping.Text(atMost(254)), func(m *model, r *record) (*types.String, *textField) { return &m.Tooltip, &r.Tooltip }),
		mapping.Bind("person_id", reference().KeepIfOmitted(), func(m *model, r *record) (*types.Int32, *intField) { return &m.PersonID, &r.PersonID }),
		mapping.Bind("role_id", reference(), func(m *model, r *record) (*types.Int32, *intField) { return &m.RoleID, &r.RoleID }),
		mapping.Bind("user_group_id", reference(), func(m *model, r *record) (*types.Int32, *intField) { return &m.UserGroupID, &r.UserGroupID }),
		mapping.Bind("other_group_ids", references(), func(m *model, r *record) (*types.List, *idsField) { return &m.OtherGroupIDs, &r.OtherGroupIDs }),
		mapping.Bind("ticket_category_ids", references(), func(m *model, r *record) (*types.List, *idsField) { return &m.TicketCategoryIDs, &r.TicketCategoryIDs }),
		mapping.Bind("licenses", private.Licenses.rules(), func(m *model, r *record) (*types.List, *namesField) { return &m.Licenses, &r.Licenses }),
		mapping.Bind("request_signature", mapping.Text(), func(m *model, r *record) (*types.String, *textField) { return &m.RequestSignature, &r.RequestSignature }),
		mapping.Bind("waiting_for_approval", mapping.Flag(false), func(m *model, r *record) (*types.Bool, *flagField) {
			return &m.WaitingForApproval, &r.WaitingForApproval
		}),
		mapping.Bind("retired", mapping.Flag(false).KeepIfOmitted(), func(m *model, r *record) (*types.Bool, *flagField) { return &m.Retired, &r.Retired }),
		mapping.Bind("custom_fields", customFields(), func(m *model, r *record) (*types.Map, *customField) { return &m.CustomFields, &r.CustomFields }),
	}
}

// convert maps a present field's value, and leaves an absent field absent.
func convert[From, To any](f jsonfield.Field[From], to func(From) To) jsonfield.Field[To] {
	if !f.Present {
		return jsonfield.Field[To]{}
	}
	return jsonfield.Set(to(f.Value))
}

func recordOf(u api.User) record {
	text := func(f jsonfield.Field[string]) textField {
		return convert(f, func(s string) jsonfield.Text { return jsonfield.Text(s) })
	}
	id := func(n *api.Named) *int32 {
		if n == nil {
			return nil
		}
		return nonZero(n.Fields.ID)
	}
	ids := func(list jsonfield.List[api.Named]) (ids idList) {
		for _, entry := range list {
			ids = append(ids, entry.Fields.ID)
		}
		return ids
	}
	return record{
		Name: text(u.Name), UserName: text(u.UserName), NickName: text(u.NickName), Type: text(u.Type),
		Tooltip: text(u.Tooltip), RequestSignature: text(u.RequestSignature), Rank: u.Rank,
		PersonID: convert(u.Person, func(*api.Person) *int32 { return nonZero(u.PersonID()) }),
		RoleID:   convert(u.Role, id), UserGroupID: convert(u.UserGroup, id),
		OtherGroupIDs: convert(u.OtherGroups, ids), TicketCategoryIDs: convert(u.TicketCategories, ids),
		WaitingForApproval: u.WaitingForApproval, Retired: u.Deleted, CustomFields: u.CustomFields,
		Licenses: convert(u.LicenseOwners, func(o api.Owners) names { return o.All().Assigned().Keys() }),
	}
}

func atMost(characters int) validate.Rule {
	return validate.That(func(value string) bool { return utf8.RuneCountInString(value) <= characters },
		fmt.Sprintf("is too long: SuperOffice takes at most %d characters", characters))
}

func between(least, most int32) mapping.ValueRules[types.Int32, *int32] {
	rules := mapping.Integer()
	rules.Check = func(_, planned types.Int32, at path.Path) diag.Diagnostics {
		if n := planned.ValueInt32(); n < least || n > most {
			return validate.Invalid(at, fmt.Sprintf("It must be from %d to %d.", least, most))
		}
		return nil
	}
	return rules
}

// reference returns the rules for the ID of another record.
func reference() mapping.ValueRules[types.Int32, *int32] { return between(1, math.MaxInt32) }

// references returns the rules for an unordered list of IDs.
func references() mapping.ValueRules[types.List, idList] {
	entries := mapping.Entries[int32, int32]{Key: func(id int32) int32 { return id }}
	return mapping.ValueRules[types.List, idList]{
		Unknown: types.ListUnknown(types.Int32Type),
		Same:    entries.Same, Merge: entries.Merge, NormalizeReply: entries.NormalizeReply,
		FromAPI: func(ids idList) types.List { return mapping.List(types.Int32Type, ids, types.Int32Value) },
		ToAPI: func(v types.List) (ids idList) {
			for _, id := range mapping.Elements[types.Int32](v) {
				if !id.IsNull() {
					ids = append(ids, id.ValueInt32())
				}
			}
			return ids
		},
		Check: func(_, planned types.List, at path.Path) (diags diag.Diagnostics) {
			for i, id := range mapping.Elements[types.Int32](planned) {
				if !id.IsNull() && !id.IsUnknown() {
					// The first id stands in for the prior value, which this Check ignores.
					diags.Append(reference().Check(id, id, at.AtListIndex(i))...)
				}
			}
			return diags
		},
	}
}
