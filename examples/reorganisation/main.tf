# A company's org chart from three maps. Build it with -var-file=march.tfvars, and reorganise
# it with -var-file=april.tfvars. It needs an empty tenant: lineworks-tf sandbox --empty.

terraform {
  required_version = ">= 1.11"

  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

variable "teams" {
  type = map(object({ name = string, parent = optional(string) }))
}

variable "positions" {
  type = map(string)
}

variable "people" {
  type = map(object({
    last_name  = string
    first_name = string
    team       = string
    desk       = number
    position   = optional(string)
    is_manager = optional(bool, false)
    reports_to = optional(string)
  }))
}

# Through a local, an instance waits for the map of IDs and not for every other instance in turn.
locals {
  team_ids     = { for key, team in lineworks_org_unit.team : key => team.id }
  position_ids = { for key, position in lineworks_position.position : key => position.id }
  user_ids     = { for key, user in lineworks_user.person : key => user.id }
}

resource "lineworks_org_unit" "team" {
  for_each = var.teams

  name                 = each.value.name
  external_key         = each.key
  unmanaged_attributes = ["parent_id"]

  # A removed team is then deleted after its members have moved out, not before.
  lifecycle {
    create_before_destroy = true
  }
}

resource "lineworks_org_unit_parent" "team" {
  for_each = { for key, team in var.teams : key => team.parent if team.parent != null }

  org_unit_id = local.team_ids[each.key]
  parent_id   = local.team_ids[each.value]
}

resource "lineworks_position" "position" {
  for_each = var.positions

  name          = each.value
  external_key  = each.key
  display_order = 1

  lifecycle {
    create_before_destroy = true
  }
}

resource "lineworks_custom_property" "desk" {
  name         = "desk"
  display_name = "座席"
  type         = "INTEGER"
}

resource "lineworks_user" "person" {
  for_each = var.people

  email                = "${each.key}@example.com"
  private_email        = "${each.key}@example.net"
  name                 = { last_name = each.value.last_name, first_name = each.value.first_name }
  custom_properties    = { (lineworks_custom_property.desk.name) = each.value.desk }
  unmanaged_attributes = ["relations"]

  organizations = [{
    org_units = [{
      org_unit_id = local.team_ids[each.value.team]
      position_id = each.value.position == null ? null : local.position_ids[each.value.position]
      is_manager  = each.value.is_manager
    }]
  }]
}

resource "lineworks_user_relations" "person" {
  for_each = { for key, person in var.people : key => person.reports_to if person.reports_to != null }

  user_id   = local.user_ids[each.key]
  relations = [{ user_id = local.user_ids[each.value], name = "上長" }]
}

resource "lineworks_group" "managers" {
  name           = "管理職"
  external_key   = "managers"
  administrators = [for key, person in var.people : local.user_ids[key] if person.reports_to == null]
  members        = [for key, person in var.people : { id = local.user_ids[key] } if person.is_manager]
}
