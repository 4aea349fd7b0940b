package directory

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// model is lineworks_directory, which matches rows of staff with accounts. Fields lists the attributes that Users carries. Unmatched says what to do
// about accounts with no row, and ConfirmedMatches accepts matches whose first names differ. Review is the plan as `lineworks-tf chart` reads it.
type model struct {
	StaffFile              types.Object  `tfsdk:"staff_file"`
	TeamFile               types.Object  `tfsdk:"team_file"`
	Users                  types.Dynamic `tfsdk:"users"`
	Fields                 types.List    `tfsdk:"fields"`
	OrgUnits               types.Dynamic `tfsdk:"org_units"`
	DomainID               types.Int32   `tfsdk:"domain_id"`
	AsOf                   types.String  `tfsdk:"as_of"`
	DeleteLeaversAfterDays types.Int32   `tfsdk:"delete_leavers_after_days"`
	CreateMissing          types.List    `tfsdk:"create_missing"`
	RenamedTeams           types.Map     `tfsdk:"renamed_teams"`
	NewTeams               types.Object  `tfsdk:"new_teams"`
	ManagerPositions       types.List    `tfsdk:"manager_positions"`
	ManagerRelationName    types.String  `tfsdk:"manager_relation_name"`
	InitialPasswords       types.Map     `tfsdk:"initial_passwords"`
	ExternalKeyFrom        types.String  `tfsdk:"external_key_from"`
	Groups                 types.Map     `tfsdk:"groups"`
	Unmatched              types.String  `tfsdk:"unmatched"`
	IgnoreMembers          types.List    `tfsdk:"ignore_members"`
	ConfirmedMatches       types.List    `tfsdk:"confirmed_matches"`
	MaxMassChanges         types.Int32   `tfsdk:"max_mass_changes"`

	ID               types.String `tfsdk:"id"`
	Changes          types.List   `tfsdk:"changes"`
	Review           types.String `tfsdk:"review"`
	UserIDs          types.Map    `tfsdk:"user_ids"`
	OrgUnitIDs       types.Map    `tfsdk:"org_unit_ids"`
	GroupIDs         types.Map    `tfsdk:"group_ids"`
	UnmatchedMembers types.List   `tfsdk:"unmatched_members"`
}

type groupModel struct {
	Name           types.String `tfsdk:"name"`
	Administrators types.List   `tfsdk:"administrators"`
	Where          types.Map    `tfsdk:"where"`
	ExtraMembers   types.List   `tfsdk:"also"`
}

type newTeamsModel struct {
	UseMessage             types.Bool `tfsdk:"use_message"`
	UseNote                types.Bool `tfsdk:"use_note"`
	UseCalendar            types.Bool `tfsdk:"use_calendar"`
	UseTask                types.Bool `tfsdk:"use_task"`
	UseFolder              types.Bool `tfsdk:"use_folder"`
	UseServiceNotification types.Bool `tfsdk:"use_service_notification"`
}

var (
	externalKeySources = []string{"key", "employee_number", "email"}
	creatableSubjects  = map[string]reconcile.Subject{
		"teams": reconcile.SubjectTeam, "positions": reconcile.SubjectPosition, "levels": reconcile.SubjectLevel, "user_types": reconcile.SubjectUserType,
	}
)

func creatableNames() []string { return slices.Sorted(maps.Keys(creatableSubjects)) }

// toObject returns the model without its write-only attributes, which Terraform requires to be null in a plan and in state.
func (m model) toObject() types.Object {
	m.Users, m.OrgUnits, m.Fields, m.InitialPasswords = types.DynamicNull(), types.DynamicNull(), types.ListNull(types.StringType), types.MapNull(types.StringType)
	return mapping.StructToObject(objectType, m)
}

func (m *model) setDomain(domain int32) {
	m.DomainID, m.ID = types.Int32Value(domain), types.StringValue(fmt.Sprint(domain))
}

// validate checks the values that are known.
func (m model) validate() diag.Diagnostics {
	var diags diag.Diagnostics
	refuseIf := func(isWrong bool, name, detail string) {
		if isWrong {
			diags.Append(validate.Invalid(path.Root(name), detail)...)
		}
	}
	isSet := func(v attr.Value) bool {
		return !mapping.UnwrapDynamic(v).IsNull() && !mapping.UnwrapDynamic(v).IsUnknown()
	}
	isBelow := func(v types.Int32, least int32) bool { return isSet(v) && v.ValueInt32() < least }
	refuseIf(m.StaffFile.IsNull() && mapping.UnwrapDynamic(m.Users).IsNull(), "staff_file", `Set staff_file = { path = "staff.xlsx" }, or else users.`)
	refuseIf(isSet(m.StaffFile) && isSet(m.Users), "users", "Set either staff_file or users.")
	refuseIf(isSet(m.StaffFile) && isSet(m.Fields), "fields", `It goes with users. To leave a file's column out, map its header to "ignore" in staff_file.columns.`)
	refuseIf(isSet(m.TeamFile) && isSet(m.OrgUnits), "org_units", "Set either team_file or org_units.")
	refuseIf(isBelow(m.DomainID, 1), "domain_id", "It must be at least 1.")
	refuseIf(isBelow(m.DeleteLeaversAfterDays, 1), "delete_leavers_after_days", "It must be at least 1, so that a mistake in the input can be mended before it erases anyone's chats.")
	refuseIf(isBelow(m.MaxMassChanges, -1), "max_mass_changes", "It must be at least 0, or -1 for no limit.")

	check := func(v types.String, at path.Path, rules ...validate.Rule) {
		if isSet(v) {
			diags.Append(validate.Required(v, at)...)
			// Text skips a value that equals the prior one, its first argument. Passing null makes it always check.
			diags.Append(validate.Text(types.StringNull(), v, at, rules...)...)
		}
	}
	check(m.AsOf, path.Root("as_of"), attribute.DateRule)
	check(m.ManagerRelationName, path.Root("manager_relation_name"), attribute.MaxLength(50))
	check(m.ExternalKeyFrom, path.Root("external_key_from"), validate.OneOf(externalKeySources...))
	check(m.Unmatched, path.Root("unmatched"), validate.OneOf(reconcile.UnmatchedWarn, reconcile.UnmatchedFail, reconcile.UnmatchedIgnore))
	for i, name := range mapping.Elements[types.String](m.CreateMissing) {
		check(name, path.Root("create_missing").AtListIndex(i), validate.OneOf(creatableNames()...))
	}
	for from, to := range mapping.Values[types.String](m.RenamedTeams) {
		check(to, path.Root("renamed_teams").AtMapKey(from))
	}
	for key, object := range mapping.Values[types.Object](m.Groups) {
		group, at := mapping.ObjectToStruct[groupModel](object), path.Root("groups").AtMapKey(key)
		check(group.Name, at.AtName("name"), attribute.MaxLength(100))
		for condition := range group.Where.Elements() {
			diags.Append(validate.Value(condition, at.AtName("where"), validate.OneOf(reconcile.GroupConditions...))...)
		}
	}
	features := mapping.ObjectToStruct[newTeamsModel](m.NewTeams)
	refuseIf(!features.UseMessage.IsUnknown() && !features.UseMessage.ValueBool() &&
		slices.ContainsFunc([]types.Bool{features.UseNote, features.UseCalendar, features.UseTask, features.UseFolder}, types.Bool.ValueBool),
		"new_teams", "Notes, a calendar, tasks and a folder need use_message = true.")
	return diags
}

func (m model) settings() reconcile.Settings {
	s := reconcile.DefaultSettings()
	s.AsOf, s.DeleteLeaversAfterDays, s.ExternalKeyFrom = m.AsOf.ValueString(), int(m.DeleteLeaversAfterDays.ValueInt32()), m.ExternalKeyFrom.ValueString()
	s.RenamedTeams, s.ManagerPositions = mapping.StringMap(m.RenamedTeams), mapping.Strings(m.ManagerPositions)
	s.IgnoreMembers, s.ConfirmedMatches = mapping.Strings(m.IgnoreMembers), mapping.Strings(m.ConfirmedMatches)
	s.ManagerRelation, s.UnmatchedPolicy = cmp.Or(m.ManagerRelationName.ValueString(), s.ManagerRelation), cmp.Or(m.Unmatched.ValueString(), s.UnmatchedPolicy)
	if !m.MaxMassChanges.IsNull() {
		s.MaxMassChanges = int(m.MaxMassChanges.ValueInt32())
	}
	if !m.CreateMissing.IsNull() {
		s.CreateMissing = nil
	}
	for _, name := range mapping.Strings(m.CreateMissing) {
		s.CreateMissing = append(s.CreateMissing, creatableSubjects[name])
	}
	// A password that is not known until the apply counts as set.
	s.HasPassword = func(key string) bool { return true }
	if !m.InitialPasswords.IsUnknown() {
		passwords := mapping.Values[types.String](m.InitialPasswords)
		s.HasPassword = func(key string) bool { return passwords[key].IsUnknown() || passwords[key].ValueString() != "" }
	}
	s.Groups = map[string]reconcile.GroupRule{}
	for key, object := range mapping.Values[types.Object](m.Groups) {
		if !object.IsNull() {
			s.Groups[key] = mapping.ObjectToStruct[groupModel](object).rule()
		}
	}
	return s
}

func (g groupModel) rule() reconcile.GroupRule {
	rule := reconcile.GroupRule{Name: g.Name.ValueString(), Administrators: mapping.Strings(g.Administrators), ExtraMembers: mapping.Strings(g.ExtraMembers)}
	if !g.Where.IsNull() {
		rule.Where = map[string][]string{}
	}
	for condition, values := range mapping.Values[types.List](g.Where) {
		// A list that is null selects nobody, like an empty one. Taken for no condition, it would select everybody.
		rule.Where[condition] = mapping.Strings(values)
	}
	return rule
}

func (m model) newTeamFeatures() lineworks.Room {
	features := mapping.ObjectToStruct[newTeamsModel](m.NewTeams)
	flag := func(v types.Bool) jsonfield.Field[*bool] {
		return jsonfield.Field[*bool]{Value: v.ValueBoolPointer(), Present: !v.IsNull()}
	}
	return lineworks.Room{ // A Room is the settings of a team's chat room.
		UseMessage: flag(features.UseMessage), UseNote: flag(features.UseNote), UseCalendar: flag(features.UseCalendar),
		UseTask: flag(features.UseTask), UseFolder: flag(features.UseFolder), UseServiceNotification: flag(features.UseServiceNotification),
	}
}

// setResults sets the IDs and the unmatched logins. resolve is for placeholders, the made-up IDs of what the plan creates. A placeholder
// that resolve leaves as it is becomes unknown, and one that it turns into "" (the creation failed) becomes null.
func (m *model) setResults(result reconcile.Result, resolve func(reconcile.ID) reconcile.ID) {
	idMap := func(ids map[string]reconcile.ID) types.Map {
		values := make(map[string]attr.Value, len(ids))
		for key, id := range ids { // Terraform normalises every string to Unicode NFC, so the keys must be in that form too.
			if id = resolve(id); reconcile.IsPlaceholder(id) {
				values[string(jsonfield.Text(key).NFC())] = types.StringUnknown()
			} else {
				values[string(jsonfield.Text(key).NFC())] = mapping.FromText(id)
			}
		}
		return types.MapValueMust(types.StringType, values)
	}
	m.UserIDs, m.OrgUnitIDs, m.GroupIDs, m.UnmatchedMembers = idMap(result.UserIDs), idMap(result.TeamIDs), idMap(result.GroupIDs), stringList(result.UnmatchedLogins)
}

// stringList returns an empty list for none, so that a for expression over it works.
func stringList(texts []string) types.List {
	values := make([]attr.Value, len(texts))
	for i, text := range texts {
		values[i] = types.StringValue(text)
	}
	return types.ListValueMust(types.StringType, values)
}

// filterIDs returns the entries of a map of IDs for which exists is true. A null ID is passed as "".
func filterIDs(ids types.Map, exists func(reconcile.ID) bool) types.Map {
	values := ids.Elements()
	maps.DeleteFunc(values, func(_ string, value attr.Value) bool {
		id, _ := value.(types.String)
		return !exists(mapping.ToText(id))
	})
	return types.MapValueMust(types.StringType, values)
}
