data "lineworks_users" "all" {}

output "never_logged_in" {
  value = [for user in data.lineworks_users.all.users : user.email if user.status == "pending"]
}

output "desks" {
  value = {
    for user in data.lineworks_users.all.users :
    user.email => try(data.lineworks_users.all.custom_properties[user.id].desk, null)
  }
}
