resource "lineworks_position" "lead" {
  name          = "リーダー"
  display_order = 3
  external_key  = "LEAD"
  i18n_names    = { en_US = "Lead" }

  # When it is removed, this has Terraform move its members off it first.
  lifecycle {
    create_before_destroy = true
  }
}
