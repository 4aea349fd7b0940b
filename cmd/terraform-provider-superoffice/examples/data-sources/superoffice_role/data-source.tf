data "superoffice_role" "guest" {
  name = "Guest"
  type = "ExternalUser"
}
