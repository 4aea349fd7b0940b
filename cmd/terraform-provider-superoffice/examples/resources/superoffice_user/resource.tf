variable "password" {
  type      = string
  ephemeral = true
}

data "superoffice_role" "seller" {
  name = "User level 2"
}

data "superoffice_user_group" "sales" {
  name = "Sales"
}

resource "superoffice_user" "berg" {
  name      = "IB"
  user_name = "ingrid.berg@example.com"
  person = {
    first_name = "Ingrid"
    last_name  = "Berg"
    email      = "ingrid.berg@example.com"
    contact_id = 1
  }

  role_id       = data.superoffice_role.seller.id
  user_group_id = data.superoffice_user_group.sales.id
  licenses      = ["ten-sales"]
  custom_fields = { x_desk = "4F-12" }

  password_wo         = var.password
  password_wo_version = 1
}
