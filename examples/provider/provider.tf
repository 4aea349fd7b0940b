terraform {
  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

# The credentials come from LINEWORKS_CLIENT_ID, LINEWORKS_CLIENT_SECRET,
# LINEWORKS_SERVICE_ACCOUNT and LINEWORKS_PRIVATE_KEY (or LINEWORKS_PRIVATE_KEY_FILE).
provider "lineworks" {
  # Removing a member from the configuration suspends them, and erases nothing.
  user_on_destroy = "suspend"
}
