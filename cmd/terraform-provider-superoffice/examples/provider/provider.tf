terraform {
  required_version = ">= 1.11"

  required_providers {
    superoffice = { source = "terraform.local/community/superoffice" }
  }
}

# Reads SUPEROFFICE_URL, SUPEROFFICE_USERNAME and SUPEROFFICE_PASSWORD.
provider "superoffice" {}
