action "lineworks_send_invitation" "kondo" {
  config {
    user_id = "mio.kondo@example.com"
  }
}
