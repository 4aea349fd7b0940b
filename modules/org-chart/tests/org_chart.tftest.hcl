# These need a fresh sandbox, with its ready-made teams, levels and properties: lineworks-tf sandbox

variables {
  fields = ["email", "last_name", "first_name", "user_type", "level", "org_units", "position", "manager", "hired_date", "custom_properties", "alias_emails", "messenger"]
  org_units = {
    head  = "本社"
    plant = { name = "工場", parent = "head" }
  }
  user_types = { contract = "契約社員" }
  levels     = { "理事" = { executive = true } }
  users = {
    E1 = {
      email        = "ren.oda@example.com", last_name = "小田", first_name = "蓮", level = "理事", hired_date = "2001-04-01", employee_number = "0001"
      org_units    = [{ key = "head", position = "部長", is_manager = true }, { key = "営業部" }]
      alias_emails = "ren@example.com", messenger = {}, custom_properties = yamldecode("review_date: 2027-01-01")
    }
    E2 = {
      email     = "yui.mori@example.com", last_name = "森", user_type = "contract", level = "L1", manager = "E1", hired_date = "2090-04-01", employee_number = 2
      org_units = ["工場"], custom_properties = { desk = "12", hobby = null }
    }
  }
  initial_passwords = { E1 = "first-Passw0rd", E2 = "second-Passw0rd" }
  external_key_from = "employee_number"
}

run "builds_a_directory" {
  assert {
    condition     = lineworks_org_unit_parent.this["plant"].parent_id == "externalKey:head" && lineworks_org_unit_parent.this["head"].parent_id == null
    error_message = "The plant should be under the head office."
  }
  assert {
    condition     = lineworks_user_relations.manager["E2"].relations[0].user_id == output.user_ids.E1 && lineworks_user_relations.manager["E1"].relations == null
    error_message = "E2 should report to E1, and E1 to no one."
  }
  assert {
    condition     = lineworks_user.this["E1"].organizations[0].level_id == output.level_ids["理事"] && lineworks_user.this["E2"].user_type_id == output.user_type_ids.contract
    error_message = "Managed labels should be found by key."
  }
  assert {
    condition     = lineworks_user.this["E1"].organizations[0].org_units[1].org_unit_id == one([for team in data.lineworks_org_units.tenant[0].org_units : team.id if team.external_key == "sales"])
    error_message = "A team that is not in the input should be found in the tenant."
  }
  assert {
    condition     = lineworks_user.this["E1"].status == "pending" && lineworks_user.this["E2"].status == "awaiting" && lineworks_user.this["E2"].activation_date == "2090-04-01T00:00:00+09:00"
    error_message = "Only the member whose hire date is ahead should wait."
  }
  assert {
    condition     = lineworks_user.this["E1"].custom_properties.review_date == "2027-01-01" && one(lineworks_user.this["E1"].alias_emails) == "ren@example.com"
    error_message = "A bare date from YAML should be a date, and a lone alias a list."
  }
  assert {
    condition     = lineworks_user.this["E1"].external_key == "0001" && lineworks_user.this["E1"].employee_number == null
    error_message = "The employee number should give the external key, and not be written itself."
  }
}

run "keeps_a_renamed_labels_order_and_an_unmanaged_key" {
  command = plan
  variables {
    levels            = { "理事" = { executive = true }, L3 = "取締役" }
    external_key_from = "key"
    unmanaged_fields  = { E1 = ["external_key"] }
  }
  assert {
    condition     = lineworks_level.this["L3"].display_order == one([for level in data.lineworks_levels.tenant[0].levels : level.display_order if level.external_key == "L3" && level.display_order != 1])
    error_message = "A level that the tenant has under its key should keep its order."
  }
  assert {
    condition     = lineworks_user.this["E1"].external_key == "0001" && lineworks_user.this["E2"].external_key == "E2"
    error_message = "Only the external key that is unmanaged should stay."
  }
}

run "refuses_lists" {
  command = plan
  variables {
    users  = [{ email = "ren.oda@example.com", last_name = "小田" }]
    levels = ["理事"]
  }
  expect_failures = [var.users, var.levels]
}

run "refuses_unknown_names_and_loops" {
  command = plan
  variables {
    org_units = {}
    users = {
      E1 = { email = "ren.oda@example.com", last_name = "小田", manager = "E1" }
      E2 = { email = "yui.mori@example.com", last_name = "森", level = "会長" }
    }
  }
  expect_failures = [lineworks_user.this]
}

run "refuses_a_misspelt_attribute" {
  command = plan
  variables {
    users = { E1 = { email = "ren.oda@example.com", last_name = "小田", lastname = "小田" } }
  }
  expect_failures = [lineworks_user.this]
}
