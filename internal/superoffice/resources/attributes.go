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

	textField         = jsonfield.Field[jsonfield.Text]
	intField          = jsonfield.Field[*int32]
	flagField         = jsonfield.Field[*bool]
	idsField          = jsonfield.Field[idList]
	namesField        = jsonfield.Field[nameList]
	customValuesField = jsonfield.Field[customValues]
)

// flatUser is an API user flattened to the shape of the configuration: nested objects become IDs or names.
type flatUser struct {
	Name, UserName, NickName, Type, Tooltip, RequestSignature textField
	Rank, PersonID, RoleID, UserGroupID                       intField
	OtherGroupIDs, TicketCategoryIDs                          idsField
	WaitingForApproval, Retired                               flagField
	Licenses                                                  namesField
	CustomFields                                              customValuesField
}

var userTypes = []string{api.InternalUser, api.ResourceUser, api.ExternalUser, api.AnonymousUser, api.SystemUser}

// userTable binds each Terraform attribute to its field of flatUser, with the rules for validating and comparing it.
// KeepIfOmitted leaves an omitted attribute as the server has it. private.Licenses describes the user's licences, so that comparing them needs no request.
func userTable(private privateState) mapping.Table[model, flatUser] {
	return mapping.Table[model, flatUser]{
		mapping.Bind("name", mapping.Required(mapping.CaseInsensitiveText(maxLength(239))), func(m *model, r *flatUser) (*types.String, *textField) { return &m.Name, &r.Name }),
		mapping.Bind("user_name", mapping.CaseInsensitiveText(maxLength(254)).KeepIfOmitted(), func(m *model, r *flatUser) (*types.String, *textField) { return &m.UserName, &r.UserName }),
		mapping.Bind("nick_name", mapping.Text().KeepIfOmitted(), func(m *model, r *flatUser) (*types.String, *textField) { return &m.NickName, &r.NickName }),
		mapping.Bind("type", mapping.Text(validate.OneOf(userTypes...)).KeepIfOmitted(), func(m *model, r *flatUser) (*types.String, *textField) { return &m.Type, &r.Type }),
		mapping.Bind("rank", rangeRules(0, math.MaxUint16).KeepIfOmitted(), func(m *model, r *flatUser) (*types.Int32, *intField) { return &m.Rank, &r.Rank }),
		mapping.Bind("tooltip", mapping.Text(maxLength(254)), func(m *model, r *flatUser) (*types.String, *textField) { return &m.Tooltip, &r.Tooltip }),
		mapping.Bind("person_id", positiveIDRules().KeepIfOmitted(), func(m *model, r *flatUser) (*types.Int32, *intField) { return &m.PersonID, &r.PersonID }),
		mapping.Bind("role_id", positiveIDRules(), func(m *model, r *flatUser) (*types.Int32, *intField) { return &m.RoleID, &r.RoleID }),
		mapping.Bind("user_group_id", positiveIDRules(), func(m *model, r *flatUser) (*types.Int32, *intField) { return &m.UserGroupID, &r.UserGroupID }),
		mapping.Bind("other_group_ids", idListRules(), func(m *model, r *flatUser) (*types.List, *idsField) { return &m.OtherGroupIDs, &r.OtherGroupIDs }),
		mapping.Bind("ticket_category_ids", idListRules(), func(m *model, r *flatUser) (*types.List, *idsField) {
			return &m.TicketCategoryIDs, &r.TicketCategoryIDs
		}),
		mapping.Bind("licenses", private.Licenses.rules(), func(m *model, r *flatUser) (*types.List, *namesField) { return &m.Licenses, &r.Licenses }),
		mapping.Bind("request_signature", mapping.Text(), func(m *model, r *flatUser) (*types.String, *textField) {
			return &m.RequestSignature, &r.RequestSignature
		}),
		mapping.Bind("waiting_for_approval", mapping.FlagWithDefault(false), func(m *model, r *flatUser) (*types.Bool, *flagField) {
			return &m.WaitingForApproval, &r.WaitingForApproval
		}),
		mapping.Bind("retired", mapping.FlagWithDefault(false).KeepIfOmitted(), func(m *model, r *flatUser) (*types.Bool, *flagField) { return &m.Retired, &r.Retired }),
		mapping.Bind("custom_fields", customFieldRules(), func(m *model, r *flatUser) (*types.Map, *customValuesField) { return &m.CustomFields, &r.CustomFields }),
	}
}

func convertField[From, To any](f jsonfield.Field[From], to func(From) To) jsonfield.Field[To] {
	if !f.Present {
		return jsonfield.Field[To]{}
	}
	return jsonfield.Set(to(f.Value))
}

func flattenUser(u api.User) flatUser {
	text := func(f jsonfield.Field[string]) textField {
		return convertField(f, func(s string) jsonfield.Text { return jsonfield.Text(s) })
	}
	id := func(n *api.ListItem) *int32 {
		if n == nil {
			return nil
		}
		return nilIfZero(n.Fields.ID)
	}
	ids := func(list jsonfield.List[api.ListItem]) (ids idList) {
		for _, entry := range list {
			ids = append(ids, entry.Fields.ID)
		}
		return ids
	}
	return flatUser{
		Name: text(u.Name), UserName: text(u.UserName), NickName: text(u.NickName), Type: text(u.Type),
		Tooltip: text(u.Tooltip), RequestSignature: text(u.RequestSignature), Rank: u.Rank,
		PersonID: convertField(u.Person, func(*api.Person) *int32 { return nilIfZero(u.PersonID()) }),
		RoleID:   convertField(u.Role, id), UserGroupID: convertField(u.UserGroup, id),
		OtherGroupIDs: convertField(u.OtherGroups, ids), TicketCategoryIDs: convertField(u.TicketCategories, ids),
		WaitingForApproval: u.WaitingForApproval, Retired: u.Deleted, CustomFields: u.CustomFields,
		Licenses: convertField(u.LicenseOwners, func(o api.LicenseOwners) nameList { return o.Licenses().Assigned().Keys() }),
	}
}

func maxLength(characters int) validate.Rule {
	return validate.That(func(value string) bool { return utf8.RuneCountInString(value) <= characters },
		fmt.Sprintf("is too long: SuperOffice takes at most %d characters", characters))
}

func rangeRules(least, most int32) mapping.ValueRules[types.Int32, *int32] {
	rules := mapping.Integer()
	rules.Check = func(_, planned types.Int32, at path.Path) diag.Diagnostics {
		if n := planned.ValueInt32(); n < least || n > most {
			return validate.Invalid(at, fmt.Sprintf("It must be from %d to %d.", least, most))
		}
		return nil
	}
	return rules
}

func positiveIDRules() mapping.ValueRules[types.Int32, *int32] { return rangeRules(1, math.MaxInt32) }

// idListRules ignores the order of the IDs.
func idListRules() mapping.ValueRules[types.List, idList] {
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
					// The first argument stands in for the prior value, which this Check ignores.
					diags.Append(positiveIDRules().Check(id, id, at.AtListIndex(i))...)
				}
			}
			return diags
		},
	}
}
