locals {
  staff = {
    "rie.noda" = { last_name = "野田", reports_to = null }
    "jun.abe"  = { last_name = "阿部", reports_to = "rie.noda" }
  }
  staff_ids = { for key, user in lineworks_user.staff : key => user.id }
}

resource "lineworks_user" "staff" {
  for_each = local.staff

  email                = "${each.key}@example.com"
  private_email        = "${each.key}@example.net"
  name                 = { last_name = each.value.last_name }
  unmanaged_attributes = ["relations"] # Or the two resources undo each other.
}

resource "lineworks_user_relations" "staff" {
  for_each = { for key, person in local.staff : key => person.reports_to if person.reports_to != null }

  user_id   = local.staff_ids[each.key]
  relations = [{ user_id = local.staff_ids[each.value], name = "Manager" }]
}
