resource "lineworks_user_type" "intern" {
  name          = "インターン"
  display_order = 5
  external_key  = "INTERN"
  code          = "intern"
  i18n_names    = { en_US = "Intern" }

  # When it is removed, this has Terraform move its members off it first.
  lifecycle {
    create_before_destroy = true
  }
}
