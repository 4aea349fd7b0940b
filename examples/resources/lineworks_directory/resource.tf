resource "lineworks_directory" "company" {
  staff_file                = { path = "staff.csv" }
  manager_positions         = ["社長", "部長", "課長"]
  delete_leavers_after_days = 90
  ignore_members            = ["admin@example.com", "reception@*"]

  groups = {
    osaka = { name = "大阪オフィス", administrators = ["E04"], where = { location = ["大阪"] } }
  }
}
