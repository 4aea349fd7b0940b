data "lineworks_org_unit_file" "teams" {
  path = "${path.module}/teams.csv"
}

output "parents" {
  value = { for key, team in data.lineworks_org_unit_file.teams.org_units : key => team.parent }
}
