# A small company of single resources, which `make demo` edits. The teams, levels, positions and
# custom properties that it refers to are the ones that `lineworks-tf sandbox` starts with.

terraform {
  required_version = ">= 1.11"

  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

# The credentials come from the LINEWORKS_* environment variables.
provider "lineworks" {}
