terraform {
  required_version = ">= 1.11"

  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}
