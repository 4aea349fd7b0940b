data "superoffice_user" "administrator" {
  name = "ADM"
}
