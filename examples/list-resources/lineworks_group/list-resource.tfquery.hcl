list "lineworks_group" "all" {
  provider         = lineworks
  include_resource = true
  limit            = 10000
}
