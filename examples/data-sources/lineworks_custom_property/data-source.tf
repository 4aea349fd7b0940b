data "lineworks_custom_property" "desk" {
  name = "desk"
}
