data "lineworks_groups" "all" {}

output "group_names" {
  value = data.lineworks_groups.all.groups[*].name
}
