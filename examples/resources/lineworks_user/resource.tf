resource "lineworks_user" "kondo" {
  email         = "mio.kondo@example.com"
  external_key  = "S-1007"
  name          = { last_name = "近藤", first_name = "澪", phonetic_last_name = "コンドウ", phonetic_first_name = "ミオ" }
  i18n_names    = { en_US = { last_name = "Kondo", first_name = "Mio" } }
  private_email = "mio@example.net" # Without SSO, the invitation goes here.
  hired_date    = "2024-10-01"

  organizations = [{
    level_id = "externalKey:L2"
    org_units = [
      { org_unit_id = "externalKey:dev", position_id = "externalKey:head", is_manager = true },
      { org_unit_id = "externalKey:hr", use_team_feature = false },
    ]
  }]

  custom_properties = {
    desk     = 12
    skills   = ["Go", "SQL"]
    homepage = { link = "https://example.net/mio", text = "Notes" }
  }

  # She keeps these up to date herself.
  unmanaged_attributes = ["cell_phone", "nick_name"]
}

resource "lineworks_user" "imai" {
  email           = "riku.imai@example.com"
  name            = { last_name = "今井", first_name = "陸" }
  private_email   = "riku@example.net"
  activation_date = "2040-04-01T09:00:00+09:00"
  relations       = [{ user_id = lineworks_user.kondo.id, name = "Manager" }]
}
