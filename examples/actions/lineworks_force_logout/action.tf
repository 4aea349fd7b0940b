action "lineworks_force_logout" "kondo" {
  config {
    user_id = "mio.kondo@example.com"
  }
}
