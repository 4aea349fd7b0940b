data "lineworks_user_types" "all" {}

output "user_type_ids" {
  value = { for type in data.lineworks_user_types.all.user_types : type.name => type.id }
}
