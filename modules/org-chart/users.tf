locals {
  user_keys = { for key, _ in local.texts : key => key }

  external_keys = { for key, texts in local.texts : key => try(coalesce(
    texts.external_key,
    try({ key = key, employee_number = local.given_texts[key].employee_number, email = var.users[key].email }[var.external_key_from], null),
  ), null) if !try(contains(var.unmanaged_fields[key], "external_key"), false) }

  # The provider sends this wait only for a member who has yet to start.
  hired_at          = { for key, texts in local.texts : key => "${texts.hired_date}T00:00:00${var.activation_offset}" if var.activate_on_hired_date && texts.hired_date != null }
  activates_by_hire = { for key, time in local.hired_at : key => time if try(timecmp(time, plantimestamp()) > 0, false) }

  custom_values = { for key, names in local.custom_names : key => {
    # YAML turns a bare date into a time. The index stands for a conditional, which would make both values one type.
    for name, value in local.given_custom[key] : name => [
      value, try(trimsuffix(value, "T00:00:00Z"), [for date in value : trimsuffix(date, "T00:00:00Z")], value)
    ][contains(local.date_custom_names, name) ? 1 : 0] if contains(names, name) && value != null && value != ""
  } }

  unmanaged = { for key, owns in local.owns : key => concat(
    ["i18n_names", "searchable", "relations"],
    [for field in local.name_fields : "name.${field}" if !owns[field]],
    [for field in concat(local.plain_fields, local.date_fields, ["alias_emails", "messenger"]) : field if !owns[field] && !(field == "external_key" && try(local.external_keys[key], null) != null)],
    owns.activation_date || can(local.activates_by_hire[key]) ? [] : [var.activate_on_hired_date && owns.hired_date ? "activation_date.other_than_hired_date" : "activation_date"],
    owns.user_type ? [] : ["user_type_id"],
    length(local.custom_names[key]) == 0 ? ["custom_properties"] : [for name in setsubtract(local.defined_custom_names, local.custom_names[key]) : "custom_properties.${name}"],
    !owns.level && !owns.org_units ? ["organizations"] : compact([
      "organizations.other_domains", "organizations.org_units.visible", "organizations.org_units.use_team_feature",
      owns.level ? null : "organizations.level_id",
      owns.org_units ? null : "organizations.org_units",
      owns.position ? null : "organizations.org_units.position_id",
      owns.is_manager ? null : "organizations.org_units.is_manager",
    ]),
  ) }
}

resource "lineworks_user" "this" {
  for_each = local.user_keys

  email           = var.users[each.key].email
  name            = { for field in local.name_fields : field => local.texts[each.key][field] }
  external_key    = try(local.external_keys[each.key], null)
  employee_number = local.texts[each.key].employee_number
  nick_name       = local.texts[each.key].nick_name
  private_email   = local.texts[each.key].private_email
  telephone       = local.texts[each.key].telephone
  cell_phone      = local.texts[each.key].cell_phone
  location        = local.texts[each.key].location
  task            = local.texts[each.key].task
  birthday        = local.texts[each.key].birthday
  hired_date      = local.texts[each.key].hired_date
  locale          = local.texts[each.key].locale
  time_zone       = local.texts[each.key].time_zone
  activation_date = local.texts[each.key].activation_date != null ? local.texts[each.key].activation_date : try(local.activates_by_hire[each.key], null)
  alias_emails    = local.owns[each.key].alias_emails && length(local.aliases[each.key]) > 0 ? local.aliases[each.key] : null
  messenger       = local.owns[each.key].messenger ? try(local.messengers[each.key], null) : null
  user_type_id    = local.texts[each.key].user_type == null ? null : local.user_type_ids[local.texts[each.key].user_type]

  # Empty is written as null: after an import, Terraform would show {} or [] as a change.
  custom_properties = [null, local.custom_values[each.key]][length(local.custom_values[each.key]) == 0 ? 0 : 1]

  organizations = !local.owns[each.key].level && !local.owns[each.key].org_units ? null : [{
    level_id = local.texts[each.key].level == null ? null : local.level_ids[local.texts[each.key].level]
    org_units = length(local.posts[each.key]) == 0 ? null : [for post in local.posts[each.key] : {
      org_unit_id = local.team_ids[post.team]
      position_id = post.position == null ? null : local.position_ids[post.position]
      is_manager  = post.is_manager
    }]
  }]

  unmanaged_attributes = local.unmanaged[each.key]
  initial_password_wo  = try(var.initial_passwords[each.key], null)
  restore_deleted      = var.restore_deleted

  lifecycle {
    precondition {
      condition     = length(local.user_problems[each.key]) == 0
      error_message = "User \"${each.key}\": ${join("; ", local.user_problems[each.key])}."
    }
  }
}

locals {
  # Through a local, an instance waits for the map of IDs and not for every other instance in turn.
  user_ids       = { for key, user in lineworks_user.this : key => user.id }
  reporting_keys = { for key, owns in local.owns : key => key if owns.manager }
}

resource "lineworks_user_relations" "manager" {
  for_each = local.reporting_keys

  user_id       = local.user_ids[each.key]
  relation_name = var.manager_relation_name
  relations     = local.texts[each.key].manager == null ? null : [{ user_id = local.user_ids[local.texts[each.key].manager], name = var.manager_relation_name }]
}
