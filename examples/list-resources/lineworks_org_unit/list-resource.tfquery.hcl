list "lineworks_org_unit" "all" {
  provider         = lineworks
  include_resource = true
  limit            = 10000
}
