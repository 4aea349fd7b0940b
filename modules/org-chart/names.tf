# What each name in the input stands for. What the module manages comes first, by key and then by name.
# The tenant is asked only about the rest: a listing fails where its feature is switched off.

locals {
  mentioned = {
    team      = compact(concat([for post in flatten(values(local.posts)) : post.team], [for team in local.teams : team.parent]))
    position  = compact([for post in flatten(values(local.posts)) : post.position])
    level     = compact([for texts in local.texts : texts.level])
    user_type = compact([for texts in local.texts : texts.user_type])
  }
  managed = merge(local.labels, { team = local.teams })

  asks_tenant = { for kind, names in local.mentioned : kind => anytrue(concat(
    [length(setsubtract(names, concat(keys(local.managed[kind]), [for object in local.managed[kind] : object.name]))) > 0],
    [for label in try(local.labels[kind], {}) : label.display_order == null],
  )) }
}

data "lineworks_org_units" "tenant" {
  count = local.asks_tenant.team ? 1 : 0
}

data "lineworks_user_types" "tenant" {
  count = local.asks_tenant.user_type ? 1 : 0
}

data "lineworks_levels" "tenant" {
  count = local.asks_tenant.level ? 1 : 0
}

data "lineworks_positions" "tenant" {
  count = local.asks_tenant.position ? 1 : 0
}

data "lineworks_custom_properties" "tenant" {
  count = anytrue([for field in local.all_fields : startswith(field, "custom_properties.")]) ? 1 : 0
}

locals {
  in_tenant = {
    team      = flatten(data.lineworks_org_units.tenant[*].org_units)
    user_type = flatten(data.lineworks_user_types.tenant[*].user_types)
    level     = flatten(data.lineworks_levels.tenant[*].levels)
    position  = flatten(data.lineworks_positions.tenant[*].positions)
  }
  defined_custom_names = [for definition in flatten(data.lineworks_custom_properties.tenant[*].custom_properties) : definition.name]
  date_custom_names    = [for definition in flatten(data.lineworks_custom_properties.tenant[*].custom_properties) : definition.name if definition.type == "DATE"]

  tenant_by_name = { for kind, objects in local.in_tenant : kind => { for object in objects : object.name => { id = object.id, key = null }... } }
  tenant_by_key = { for kind, objects in local.in_tenant : kind => {
    for object in objects : object.external_key => { id = object.id, key = null }... if object.external_key != null
  } }

  # Each candidate is the key of something managed, or the ID of something in the tenant.
  candidates = { for kind, objects in local.managed : kind => merge(
    # A team is usually named by its key, and the others by name.
    [local.tenant_by_name[kind], local.tenant_by_key[kind]][kind == "team" ? 0 : 1],
    [local.tenant_by_name[kind], local.tenant_by_key[kind]][kind == "team" ? 1 : 0],
    { for key, object in objects : object.name => { id = null, key = key }... if object.name != null },
    { for key, _ in objects : key => [{ id = null, key = key }] },
  ) }

  # Each kind has a local of its own, so that a team's link does not wait for the levels.
  # A team goes by its external key where it has one: unlike a new team's ID, the plan can show that.
  team_references = { for key, team in lineworks_org_unit.this : key => team.external_key == null ? team.id : "externalKey:${team.external_key}" }
  team_ids        = { for name, found in local.candidates.team : name => found[0].key == null ? found[0].id : local.team_references[found[0].key] }
  user_type_ids   = { for name, found in local.candidates.user_type : name => found[0].key == null ? found[0].id : lineworks_user_type.this[found[0].key].id }
  level_ids       = { for name, found in local.candidates.level : name => found[0].key == null ? found[0].id : lineworks_level.this[found[0].key].id }
  position_ids    = { for name, found in local.candidates.position : name => found[0].key == null ? found[0].id : lineworks_position.this[found[0].key].id }
}
