list "lineworks_user_type" "all" {
  provider         = lineworks
  include_resource = true
  limit            = 10000
}
