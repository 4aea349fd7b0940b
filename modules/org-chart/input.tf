# The input in one shape, with null for all that is empty or not owned.
#
# Large maps are indexed, with try() where a key may be missing. lookup() would walk the whole map at every call.

locals {
  name_fields = ["last_name", "first_name", "phonetic_last_name", "phonetic_first_name"]
  # These are attributes of lineworks_user under the same name.
  plain_fields = ["external_key", "employee_number", "nick_name", "private_email", "telephone", "cell_phone", "location", "task", "locale", "time_zone"]
  date_fields  = ["birthday", "hired_date"]
  text_fields  = concat(local.name_fields, local.plain_fields, local.date_fields, ["activation_date", "user_type", "level", "manager"])

  post_fields     = ["position", "is_manager"]
  user_attributes = concat(local.text_fields, ["email", "alias_emails", "messenger", "left_date", "org_units", "custom_properties"])
  known_fields    = sort(concat(local.user_attributes, local.post_fields))
}

locals {
  # A team may be written as its key alone.
  given_posts = { for key, user in var.users : key => [
    for post in flatten([try(user.org_units, null)]) : merge({ key = null, position = null, is_manager = null }, try({ key = tostring(post) }, post)) if post != null
  ] }
  given_custom = { for key, user in var.users : key => merge({}, try(user.custom_properties, null)) }

  all_fields = setunion(
    var.fields,
    [for field in local.post_fields : field if anytrue([for post in flatten(values(local.given_posts)) : post[field] != null])],
    [for name in flatten([for custom in local.given_custom : keys(custom)]) : "custom_properties.${name}" if contains(var.fields, "custom_properties")],
  )
  owns_all = { for field in setunion(local.known_fields, local.all_fields) : field => contains(local.all_fields, field) }
  owns = { for key, _ in var.users : key => merge(local.owns_all, {
    for field in try(var.unmanaged_fields[key], []) : field => false
  }) }
  custom_names = { for key, owns in local.owns : key => [
    for field in local.all_fields : trimprefix(field, "custom_properties.")
    if startswith(field, "custom_properties.") && owns[field] && owns.custom_properties == local.owns_all.custom_properties
  ] }

  given_texts = { for key, user in var.users : key => { for field in local.text_fields : field => tostring(lookup(user, field, null)) } }
  texts = { for key, given in local.given_texts : key => {
    # YAML turns a bare date into a time.
    for field, text in given : field => text == null || text == "" || !local.owns[key][field] ? null : contains(local.date_fields, field) ? trimsuffix(text, "T00:00:00Z") : text
  } }

  aliases    = { for key, user in var.users : key => [for alias in flatten([lookup(user, "alias_emails", null)]) : alias if alias != null && alias != ""] }
  messengers = { for key, user in var.users : key => user.messenger if try(length(user.messenger) > 0, user.messenger != null, false) }

  posts = { for key, posts in local.given_posts : key => [for post in posts : {
    team       = tostring(post.key)
    position   = local.owns[key].position && post.position != "" ? tostring(post.position) : null
    is_manager = local.owns[key].is_manager ? tobool(post.is_manager) : null
  } if local.owns[key].org_units] }

  # A team may be written as its name alone.
  given_teams = { for key, team in var.org_units : key => try({ name = tostring(team) }, team) }
  teams = { for key, team in local.given_teams : key => {
    name          = tostring(lookup(team, "name", null))
    parent        = lookup(team, "parent", null) == "" ? null : tostring(lookup(team, "parent", null))
    display_order = lookup(team, "display_order", null)
  } }

  labels = { for kind, given in { user_type = var.user_types, level = var.levels, position = var.positions } : kind => {
    for key, label in given : key => merge(
      { name = key, display_order = null, external_key = null, i18n_names = null },
      { user_type = { code = null }, level = { executive = null }, position = {} }[kind],
      try({ name = coalesce(tostring(label), key) }, label),
    )
  } }
}
