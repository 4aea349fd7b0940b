locals {
  # for_each is evaluated again for each instance, which is quickest over a map of strings.
  team_keys = { for key, _ in local.teams : key => key }
  # Input without a single parent or order does not carry the tree, which then stays as it is.
  places_teams = anytrue([for team in local.teams : team.parent != null || team.display_order != null])
  placed_keys  = { for key, _ in local.teams : key => key if local.places_teams }
}

resource "lineworks_org_unit" "this" {
  for_each = local.team_keys

  name         = local.teams[each.key].name
  external_key = can(regex("^[^%\\\\#/?]{1,100}$", each.key)) ? each.key : null

  unmanaged_attributes = [
    "alias_emails", "can_receive_external_mail", "description", "display_order", "i18n_names", "parent_id", "visible",
    "members_allowed_to_use_org_unit_email_as_recipient", "members_allowed_to_use_org_unit_email_as_sender",
  ]

  lifecycle {
    # A removed team is then deleted after its members have moved out, not before.
    create_before_destroy = true
    # The key marks a new team, so that it is never created twice. An imported one keeps what it has.
    ignore_changes = [external_key]

    precondition {
      condition     = length(local.team_problems[each.key]) == 0
      error_message = "Team \"${each.key}\": ${join("; ", local.team_problems[each.key])}."
    }
  }
}

resource "lineworks_org_unit_parent" "this" {
  for_each = local.placed_keys

  org_unit_id   = local.team_references[each.key]
  parent_id     = local.teams[each.key].parent == null ? null : local.team_ids[local.teams[each.key].parent]
  display_order = local.teams[each.key].display_order
}
