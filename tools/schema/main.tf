# The least configuration for which `terraform providers schema` describes the provider.
terraform {
  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}
