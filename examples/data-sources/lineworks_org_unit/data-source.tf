data "lineworks_org_unit" "dev" {
  external_key = "dev"
}
