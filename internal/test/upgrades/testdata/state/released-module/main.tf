# The state was written by the provider and the module of commit 0719a32, the last release without lineworks_directory.

terraform {
  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

locals {
  fields = [
    "email", "last_name", "first_name", "employee_number", "private_email", "alias_emails", "cell_phone", "hired_date",
    "org_units", "position", "is_manager", "level", "user_type", "manager", "custom_properties",
  ]
  org_units = {
    head  = { name = "本社", display_order = 1 }
    plant = { name = "工場", parent = "head", display_order = 1 }
    lab   = { name = "研究所", parent = "head", display_order = 2 }
  }
  users = {
    E1 = {
      email        = "ren.oda@example.com", private_email = "oda@example.net", last_name = "小田", first_name = "蓮", employee_number = "0001"
      alias_emails = ["president@example.com"], level = "理事", hired_date = "2010-04-01"
      org_units    = [{ key = "head", position = "所長", is_manager = true }, { key = "lab" }]
    }
    E2 = {
      email     = "yui.mori@example.com", private_email = "mori@example.net", last_name = "森", first_name = "結衣", cell_phone = "090-0000-0002"
      user_type = "契約", manager = "E1", org_units = ["plant"], custom_properties = { hobby = "登山", desk = 12 }
    }
    E3 = {
      email   = "nao.ueda@example.com", private_email = "ueda@example.net", last_name = "上田", first_name = "奈央", hired_date = "2090-04-01"
      manager = "E2", org_units = ["lab", "開発部"]
    }
  }
}

module "directory" {
  source     = "./org-chart"
  fields     = local.fields
  org_units  = local.org_units
  users      = local.users
  user_types = { "契約" = { code = "contract" } }
  levels     = { "理事" = { executive = true } }
  positions  = { "所長" = {} }
}
