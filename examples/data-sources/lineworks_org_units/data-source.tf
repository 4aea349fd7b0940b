data "lineworks_org_units" "all" {}

output "org_unit_names" {
  value = data.lineworks_org_units.all.org_units[*].name
}
