# business is new, and sales moves under it with its sub-team. west closes. platform rises above
# dev, its former parent. Shibata takes over sales from Ono, and the position of deputy is retired.

teams = {
  hq       = { name = "本社" }
  business = { name = "事業本部", parent = "hq" }
  sales    = { name = "営業部", parent = "business" }
  east     = { name = "国内課", parent = "sales" }
  platform = { name = "基盤本部", parent = "hq" }
  dev      = { name = "開発部", parent = "platform" }
}

positions = { head = "部長" }

people = {
  "noriko.hara" = { last_name = "原", first_name = "典子", desk = 1, team = "hq", is_manager = true }
  "kenji.ono"   = { last_name = "小野", first_name = "健司", desk = 10, team = "business", is_manager = true, reports_to = "noriko.hara" }
  "yui.shibata" = { last_name = "柴田", first_name = "結衣", desk = 20, team = "sales", position = "head", is_manager = true, reports_to = "kenji.ono" }
  "taku.maeda"  = { last_name = "前田", first_name = "拓", desk = 31, team = "east", reports_to = "yui.shibata" }
  "saki.inoue"  = { last_name = "井上", first_name = "咲", desk = 40, team = "dev", position = "head", is_manager = true, reports_to = "noriko.hara" }
}
