resource "lineworks_user_type" "employee" {
  name          = "正社員"
  display_order = 1
  external_key  = "EMPLOYEE"
  code          = "employee"
  i18n_names    = { en_US = "Employee" }

  # When a user type is removed, this moves its members off it before it is deleted.
  lifecycle {
    create_before_destroy = true
  }
}

resource "lineworks_user_type" "contractor" {
  name          = "業務委託"
  display_order = 2
  external_key  = "CONTRACTOR"
  code          = "contractor"
  i18n_names    = { en_US = "Contractor" }

  lifecycle {
    create_before_destroy = true
  }
}
