data "lineworks_user_type" "intern" {
  name = "インターン"
}
