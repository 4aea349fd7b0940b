data "lineworks_user" "kondo" {
  email = "mio.kondo@example.com"
}

output "kondos_teams" {
  value = data.lineworks_user.kondo.organizations[0].org_units[*].org_unit_name
}
