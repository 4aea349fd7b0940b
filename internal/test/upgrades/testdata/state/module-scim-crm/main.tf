terraform {
  required_providers {
    lineworks   = { source = "terraform.local/community/lineworks" }
    superoffice = { source = "terraform.local/community/superoffice" }
  }
}

module "directory" {
  source    = "./org-chart"
  fields    = ["email", "last_name", "private_email", "org_units", "position", "level", "user_type", "manager"]
  org_units = { head = { name = "本社" }, plant = { name = "工場", parent = "head" } }
  users = {
    E1 = { email = "ren.oda@example.com", private_email = "oda@example.net", last_name = "小田", level = "理事", org_units = [{ key = "head", position = "所長" }] }
    E2 = { email = "yui.mori@example.com", private_email = "mori@example.net", last_name = "森", user_type = "契約", manager = "E1", org_units = ["plant"] }
  }
  user_types = { "契約" = { code = "contract" } }
  levels     = { "理事" = { executive = true } }
  positions  = { "所長" = {} }
}

resource "lineworks_scim_user" "ueda" {
  user_name          = "Nao.Ueda@example.com"
  name               = { family_name = "上田", given_name = "奈央" }
  external_id        = "idp-1"
  external_key       = "S1"
  nick_name          = "nao"
  preferred_language = "ja-JP"
  timezone           = "Asia/Tokyo"
  alias_emails       = ["n.ueda@example.com"]
  private_email      = "nao@example.net"
  work_phone         = "03-0000-0001"
  mobile_phone       = "090-0000-0001"
  messenger_id       = "nao"
}

resource "superoffice_user" "berg" {
  name          = "IB"
  user_name     = "ingrid.berg@example.com"
  person        = { first_name = "Ingrid", last_name = "Berg", email = "ingrid.berg@example.com", contact_id = 1 }
  role_id       = 2
  user_group_id = 2
  licenses      = ["ten-sales"]
  custom_fields = { x_desk = "4F-12" }
  on_destroy    = "delete"
}
