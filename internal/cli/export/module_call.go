package export

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// moduleCall builds directory.tf: the data sources that read the CSV files, and the call to the org-chart module that they feed.
type moduleCall struct {
	*exportJob
	// These hold HCL source. locals go into directory.tf, and importLocals, which map the files' keys to IDs, into imports.tf.
	dataBlocks, locals, importLocals []string
	inputs                           []argument
}

func (c *moduleCall) addInput(name, source string) {
	c.inputs = append(c.inputs, argument{name, expression{source: source}})
}

const noComment = ""

func (c *moduleCall) addLocal(comment, name string, value expression) {
	c.locals = append(c.locals, comment+argumentLines([]argument{{name, value}}))
}

func (c *moduleCall) addImportIDs(name string, keys keysByID) {
	c.importLocals = append(c.importLocals, argumentLines([]argument{{name, keys.idsByKeyExpression()}}))
}

// importEach adds an import block for the keys in the local value idsLocal that meet condition. That leaves out a key which the user has
// since removed, as Terraform refuses an import without a resource. count is how many objects the block imports, for the summary.
func (c *moduleCall) importEach(resource, idsLocal, condition, id string, count int) {
	c.importBlocks = append(c.importBlocks, fmt.Sprintf(`import {
		for_each = { for key, id in local.%s : key => id if %s }
		to = module.directory.%s[each.key]
		id = %s
	}`, idsLocal, condition, resource, id))
	c.result.Imports += count
}

// passStaff passes the members to the module. relationName is that of the relation that links a member to their manager.
func (c *moduleCall) passStaff(s *staffSheet, keys keysByID, relationName jsonfield.Text) {
	const staff = "data.lineworks_user_file.staff"
	c.dataBlocks = append(c.dataBlocks, `data "lineworks_user_file" "staff" {`+"\npath = \"${path.module}/"+staffFile+"\"\n}")
	c.addInput("users", staff+".users")
	c.addInput("fields", staff+".fields")
	// In a column that the user adds later, an empty cell is unmanaged too, so that it erases nothing.
	c.addInput("unmanaged_fields", "{\nfor key, user in "+staff+".users :\n"+
		"key => concat(try(local.unmanaged_fields[key], []), [for field in local.added_fields : field if try(length(user[field]), 0) == 0])\n}")
	c.addLocal("# By a member's key, the fields that stay as the tenant has them, whatever the cell holds.\n", "unmanaged_fields", s.unmanagedFields())
	c.addLocal("# The fields that the export left without a column. If you add one, an empty cell keeps what the member has.\n",
		"fields_not_exported", s.fieldsNotExported())
	c.addLocal(noComment, "added_fields", expression{source: "setintersection(local.fields_not_exported, " + staff + ".fields)"})
	c.addImportIDs("exported_users", keys)
	c.importEach("lineworks_user.this", "exported_users", "can("+staff+".users[key])", "each.value", len(s.rows))
	if !slices.Contains(s.columns, fieldManager) {
		return
	}
	c.addInput("manager_relation_name", "local.manager_relation_name")
	c.addLocal(noComment, "manager_relation_name", quote(relationName))
	withManagedManager := slices.DeleteFunc(slices.Clone(s.rows), func(r *staffRow) bool { return slices.Contains(r.unmanaged, fieldManager) })
	c.importEach("lineworks_user_relations.manager", "exported_users",
		"can("+staff+".users[key]) && contains("+staff+`.fields, "manager") && !contains(try(local.unmanaged_fields[key], []), "manager")`,
		`"${each.value}/${local.manager_relation_name}"`, len(withManagedManager))
}

// passTeams passes the teams to the module. For a team whose name a CSV cell cannot hold exactly, s.exactNames maps the cell's text to the real name.
func (c *moduleCall) passTeams(s teamSheet, keys keysByID) {
	const teams = "data.lineworks_org_unit_file.teams.org_units"
	if len(keys) == 0 {
		return
	}
	c.dataBlocks = append(c.dataBlocks, `data "lineworks_org_unit_file" "teams" {`+"\npath = \"${path.module}/"+teamFile+"\"\n}")
	if len(s.exactNames) == 0 {
		c.addInput("org_units", teams)
	} else {
		c.addLocal("# By a team's key, the name that its cell stands for until the cell is changed.\n", "exact_team_names", multilineObjectOf(s.exactNames))
		c.addInput("org_units", "{\nfor key, team in "+teams+" :\nkey => merge(team, { name = try(local.exact_team_names[key][team.name], team.name) })\n}")
	}
	c.addImportIDs("exported_teams", keys)
	c.importEach("lineworks_org_unit.this", "exported_teams", "can("+teams+"[key])", "each.value", len(keys))
	// hasTree says that the file has parents or display orders as exported, and teams_are_placed that it still has some at plan time.
	if s.hasTree {
		c.importLocals = append(c.importLocals, "teams_are_placed = anytrue([for team in "+teams+" : team.parent != null || team.display_order != null])\n")
		c.importEach("lineworks_org_unit_parent.this", "exported_teams", "can("+teams+"[key]) && local.teams_are_placed", "each.value", len(keys))
	}
}

// passLabels passes the user types, the levels or the positions to the module, each as an object of its resource's top-level arguments.
func (c *moduleCall) passLabels(file *resourceFile, keys keysByID) {
	if len(keys) == 0 {
		return
	}
	var entries []argument
	for _, block := range file.resourceBlocks {
		values := block.config.Attributes()
		delete(values, "domain_id")
		entries = append(entries, argument{keys[block.id], objectOf(valueRenderer{}.arguments(noParentAttribute, values))})
	}
	plural := file.noun + "s"
	c.addLocal(noComment, plural, multilineObjectOf(entries))
	c.addInput(plural, "local."+plural)
	c.addImportIDs("exported_"+plural, keys)
	c.importEach("lineworks_"+file.noun+".this", "exported_"+plural, "can(local."+plural+"[key])", "each.value", len(keys))
}

func (c *moduleCall) addFiles() {
	locals := func(entries []string) string { return "locals {\n" + strings.Join(entries, "\n") + "}" }
	module := fmt.Sprintf("module \"directory\" {\nsource = %q\n\n%s}", "./"+orgChartModuleDir, blockBody(c.inputs))
	c.addTerraformFile("directory.tf", append(c.dataBlocks, module, locals(c.locals))...)
	c.importBlocks = append(c.importBlocks, locals(c.importLocals))
}
