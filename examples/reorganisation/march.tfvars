teams = {
  hq       = { name = "本社" }
  sales    = { name = "営業部", parent = "hq" }
  east     = { name = "東日本課", parent = "sales" }
  west     = { name = "西日本課", parent = "sales" }
  dev      = { name = "開発部", parent = "hq" }
  platform = { name = "基盤課", parent = "dev" }
}

positions = { head = "部長", deputy = "次長" }

people = {
  "noriko.hara" = { last_name = "原", first_name = "典子", desk = 1, team = "hq", is_manager = true }
  "kenji.ono"   = { last_name = "小野", first_name = "健司", desk = 20, team = "sales", position = "head", is_manager = true, reports_to = "noriko.hara" }
  "yui.shibata" = { last_name = "柴田", first_name = "結衣", desk = 31, team = "east", reports_to = "kenji.ono" }
  "taku.maeda"  = { last_name = "前田", first_name = "拓", desk = 32, team = "west", position = "deputy", reports_to = "kenji.ono" }
  "saki.inoue"  = { last_name = "井上", first_name = "咲", desk = 40, team = "dev", position = "head", is_manager = true, reports_to = "noriko.hara" }
}
