terraform {
  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

variable "login" {
  type = string
}

resource "lineworks_user" "intern" {
  email         = "${var.login}@example.com"
  private_email = "${var.login}@example.net"
  name          = { last_name = var.login }
  organizations = [{ org_units = [{ org_unit_id = "externalKey:dev" }] }]
  on_destroy    = "force_delete"
}

data "lineworks_user" "intern" {
  id = lineworks_user.intern.id
}
