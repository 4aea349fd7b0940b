# The private state remembers a suspended leaver, given values, a group, a rename, and the teams that the input lists.

terraform {
  required_providers {
    lineworks = { source = "terraform.local/community/lineworks" }
  }
}

resource "lineworks_directory" "company" {
  fields = ["email", "last_name", "first_name", "org_units", "task", "location", "alias_emails", "manager", "left_date"]
  users = {
    E1 = { email = "oda@example.com", last_name = "小田", first_name = "蓮", org_units = ["製造部"], task = "統括", alias_emails = ["plant@example.com"] }
    E2 = { email = "mori@example.com", last_name = "森", first_name = "結衣", org_units = ["製造部", "研究所"], manager = "E1" }
    E3 = { email = "ueda@example.com", last_name = "上田", first_name = "奈央", left_date = "2020-03-31" }
    E4 = { email = "kudo@example.com", last_name = "工藤", first_name = "翼", left_date = "2021-03-31" }
  }
  org_units     = { "製造部" = "製造部", "研究所" = "研究所", "倉庫" = "倉庫" }
  renamed_teams = { "工場" = "製造部" }
  groups        = { lab = { name = "研究会", administrators = ["E1"], also = ["E1"], where = { org_unit = ["研究所"] } } }
}
