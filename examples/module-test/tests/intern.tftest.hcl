run "an_intern_joins_development" {
  variables {
    login = "intern"
  }

  assert {
    condition     = data.lineworks_user.intern.organizations[0].org_units[0].org_unit_name == "開発部"
    error_message = "The intern is in another team."
  }
}
