data "lineworks_user_file" "staff" {
  path         = "${path.module}/staff.csv"
  email_domain = "example.com"
  columns = {
    "内線"   = "telephone"
    "通勤手当" = "ignore"
  }
}

output "hired_dates" {
  value = { for key, user in data.lineworks_user_file.staff.users : user.email => user.hired_date }
}

output "leavers" {
  value = keys(data.lineworks_user_file.staff.former_users)
}
