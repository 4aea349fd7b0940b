data "superoffice_licenses" "all" {}

output "free_service_plans" {
  value = data.superoffice_licenses.all.licenses["ten-service"].free
}
