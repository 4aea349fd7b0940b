package attribute

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// These are the API's forms of the lists that several objects have.
type (
	TextList = jsonfield.List[jsonfield.Text]
	UserList = jsonfield.List[lineworks.UserEntry]
)

// AddressesIgnoringCase compares and merges lists of mail addresses. A merge makes the list to send from those in state, in the plan and on the server.
var AddressesIgnoringCase = mapping.Entries[jsonfield.Text, jsonfield.Text]{Key: jsonfield.Text.Lower}

func convertNonEmpty[E any](v types.List, convert func(jsonfield.Text) E) jsonfield.List[E] {
	var list jsonfield.List[E]
	for _, element := range mapping.Elements[types.String](v) {
		if element.ValueString() != "" {
			list = append(list, convert(mapping.ToText(element)))
		}
	}
	return list
}

// AddressList returns the rules of an unordered list of at most limit addresses. entryRules apply to each address.
// Here as in all rules, NormalizeReply removes from the API's reply its harmless differences from state.
func AddressList(entryRules mapping.TextRules, limit int) mapping.ValueRules[types.List, TextList] {
	toAPI := func(v types.List) TextList {
		return convertNonEmpty(v, func(t jsonfield.Text) jsonfield.Text { return entryRules.ToAPI(mapping.FromText(t)) })
	}
	return mapping.ValueRules[types.List, TextList]{
		Unknown: types.ListUnknown(types.StringType),
		ToAPI:   toAPI,
		FromAPI: func(list TextList) types.List { return mapping.List(types.StringType, list, mapping.FromText) },
		Same:    AddressesIgnoringCase.Same, Merge: AddressesIgnoringCase.Merge, NormalizeReply: AddressesIgnoringCase.NormalizeReply,
		Check: func(prior, planned types.List, at path.Path) diag.Diagnostics {
			inState := toAPI(prior)
			diags := CheckCount(len(toAPI(planned)), limit, at)
			for i, address := range mapping.Elements[types.String](planned) {
				if _, unchanged := AddressesIgnoringCase.Find(inState, mapping.ToText(address)); !unchanged {
					noPrior := types.StringNull()
					diags.Append(entryRules.Check(noPrior, address, at.AtListIndex(i))...)
				}
			}
			return diags
		},
	}
}

// UserEntries compares and merges lists of members by ID, which r knows for some logins and external keys. A merged list has IDs where they are known.
func (r References) UserEntries() mapping.Entries[lineworks.UserEntry, jsonfield.Text] {
	id := func(e lineworks.UserEntry) jsonfield.Text { return r.Resolve(ToUser, e.UserID) }
	return mapping.Entries[lineworks.UserEntry, jsonfield.Text]{
		Key: id,
		MergeEntry: func(_, planned, _ lineworks.UserEntry) lineworks.UserEntry {
			return lineworks.UserEntry{UserID: id(planned)}
		},
	}
}

// UserListRules returns the rules of an unordered list of references to members.
func (r References) UserListRules() mapping.ValueRules[types.List, UserList] {
	entries := r.UserEntries()
	return mapping.ValueRules[types.List, UserList]{
		Unknown: types.ListUnknown(types.StringType),
		ToAPI: func(v types.List) UserList {
			return convertNonEmpty(v, func(t jsonfield.Text) lineworks.UserEntry { return lineworks.UserEntry{UserID: t} })
		},
		FromAPI: func(list UserList) types.List {
			return mapping.List(types.StringType, list, func(e lineworks.UserEntry) types.String { return mapping.FromText(e.UserID) })
		},
		Same: entries.Same, Merge: entries.Merge, NormalizeReply: entries.NormalizeReply,
	}
}

func UserReferences(lists ...jsonfield.Field[UserList]) []Reference {
	var all []Reference
	for _, list := range lists {
		for _, e := range list.Value {
			all = append(all, Reference{Target: ToUser, ID: e.UserID, ExternalKey: e.ExternalKey})
		}
	}
	return all
}

// ObjectList returns the rules of an unordered list of at most limit nested objects. S is an entry's model, and E its API type.
func ObjectList[S, E any, K comparable](attributes map[string]schema.Attribute, entries mapping.Entries[E, K], toAPI func(S) E, fromAPI func(E) S,
	checkEntry func(entry S, at path.Path) diag.Diagnostics, limit int,
) mapping.ValueRules[types.List, jsonfield.List[E]] {
	entryType := mapping.ObjectType(attributes)
	same := func(a, b types.Object) bool {
		return entries.Same(jsonfield.List[E]{toAPI(mapping.ObjectToStruct[S](a))}, jsonfield.List[E]{toAPI(mapping.ObjectToStruct[S](b))})
	}
	return mapping.ValueRules[types.List, jsonfield.List[E]]{
		Unknown: types.ListUnknown(entryType),
		PlanValue: func(config, prior types.List) types.List {
			planned, inState := config.Elements(), mapping.Elements[types.Object](prior)
			if config.IsNull() {
				return types.ListNull(entryType)
			}
			for i, entry := range mapping.Elements[types.Object](config)[:min(len(planned), len(inState))] {
				planned[i] = keepEquivalentPrior(attributes, entry, inState[i], same)
			}
			return types.ListValueMust(entryType, planned)
		},
		Same: entries.Same, Merge: entries.Merge, NormalizeReply: entries.NormalizeReply,
		ToAPI: func(v types.List) jsonfield.List[E] {
			var list jsonfield.List[E]
			for _, entry := range mapping.ListToStructs[S](v) {
				list = append(list, toAPI(entry))
			}
			return list
		},
		FromAPI: func(list jsonfield.List[E]) types.List {
			return mapping.List(entryType, list, func(entry E) types.Object { return mapping.StructToObject(entryType, fromAPI(entry)) })
		},
		Check: func(prior, planned types.List, at path.Path) diag.Diagnostics {
			diags, inState := CheckCount(len(planned.Elements()), limit, at), map[string]bool{}
			for _, entry := range prior.Elements() {
				inState[entry.String()] = true
			}
			for i, entry := range mapping.Elements[types.Object](planned) {
				if !entry.IsUnknown() && !inState[entry.String()] {
					diags.Append(checkEntry(mapping.ObjectToStruct[S](entry), at.AtListIndex(i))...)
				}
			}
			return diags
		},
	}
}

// keepEquivalentPrior plans an entry with the values of the prior entry at the same index, where they are equivalent.
// Otherwise a plan would show unchanged entries as going from a default to null, or from an ID to a login.
func keepEquivalentPrior(attributes map[string]schema.Attribute, config, prior types.Object, same func(a, b types.Object) bool) types.Object {
	if config.IsNull() || config.IsUnknown() || prior.IsNull() || config.Equal(prior) {
		return config
	}
	attributeTypes, planned := config.AttributeTypes(context.Background()), config.Attributes()
	unchanged := mapping.IsFullyKnown(config) && same(prior, config)
	for name, inState := range prior.Attributes() {
		// Terraform allows the prior value in place of null only for a computed attribute, and never allows null in place of a value.
		mayKeep := !inState.IsNull() && unchanged
		if planned[name].IsNull() {
			// Whether an omitted attribute keeps its prior value must not depend on the rest of the entry, which may be known only at apply time.
			omitted := prior.Attributes()
			omitted[name] = planned[name]
			mayKeep = attributes[name].IsComputed() && same(prior, types.ObjectValueMust(attributeTypes, omitted))
		}
		if mayKeep {
			planned[name] = inState
		}
	}
	return types.ObjectValueMust(attributeTypes, planned)
}

const maxMemberAliases = 10

// MemberAliases returns the rules of a member's aliases. keptAliases are former logins that the server made aliases.
// They stay out of state, and an update leaves them on the server.
func MemberAliases(keptAliases []jsonfield.Text) mapping.ValueRules[types.List, TextList] {
	rules := AddressList(LowerCaseAddress(LoginRule), maxMemberAliases)
	rules.NormalizeReply = func(inState, reply TextList) TextList {
		return slices.DeleteFunc(AddressesIgnoringCase.NormalizeReply(inState, reply), func(alias jsonfield.Text) bool {
			_, listed := AddressesIgnoringCase.Find(inState, alias)
			return !listed && slices.Contains(keptAliases, alias.Lower())
		})
	}
	return rules
}
