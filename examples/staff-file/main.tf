# A directory from HR's own files, which Excel saved in CP932. Build it with -var month=march,
# and reorganise it with -var month=april. It needs an empty tenant: lineworks-tf sandbox --empty.

terraform {
  required_version = ">= 1.11"

  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

variable "month" {
  description = "The folder that holds the files. A real configuration has one set of them, and git has the history."
  type        = string
}

data "lineworks_user_file" "staff" {
  path    = "${path.module}/${var.month}/staff.csv"
  columns = { "内線" = "telephone", "給与区分" = "ignore" }
}

data "lineworks_org_unit_file" "teams" {
  path = "${path.module}/${var.month}/teams.csv"
}

module "directory" {
  source    = "../../modules/org-chart"
  users     = data.lineworks_user_file.staff.users
  fields    = data.lineworks_user_file.staff.fields
  org_units = data.lineworks_org_unit_file.teams.org_units

  user_types            = { regular = "正社員", contract = "契約社員" }
  positions             = { head = "本部長", lead = "課長" }
  manager_relation_name = "上長"
}

output "former_staff" {
  value = keys(data.lineworks_user_file.staff.former_users)
}
