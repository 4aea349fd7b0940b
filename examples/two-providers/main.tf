# One staff file opens each joiner's chat account and, for those who work with customers, their
# CRM account. A leaving date deletes the first and retires the second.
# `lineworks-tf sandbox` stands in for both products.

terraform {
  required_version = ">= 1.11"

  required_providers {
    lineworks   = { source = "terraform.local/community/lineworks" }
    superoffice = { source = "terraform.local/community/superoffice" }
  }
}

data "lineworks_user_file" "staff" {
  path = "${path.module}/staff.csv"
}

locals {
  staff = data.lineworks_user_file.staff.users

  # The user plan for each task that needs the CRM. A task is also the name of a user group.
  plans = { Sales = "ten-sales", Support = "ten-service" }
}

resource "lineworks_user" "staff" {
  for_each = { for key, _ in local.staff : key => key }

  employee_number = each.key
  email           = local.staff[each.key].email
  private_email   = local.staff[each.key].private_email
  name            = { last_name = local.staff[each.key].last_name, first_name = local.staff[each.key].first_name }
  telephone       = local.staff[each.key].telephone
  task            = local.staff[each.key].task
}

data "superoffice_role" "staff" {
  name = "User level 2"
}

data "superoffice_user_group" "by_task" {
  for_each = local.plans

  name = each.key
}

resource "superoffice_user" "staff" {
  for_each = { for key, user in local.staff : key => user.task if can(local.plans[user.task]) }

  name      = "E${each.key}"
  user_name = local.staff[each.key].email
  person = {
    first_name   = local.staff[each.key].first_name
    last_name    = local.staff[each.key].last_name
    email        = local.staff[each.key].email
    direct_phone = local.staff[each.key].telephone
    contact_id   = 1 # your own company
  }

  role_id       = data.superoffice_role.staff.id
  user_group_id = data.superoffice_user_group.by_task[each.value].id
  licenses      = [local.plans[each.value]]
}
