terraform {
  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

provider "lineworks" {}

variable "login" {
  type = string
}

variable "password" {
  type      = string
  sensitive = true
  ephemeral = true
}

resource "lineworks_user" "trial" {
  email               = var.login
  external_key        = "terraform-trial"
  name                = { last_name = "試用", first_name = "太郎" }
  initial_password_wo = var.password
  on_destroy          = "force_delete"
}
