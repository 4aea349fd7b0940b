terraform {
  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

resource "lineworks_directory" "company" {
  staff_file        = { path = "staff.csv" }
  manager_positions = ["社長", "部長", "課長"]
  ignore_members    = ["admin@example.com"]
}
