# What fails the plan, by the key of the row that it concerns.

locals {
  nouns = { team = "team", user_type = "user type", level = "level", position = "position" }

  name_problems = { for kind, names in local.mentioned : kind => {
    for name in toset(names) : name => (
      can(local.candidates[kind][name])
      ? "the ${local.nouns[kind]} \"${name}\" is ambiguous. Write one of the keys or external keys of: ${join(", ", [for found in local.candidates[kind][name] : coalesce(found.key, found.id)])}"
      : "there is no ${local.nouns[kind]} \"${name}\", in the module's input or in the tenant"
    ) if try(length(local.candidates[kind][name]), 0) != 1
  } }

  links = {
    parents  = { for key, team in local.teams : key => local.candidates.team[team.parent][0].key if try(local.candidates.team[team.parent][0].key, null) != null }
    managers = { for key, texts in local.texts : key => texts.manager if texts.manager != null }
  }
  # A loop is reported once, at its first key.
  loop_problems = { for kind, links in local.links : kind => {
    for loop in provider::lineworks::loops(links) : loop[0] => "the ${kind} form a loop: ${join(" -> ", concat(loop, [loop[0]]))}"
  } }

  team_problems = { for key, team in local.teams : key => compact(concat([
    for name, _ in local.given_teams[key] : "a team has name, parent and display_order, and not ${name}" if !contains(keys(team), name)
    ], [
    team.name == null ? "it has no name" : null,
    try(local.name_problems.team[team.parent], null),
    try(local.loop_problems.parents[key], null),
  ])) }

  user_problems = { for key, texts in local.texts : key => compact(concat(
    [for name, _ in var.users[key] : "${name} is not an attribute of a user" if !contains(local.user_attributes, name)],
    # YAML reads a bare No, such as the Korean family name, as false.
    [for name, value in var.users[key] : "${name} is ${value}, and not text. In YAML, put it in quotes" if(value == true || value == false) && contains(local.text_fields, name)],
    [for post in local.given_posts[key] : "an entry of org_units has only key, position and is_manager" if length(post) != 3],
    [for post in local.posts[key] : post.team == null ? "an entry of org_units has no key" : try(local.name_problems.team[post.team], null)],
    [for post in local.posts[key] : try(local.name_problems.position[post.position], null)],
    [
      try(var.users[key].email, null) == null ? "it has no email" : null,
      try(local.name_problems.user_type[texts.user_type], null),
      try(local.name_problems.level[texts.level], null),
      texts.manager == null ? null : can(local.user_keys[texts.manager]) ? null : "the manager \"${texts.manager}\" is not a key of users",
      try(local.loop_problems.managers[key], null),
    ],
  )) }

  label_attributes = { for kind, own in { user_type = ["code"], level = ["executive"], position = [] } : kind => concat(["name", "display_order", "external_key", "i18n_names"], own) }
}
