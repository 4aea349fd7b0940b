resource "lineworks_level" "principal" {
  name          = "主幹"
  display_order = 4
  external_key  = "PRINCIPAL"
  executive     = false

  # When it is removed, this has Terraform move its members off it first.
  lifecycle {
    create_before_destroy = true
  }
}
