# Without single sign-on, a new member's invitation goes to their private_email.

resource "lineworks_user" "morikawa" {
  email           = "keiko.morikawa@example.com"
  external_key    = "M001"
  employee_number = "001"
  name            = { last_name = "森川", first_name = "恵子", phonetic_last_name = "モリカワ", phonetic_first_name = "ケイコ" }
  i18n_names      = { en_US = { last_name = "Morikawa", first_name = "Keiko" } }
  private_email   = "keiko@example.net"
  alias_emails    = ["president@example.com"]
  user_type_id    = lineworks_user_type.employee.id
  hired_date      = "2012-04-01"

  organizations = [{
    level_id = "externalKey:L3"
    org_units = [
      { org_unit_id = "externalKey:hr", position_id = "externalKey:head", is_manager = true },
    ]
  }]
}

# In two teams: she leads Sales, and also has a desk in Osaka.
resource "lineworks_user" "nishino" {
  email           = "aoi.nishino@example.com"
  external_key    = "M002"
  employee_number = "002"
  name            = { last_name = "西野", first_name = "葵", phonetic_last_name = "ニシノ", phonetic_first_name = "アオイ" }
  private_email   = "aoi@example.net"
  user_type_id    = lineworks_user_type.employee.id
  hired_date      = "2016-10-01"
  telephone       = "03-0000-0102"

  organizations = [{
    level_id = "externalKey:L2"
    org_units = [
      { org_unit_id = "externalKey:sales", primary = true, position_id = "externalKey:head", is_manager = true },
      { org_unit_id = "externalKey:osaka" },
    ]
  }]

  custom_properties = {
    hobby  = "陶芸"
    floors = [2, 5]
  }

  relations = [{ user_id = lineworks_user.morikawa.id, name = "上長" }]
}

resource "lineworks_user" "kurata" {
  email           = "ren.kurata@example.com"
  external_key    = "M003"
  employee_number = "003"
  name            = { last_name = "倉田", first_name = "蓮", phonetic_last_name = "クラタ", phonetic_first_name = "レン" }
  private_email   = "ren@example.net"
  user_type_id    = lineworks_user_type.employee.id
  hired_date      = "2023-04-01"
  telephone       = "06-0000-0103"
  location        = "大阪支店"

  organizations = [{
    level_id  = "externalKey:L1"
    org_units = [{ org_unit_id = "externalKey:osaka", position_id = "externalKey:staff" }]
  }]

  relations = [{ user_id = lineworks_user.nishino.id, name = "上長" }]
}

resource "lineworks_user" "hayami" {
  email           = "sota.hayami@example.com"
  external_key    = "M004"
  employee_number = "004"
  name            = { last_name = "速水", first_name = "颯太", phonetic_last_name = "ハヤミ", phonetic_first_name = "ソウタ" }
  private_email   = "sota@example.net"
  user_type_id    = lineworks_user_type.employee.id
  hired_date      = "2019-07-16"
  task            = "受注システムの開発"

  organizations = [{
    level_id  = "externalKey:L2"
    org_units = [{ org_unit_id = "externalKey:dev", position_id = "externalKey:head", is_manager = true }]
  }]

  custom_properties = {
    skills   = ["Go", "Terraform"]
    desk     = 214
    homepage = { link = "https://example.net/sota", text = "開発日誌" }
  }

  relations = [{ user_id = lineworks_user.morikawa.id, name = "上長" }]
}

# Kept out of search, and working in English.
resource "lineworks_user" "okabe" {
  email         = "emma.okabe@example.com"
  external_key  = "C001"
  name          = { last_name = "岡部", first_name = "エマ", phonetic_last_name = "オカベ", phonetic_first_name = "エマ" }
  i18n_names    = { en_US = { last_name = "Okabe", first_name = "Emma" } }
  private_email = "emma@example.net"
  user_type_id  = lineworks_user_type.contractor.id
  locale        = "en_US"
  searchable    = false

  organizations = [{
    org_units = [{ org_unit_id = "externalKey:dev" }]
  }]

  relations = [{ user_id = lineworks_user.hayami.id, name = "窓口" }]
}
