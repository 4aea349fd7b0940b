list "lineworks_level" "all" {
  provider         = lineworks
  include_resource = true
  limit            = 10000
}
