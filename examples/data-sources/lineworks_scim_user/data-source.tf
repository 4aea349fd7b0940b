data "lineworks_scim_user" "ueda" {
  user_name = "nao.ueda@example.com"
}

output "ueda_may_log_in" {
  value = data.lineworks_scim_user.ueda.active
}
