package group

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/crud"
	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

type membershipModel struct {
	crud.CommonFields
	GroupID  types.String `tfsdk:"group_id"`
	MemberID types.String `tfsdk:"member_id"`
	Type     types.String `tfsdk:"type"`
}

// membership is the API value of a membershipModel. The API has no such object, so it is built from a group and a member.
type membership struct {
	Group, Member, Type                 attribute.TextField
	groupExternalKey, memberExternalKey jsonfield.Text
}

func newMembership(group lineworks.Identity, m lineworks.GroupMember) membership {
	return membership{Group: jsonfield.Set(group.ID), Member: jsonfield.Set(m.ID), Type: jsonfield.Set(m.Type),
		groupExternalKey: group.ExternalKey, memberExternalKey: m.ExternalKey}
}

func (m membership) id() jsonfield.Text {
	return m.Group.Value + "/" + m.Type.Value + "/" + m.Member.Value
}

func (m membership) member() lineworks.GroupMember {
	return lineworks.GroupMember{ID: m.Member.Value, Type: m.Type.Value, ExternalKey: m.memberExternalKey}
}

func (m membership) references() []attribute.Reference {
	return []attribute.Reference{{Target: attribute.ToGroup, ID: m.Group.Value, ExternalKey: m.groupExternalKey}, referenceTo(m.member())}
}

// parseMembership splits a resource ID. External keys cannot contain a slash, so that is unambiguous.
func parseMembership(id types.String) (membership, error) {
	parts := strings.Split(id.ValueString(), "/")
	if len(parts) != 3 || targetByMemberType[jsonfield.Text(parts[1])] == "" {
		return membership{}, fmt.Errorf("%s is not written as <group>/<type>/<member>, where the type is USER, ORGUNIT or GROUP", id)
	}
	return newMembership(lineworks.Identity{ID: jsonfield.Text(parts[0])}, lineworks.GroupMember{Type: jsonfield.Text(parts[1]), ID: jsonfield.Text(parts[2])}), nil
}

const (
	membershipNoun          = "membership"
	addMember, removeMember = true, false
)

var Memberships = &crud.Spec[membershipModel, membership]{
	TypeName: "lineworks_group_member", Noun: membershipNoun, CommonFields: (*membershipModel).Common, ID: membership.id, References: membership.references,
	Description: "One member of a group, leaving the others alone. If Terraform manages the group too, list `members` in its `unmanaged_attributes`. " +
		"A membership that exists already is taken over.",
	RequiresReplace: []string{"group_id", "member_id", "type"},
	Attributes: map[string]schema.Attribute{
		"id":        schema.StringAttribute{Computed: true, MarkdownDescription: "`<group ID>/<type>/<member ID>`."},
		"group_id":  schema.StringAttribute{Required: true, MarkdownDescription: "The group." + attribute.ReferenceFormsSentence},
		"member_id": schema.StringAttribute{Required: true, MarkdownDescription: "The member, team or group to put in it." + attribute.MemberReferenceFormsSentence},
		"type":      mapping.OptionalText(memberTypeDescription),
	},
	Table: membershipTable, Find: findMembership, Create: createMembership, Describe: describeMembership,
	Label: func(m membershipModel) string {
		if m.MemberID.IsNull() {
			return ""
		}
		return "of " + m.MemberID.ValueString() + " in group " + m.GroupID.ValueString()
	},
	Delete: func(ctx context.Context, t *tenant.Tenant, state membershipModel, _ crud.PrivateState) diag.Diagnostics {
		m, err := parseMembership(state.ID)
		if err == nil {
			err = t.Client.Groups().SetMember(ctx, m.Group.Value, m.member(), removeMember)
		}
		return crud.DiagsIfError("end membership "+state.ID.ValueString(), err)
	},
}

// describeMembership identifies a membership, a link between two objects, for the checks across resources.
func describeMembership(m membershipModel, _ crud.GuardInput) guard.Object {
	var idAsConfigured string
	if !m.GroupID.IsUnknown() && !m.MemberID.IsUnknown() && !m.Type.IsUnknown() {
		idAsConfigured = string(membershipTable(crud.PrivateState{}).ToAPI(m).id())
	}
	return crud.DescribeLink(membershipNoun, "takes the member out of the group", idAsConfigured, m.ID.ValueString())
}

// membershipTable binds each attribute to its API field. private.References has the IDs behind logins and external keys, and its Rules compare by ID.
func membershipTable(private crud.PrivateState) mapping.Table[membershipModel, membership] {
	type model = membershipModel
	// member_id is compared as a member, a team and a group alike. A change of type replaces the resource anyway.
	memberIDRules := mapping.Text()
	memberIDRules.Same = func(a, b jsonfield.Text) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(targetByMemberType)), func(target attribute.Target) bool { return private.References.Rules(target).Same(a, b) })
	}
	return mapping.Table[model, membership]{
		mapping.Bind("group_id", mapping.Required(private.References.Rules(attribute.ToGroup)), func(m *model, a *membership) (*types.String, *attribute.TextField) { return &m.GroupID, &a.Group }),
		mapping.Bind("member_id", mapping.Required(memberIDRules), func(m *model, a *membership) (*types.String, *attribute.TextField) { return &m.MemberID, &a.Member }),
		mapping.Bind("type", memberTypeRules, func(m *model, a *membership) (*types.String, *attribute.TextField) { return &m.Type, &a.Type }),
	}
}

// findMembership searches the group's members, since the API cannot read one membership.
// The list that comes with a group may be truncated, so a miss is checked against the full list.
func findMembership(ctx context.Context, t tenant.View, state membershipModel) (membership, bool, error) {
	sought, err := parseMembership(state.ID)
	if err != nil {
		return sought, false, err
	}
	group, found, err := t.Group(ctx, sought.Group.Value)
	if !found {
		return sought, false, err
	}
	refs, err := t.Resolve(ctx, attribute.References{}, []attribute.Reference{referenceTo(sought.member())})
	member, found := memberEntryRules(refs).Find(group.Members.Value, sought.member())
	if !found && err == nil {
		group.Members.Value, err = t.GroupMembers(ctx, group.ID)
		member, found = memberEntryRules(refs).Find(group.Members.Value, sought.member())
	}
	return newMembership(group.Identity(), member), found, err
}

func createMembership(ctx context.Context, w *crud.Write[membershipModel, membership]) bool {
	if !w.ResolveReferences(ctx, w.Planned.references()) {
		return false
	}
	// Key returns the member with their login or external key resolved to an ID.
	group, member := w.References.Resolve(attribute.ToGroup, w.Planned.Group.Value), memberEntryRules(w.References).Key(w.Planned.member())
	// No reply describes a membership, so record one built from the IDs. That gives the resource its ID.
	w.RecordRead(newMembership(lineworks.Identity{ID: group}, member))
	// Keep a destroy of another resource for the same membership, in this apply, from removing it.
	w.ClaimLink(ctx, w.ID())
	return w.OKOrReport("create", w.Client.Groups().SetMember(ctx, group, member, addMember))
}
