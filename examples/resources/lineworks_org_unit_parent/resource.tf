locals {
  offices = {
    kyushu = { name = "九州支社", parent = null }
    hakata = { name = "博多営業所", parent = "kyushu" }
  }
  office_ids = { for key, office in lineworks_org_unit.office : key => office.id }
}

resource "lineworks_org_unit" "office" {
  for_each = local.offices

  name                 = each.value.name
  external_key         = each.key
  unmanaged_attributes = ["parent_id"] # Or the two resources undo each other.
}

resource "lineworks_org_unit_parent" "office" {
  for_each = { for key, office in local.offices : key => office.parent if office.parent != null }

  org_unit_id = local.office_ids[each.key]
  parent_id   = local.office_ids[each.value]
}
