data "lineworks_level" "senior" {
  name = "主任"
}
