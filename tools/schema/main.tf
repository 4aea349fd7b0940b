# The least configuration for which `terraform providers schema` describes the providers.
terraform {
  required_providers {
    lineworks   = { source = "terraform.local/community/lineworks" }
    superoffice = { source = "terraform.local/community/superoffice" }
  }
}
