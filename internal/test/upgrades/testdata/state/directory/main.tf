terraform {
  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

resource "lineworks_custom_property" "work_style" {
  name         = "work_style"
  display_name = "勤務形態"
  type         = "STRING"

  options = [
    { name = "office", display_name = "出社" },
    { name = "remote", display_name = "在宅", i18n_display_names = { en_US = "Remote" } },
  ]
}

resource "lineworks_group" "release" {
  name           = "リリース連絡"
  external_key   = "release"
  administrators = [lineworks_user.kondo.id]
  use_message    = true

  members = [
    { id = lineworks_user.kondo.id },
    { id = "externalKey:dev", type = "ORGUNIT" },
  ]
}

resource "lineworks_group" "first_aid" {
  name                 = "救護班"
  external_key         = "first-aid"
  administrators       = [lineworks_user.kondo.id]
  unmanaged_attributes = ["members"] # Or the two resources undo each other.
}

resource "lineworks_group_member" "imai" {
  group_id  = lineworks_group.first_aid.id
  member_id = lineworks_user.imai.id
}

resource "lineworks_level" "principal" {
  name          = "主幹"
  display_order = 4
  external_key  = "PRINCIPAL"
  executive     = false

  lifecycle {
    create_before_destroy = true
  }
}

resource "lineworks_org_chart_restriction" "interns" {
  user_type_id = lineworks_user_type.intern.id
  type         = "ONLY_MY_AND_SPECIFIED_ORGUNIT"
  org_units    = [{ org_unit_id = "externalKey:hr", include_sub_org_units = true }]
}

resource "lineworks_org_unit" "quality" {
  name         = "品質保証課"
  external_key = "quality"
  parent_id    = "externalKey:dev"
  i18n_names   = { en_US = "Quality Assurance" }
  use_message  = true
  use_note     = true

  lifecycle {
    create_before_destroy = true
  }
}

locals {
  offices = {
    kyushu = { name = "九州支社", parent = null }
    hakata = { name = "博多営業所", parent = "kyushu" }
  }
  office_ids = { for key, office in lineworks_org_unit.office : key => office.id }
}

resource "lineworks_org_unit" "office" {
  for_each = local.offices

  name                 = each.value.name
  external_key         = each.key
  unmanaged_attributes = ["parent_id"] # Or the two resources undo each other.
}

resource "lineworks_org_unit_parent" "office" {
  for_each = { for key, office in local.offices : key => office.parent if office.parent != null }

  org_unit_id = local.office_ids[each.key]
  parent_id   = local.office_ids[each.value]
}

resource "lineworks_position" "lead" {
  name          = "リーダー"
  display_order = 3
  external_key  = "LEAD"
  i18n_names    = { en_US = "Lead" }

  lifecycle {
    create_before_destroy = true
  }
}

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

  unmanaged_attributes = ["cell_phone", "nick_name"]
}

resource "lineworks_user" "imai" {
  email           = "riku.imai@example.com"
  name            = { last_name = "今井", first_name = "陸" }
  private_email   = "riku@example.net"
  activation_date = "2040-04-01T09:00:00+09:00"
  relations       = [{ user_id = lineworks_user.kondo.id, name = "Manager" }]
}

locals {
  staff = {
    "rie.noda" = { last_name = "野田", reports_to = null }
    "jun.abe"  = { last_name = "阿部", reports_to = "rie.noda" }
  }
  staff_ids = { for key, user in lineworks_user.staff : key => user.id }
}

resource "lineworks_user" "staff" {
  for_each = local.staff

  email                = "${each.key}@example.com"
  private_email        = "${each.key}@example.net"
  name                 = { last_name = each.value.last_name }
  unmanaged_attributes = ["relations"] # Or the two resources undo each other.
}

resource "lineworks_user_relations" "staff" {
  for_each = { for key, person in local.staff : key => person.reports_to if person.reports_to != null }

  user_id   = local.staff_ids[each.key]
  relations = [{ user_id = local.staff_ids[each.value], name = "Manager" }]
}

resource "lineworks_user_type" "intern" {
  name          = "インターン"
  display_order = 5
  external_key  = "INTERN"
  code          = "intern"
  i18n_names    = { en_US = "Intern" }

  lifecycle {
    create_before_destroy = true
  }
}

resource "lineworks_user" "everything" {
  email            = "Every.Thing@example.com"
  external_key     = "ALL"
  name             = { last_name = "全", first_name = "部", phonetic_last_name = "ゼン", phonetic_first_name = "ブ" }
  i18n_names       = { ko_KR = { last_name = "전", first_name = "부" } }
  nick_name        = "all"
  private_email    = "all@example.net"
  alias_emails     = ["all1@example.com", "all2@example.com"]
  searchable       = false
  telephone        = "03-0000-0000"
  cell_phone       = "090-0000-0000"
  location         = "本社"
  task             = "総務"
  messenger        = { protocol = "CUSTOM", custom_protocol = "irc", id = "all" }
  birthday         = "1990-01-02"
  hired_date       = "2020-04-01"
  locale           = "ko_KR"
  time_zone        = "Asia/Seoul"
  activation_date  = "2190-04-01T00:00:00+09:00"
  employee_number  = "0007"
  leave_of_absence = { start_time = "2191-01-01T00:00:00Z", end_time = "2192-01-01T00:00:00Z" }
  on_destroy       = "suspend"
  timeouts         = { create = "5m" }

  custom_properties = { hobby = "囲碁", floors = [3, 4], homepage = { link = "https://example.net/", text = "Home" } }

  organizations = [
    { level_id = "externalKey:L1", org_units = [{ org_unit_id = "externalKey:sales", position_id = "externalKey:staff", visible = false }] },
    { domain_id = 10000002, org_units = [{ org_unit_id = "externalKey:subsidiary" }] },
  ]
}
