package export

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// moduleCall builds directory.tf: the data sources that read the CSV files, and the call to the org-chart module that they feed.
type moduleCall struct {
	*job
	// These are HCL: data blocks, the locals of directory.tf, and the locals of imports.tf, which map the files' keys to IDs.
	sources, locals, ids []string
	inputs               []argument
}

func (c *moduleCall) input(name, source string) {
	c.inputs = append(c.inputs, argument{name, expression{source: source}})
}

func (c *moduleCall) local(comment, name string, value expression) {
	c.locals = append(c.locals, comment+lines([]argument{{name, value}}))
}

func (c *moduleCall) knownIDs(name string, key keys) {
	c.ids = append(c.ids, lines([]argument{{name, key.ids()}}))
}

// importEach adds an import block for the keys in the local ids that meet condition: Terraform refuses an import without a resource.
// count is how many objects the block imports, for the summary.
func (c *moduleCall) importEach(resource, ids, condition, id string, count int) {
	c.imports = append(c.imports, fmt.Sprintf(`import {
		for_each = { for key, id in local.%s : key => id if %s }
		to = module.directory.%s[each.key]
		id = %s
	}`, ids, condition, resource, id))
	c.result.Imports += count
}

// passStaff passes the members to the module. relationName is that of the relation that links a member to their manager.
func (c *moduleCall) passStaff(s *staffSheet, key keys, relationName jsonfield.Text) {
	const staff = "data.lineworks_user_file.staff"
	c.sources = append(c.sources, `data "lineworks_user_file" "staff" {`+"\npath = \"${path.module}/"+staffFile+"\"\n}")
	c.input("users", staff+".users")
	c.input("fields", staff+".fields")
	// In a column that the user adds later, an empty cell is unmanaged too, so that it erases nothing.
	c.input("unmanaged_fields", "{\nfor key, user in "+staff+".users :\n"+
		"key => concat(try(local.unmanaged_fields[key], []), [for field in local.added_fields : field if try(length(user[field]), 0) == 0])\n}")
	c.local("# By a member's key, the fields that stay as the tenant has them, whatever the cell holds.\n", "unmanaged_fields", s.unmanagedFields())
	c.local("# The fields that the export left without a column. If you add one, an empty cell keeps what the member has.\n", "fields_not_exported", s.fieldsNotExported())
	c.local("", "added_fields", expression{source: "setintersection(local.fields_not_exported, " + staff + ".fields)"})
	c.knownIDs("exported_users", key)
	c.importEach("lineworks_user.this", "exported_users", "can("+staff+".users[key])", "each.value", len(s.rows))
	if !slices.Contains(s.columns, fieldManager) {
		return
	}
	c.input("manager_relation_name", "local.manager_relation_name")
	c.local("", "manager_relation_name", quote(relationName))
	owned := slices.DeleteFunc(slices.Clone(s.rows), func(r *row) bool { return slices.Contains(r.unmanaged, fieldManager) })
	c.importEach("lineworks_user_relations.manager", "exported_users",
		"can("+staff+".users[key]) && contains("+staff+`.fields, "manager") && !contains(try(local.unmanaged_fields[key], []), "manager")`,
		`"${each.value}/${local.manager_relation_name}"`, len(owned))
}

func (c *moduleCall) passTeams(s teamSheet, key keys) {
	const teams = "data.lineworks_org_unit_file.teams.org_units"
	if len(key) == 0 {
		return
	}
	c.sources = append(c.sources, `data "lineworks_org_unit_file" "teams" {`+"\npath = \"${path.module}/"+teamFile+"\"\n}")
	if len(s.exactNames) == 0 {
		c.input("org_units", teams)
	} else {
		c.local("# By a team's key, the name that its cell stands for until the cell is changed.\n", "exact_team_names", tableOf(s.exactNames))
		c.input("org_units", "{\nfor key, team in "+teams+" :\nkey => merge(team, { name = try(local.exact_team_names[key][team.name], team.name) })\n}")
	}
	c.knownIDs("exported_teams", key)
	c.importEach("lineworks_org_unit.this", "exported_teams", "can("+teams+"[key])", "each.value", len(key))
	// hasTree is about the file as exported, and teams_are_placed about the file at plan time.
	if s.hasTree {
		c.ids = append(c.ids, "teams_are_placed = anytrue([for team in "+teams+" : team.parent != null || team.display_order != null])\n")
		c.importEach("lineworks_org_unit_parent.this", "exported_teams", "can("+teams+"[key]) && local.teams_are_placed", "each.value", len(key))
	}
}

// passLabels passes the user types, the levels or the positions to the module.
func (c *moduleCall) passLabels(s *section, key keys) {
	if len(key) == 0 {
		return
	}
	var entries []argument
	for _, d := range s.declared {
		values := d.config.Attributes()
		delete(values, "domain_id")
		entries = append(entries, argument{key[d.object.id], objectOf(renderer{}.arguments("", values))})
	}
	plural := s.noun + "s"
	c.local("", plural, tableOf(entries))
	c.input(plural, "local."+plural)
	c.knownIDs("exported_"+plural, key)
	c.importEach("lineworks_"+s.noun+".this", "exported_"+plural, "can(local."+plural+"[key])", "each.value", len(key))
}

func (c *moduleCall) finish() {
	locals := func(entries []string) string { return "locals {\n" + strings.Join(entries, "\n") + "}" }
	module := fmt.Sprintf("module \"directory\" {\nsource = %q\n\n%s}", "./"+moduleDir, blockBody(c.inputs))
	c.addTerraform("directory.tf", append(c.sources, module, locals(c.locals))...)
	c.imports = append(c.imports, locals(c.ids))
}
