data "lineworks_position" "head" {
  external_key = "head"
}
