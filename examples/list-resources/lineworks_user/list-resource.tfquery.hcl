list "lineworks_user" "all" {
  provider         = lineworks
  include_resource = true
  limit            = 10000
}
