data "superoffice_user_group" "support" {
  name = "Support"
}
