package sample

var positions = []string{"社長", "部長", "課長"}

// teams has each parent before its sub-teams.
var teams = []struct{ name, parent string }{
	{"みなも商事", ""},
	{"営業部", "みなも商事"}, {"東日本課", "営業部"}, {"西日本課", "営業部"},
	{"開発部", "みなも商事"}, {"製品課", "開発部"},
	{"総務部", "みなも商事"},
}

// member is an account. One with a position manages their team. furtherTeam is a second team, held as a further post.
type member struct {
	number, lastName, firstName, login string
	team, position, furtherTeam        string
	hired, location, mobile            string
}

var members = []member{
	{number: "E01", lastName: "桐谷", firstName: "誠", login: "kiritani", team: "みなも商事", position: "社長", hired: "2005-04-01", location: "東京"},
	{number: "E02", lastName: "白石", firstName: "恵", login: "shiraishi", team: "営業部", position: "部長", hired: "2008-04-01", location: "東京"},
	{number: "E03", lastName: "成瀬", firstName: "大輔", login: "naruse", team: "東日本課", position: "課長", hired: "2011-04-01", location: "東京"},
	{number: "E04", lastName: "三浦", firstName: "千夏", login: "miura", team: "西日本課", position: "課長", hired: "2012-10-01", location: "大阪"},
	{number: "E05", lastName: "片桐", firstName: "悠", login: "katagiri", team: "開発部", position: "部長", hired: "2010-04-01", location: "東京"},
	{number: "E06", lastName: "早川", firstName: "直樹", login: "hayakawa", team: "製品課", position: "課長", hired: "2014-04-01", location: "東京"},
	{number: "E07", lastName: "小泉", firstName: "里奈", login: "koizumi", team: "総務部", position: "部長", hired: "2009-04-01", location: "東京"},
	{number: "E08", lastName: "水野", firstName: "咲", login: "mizuno", team: "製品課", hired: "2018-04-01", location: "東京"},
	{number: "E09", lastName: "大西", firstName: "亮", login: "onishi", team: "西日本課", hired: "2019-04-01", location: "大阪"},

	// What HR's file does not know, and must survive it: a further post, a number that the member typed in, and a shared account.
	{number: "E10", lastName: "菊池", firstName: "萌", login: "kikuchi", team: "東日本課", furtherTeam: "総務部", hired: "2020-04-01", location: "東京", mobile: "090-0000-0110"},
	{lastName: "受付", firstName: "共用", login: "reception", team: "総務部"},

	// Where the console has fallen behind HR's file: a transfer, a marriage, and a leaver whose account is open.
	{number: "E11", lastName: "平野", firstName: "拓海", login: "hirano", team: "東日本課", hired: "2021-04-01", location: "東京"},
	{number: "E12", lastName: "秋山", firstName: "紗希", login: "saki", team: "総務部", hired: "2022-04-01", location: "東京"},
	{number: "E13", lastName: "堀内", firstName: "徹", login: "horiuchi", team: "製品課", hired: "2016-04-01", location: "東京"},
}
