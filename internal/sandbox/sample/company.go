package sample

var positions = []string{"社長", "部長", "課長"}

// teams has each parent before its sub-teams.
var teams = []struct{ name, parent string }{
	{"みなも商事", ""},
	{"営業部", "みなも商事"}, {"東日本課", "営業部"}, {"西日本課", "営業部"},
	{"開発部", "みなも商事"}, {"製品課", "開発部"},
	{"総務部", "みなも商事"},
}

// member is an account. A member who has a position also manages their team.
type member struct {
	employeeNumber, lastName, firstName, login string
	team, position, additionalTeam             string
	hiredDate, location, mobile                string
}

var members = []member{
	{employeeNumber: "E01", lastName: "桐谷", firstName: "誠", login: "kiritani", team: "みなも商事", position: "社長", hiredDate: "2005-04-01", location: "東京"},
	{employeeNumber: "E02", lastName: "白石", firstName: "恵", login: "shiraishi", team: "営業部", position: "部長", hiredDate: "2008-04-01", location: "東京"},
	{employeeNumber: "E03", lastName: "成瀬", firstName: "大輔", login: "naruse", team: "東日本課", position: "課長", hiredDate: "2011-04-01", location: "東京"},
	{employeeNumber: "E04", lastName: "三浦", firstName: "千夏", login: "miura", team: "西日本課", position: "課長", hiredDate: "2012-10-01", location: "大阪"},
	{employeeNumber: "E05", lastName: "片桐", firstName: "悠", login: "katagiri", team: "開発部", position: "部長", hiredDate: "2010-04-01", location: "東京"},
	{employeeNumber: "E06", lastName: "早川", firstName: "直樹", login: "hayakawa", team: "製品課", position: "課長", hiredDate: "2014-04-01", location: "東京"},
	{employeeNumber: "E07", lastName: "小泉", firstName: "里奈", login: "koizumi", team: "総務部", position: "部長", hiredDate: "2009-04-01", location: "東京"},
	{employeeNumber: "E08", lastName: "水野", firstName: "咲", login: "mizuno", team: "製品課", hiredDate: "2018-04-01", location: "東京"},
	{employeeNumber: "E09", lastName: "大西", firstName: "亮", login: "onishi", team: "西日本課", hiredDate: "2019-04-01", location: "大阪"},

	// These have data that HR's staff file lacks, and that applying the file must keep: an additional membership, a mobile number, and a shared account.
	{employeeNumber: "E10", lastName: "菊池", firstName: "萌", login: "kikuchi", team: "東日本課", additionalTeam: "総務部", hiredDate: "2020-04-01", location: "東京", mobile: "090-0000-0110"},
	{lastName: "受付", firstName: "共用", login: "reception", team: "総務部"},

	// These are out of date compared with HR's staff file, which has a transfer, a new last name, and a leaver whose account is still open here.
	{employeeNumber: "E11", lastName: "平野", firstName: "拓海", login: "hirano", team: "東日本課", hiredDate: "2021-04-01", location: "東京"},
	{employeeNumber: "E12", lastName: "秋山", firstName: "紗希", login: "saki", team: "総務部", hiredDate: "2022-04-01", location: "東京"},
	{employeeNumber: "E13", lastName: "堀内", firstName: "徹", login: "horiuchi", team: "製品課", hiredDate: "2016-04-01", location: "東京"},
}
