list "lineworks_position" "all" {
  provider         = lineworks
  include_resource = true
  limit            = 10000
}
