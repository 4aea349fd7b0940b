resource "lineworks_org_unit" "quality" {
  name         = "品質保証課"
  external_key = "quality"
  parent_id    = "externalKey:dev"
  i18n_names   = { en_US = "Quality Assurance" }
  use_message  = true
  use_note     = true

  # When it is removed, this has Terraform move its members out first.
  lifecycle {
    create_before_destroy = true
  }
}
