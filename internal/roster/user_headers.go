package roster

import "strings"

// Fields that a staff file's columns can have and a User does not. Each is converted into other fields, as full_name is into last_name and first_name.
// phonetic_name may be the phonetic full name or the phonetic first name. An additional team or position is one held beside the primary one.
const (
	fieldFullName            = "full_name"
	fieldPhoneticFullName    = "phonetic_full_name"
	fieldPhoneticName        = "phonetic_name"
	fieldTeamCodes           = "org_unit_codes"
	fieldAdditionalTeams     = "further_org_units"
	fieldAdditionalTeamCodes = "further_org_unit_codes"
	fieldAdditionalPosition  = "further_position"
	fieldManagerName         = "manager_name"
	fieldStatus              = "status"
	fieldHasLeft             = "has_left"
	fieldOnLeave             = "on_leave"
	fieldRehiredDate         = "rehired_date"
	countryCodeSuffix        = "_country_code"
)

// joinEachPair returns each of the first words followed by each of the second. All three lists are separated by spaces.
func joinEachPair(firsts, seconds string) string {
	var all strings.Builder
	for first := range strings.FieldsSeq(firsts) {
		for second := range strings.FieldsSeq(seconds) {
			all.WriteString(" " + first + second)
		}
	}
	return all.String() + " "
}

const (
	phoneticWords   = "カナ かな フリガナ ふりがな ヨミ よみ ヨミガナ よみがな 読み 読み仮名 仮名 カタカナ 半角カナ 全角カナ kana furigana phonetic reading 발음"
	teamWords       = "部署 所属 組織 部門 所属部署 所属組織 所属部門 チーム 부서 소속 조직 소속부서 팀 department dept team orgunit organization organisation org"
	codeWords       = "コード CD ID 番号 코드 번호 code key number no"
	nameWords       = "名 名称 명 이름 name"
	mailWords       = "メール メールアドレス Eメール Eメールアドレス アドレス 이메일 이메일주소 메일 메일주소 email emailaddress mail"
	managerWords    = "上長 上司 直属上司 直属の上司 直属上長 マネージャー マネージャ 상사 직속상사 상급자 상위자 매니저 manager supervisor linemanager directmanager reportsto"
	mobileWords     = "携帯 携帯電話 携帯番号 携帯電話番号 携帯TEL 社用携帯 会社携帯 휴대폰 휴대폰번호 휴대전화 휴대전화번호 핸드폰 핸드폰번호 mobile mobilephone mobilenumber cell cellphone"
	phoneWords      = "電話 電話番号 会社電話 会社電話番号 勤務先電話番号 固定電話 전화 전화번호 회사전화 사무실전화 유선전화 tel telephone phone workphone officephone businessphone"
	numberWords     = "番号 번호 number no"
	additionalWords = "兼務 兼任 兼務先 兼任先 겸직 겸임 secondary additional concurrent"
	countryWords    = "国番号 国コード 국가번호 국가코드 countrycode"
	dateWords       = "日 年月日 日付 일 일자 년월일 연월일 날짜"

	// Under these headers, yes means employed. Those in the second list may also be about something else, so they are a weaker match.
	employedQuestionHeaders     = "在籍 在職 在籍フラグ 在職フラグ 在籍有無 在籍中 在職中 isactive isemployed 재직여부 재직유무 재직 재직중"
	weakEmployedQuestionHeaders = "現職 現役 근무여부 employed currentlyemployed currentemployee activeflag activeemployee"
	// familyNameFirstHeaders say that a full name starts with the family name, even in Latin letters.
	familyNameFirstHeaders = "lastnamefirstname lastfirst namelastfirst surnamefirstname surnamegivenname familynamegivenname"
)

func joinInBothOrders(a, b string) string { return joinEachPair(a, b) + joinEachPair(b, a) }

// phoneticHeaders returns the headers for the phonetic form of each of names, such as 姓カナ and フリガナ姓.
func phoneticHeaders(names string) string { return joinInBothOrders(names, phoneticWords) }

// userVocabulary lists each field's headers. A leading ~ marks a header that may mean something else, and ? one used only as a last resort.
// A field's own name is always a header too, so a list may be empty. withDepthHeaders adds a field for each level of a team's path, with headers such
// as "Org level 2". fieldKey is the person's key in the users map. fieldName is a bare "name", which may be the full name or the first name.
var userVocabulary = vocabulary{
	rowNoun: "people", exampleHeaders: "email, last_name and first_name", allowsCustomProperties: true,
	isRightSheet: func(_ row, has map[string]bool) bool { return has[fieldEmail] },
}.withHeaders(withDepthHeaders(depthHeaders, map[string]string{
	fieldKey: "",
	fieldEmail: "メール メールアドレス Eメール Eメールアドレス メアド 電子メール 電子メールアドレス E메일 이메일 이메일주소 메일 메일주소 전자우편 emailaddress mail mailaddress emailアドレス mailアドレス" +
		joinInBothOrders("会社 社用 社内 業務用 회사 사내 업무용 work business company corporate office primary", mailWords) +
		"~PCメール ~メールアドレス1 ~email1 ~이메일ID ~ID ~ログインID ~ユーザーID ~アカウント ~아이디 ~로그인ID ~계정 ~login ~loginID ~userID ~username ~account ~userprincipalname ?メールアドレス(PC) ?連絡先メールアドレス ?primarysmtpaddress ?upn ?loginemail ?useremail ?employeeemail ?ログイン名 ?email주소",
	fieldExternalKey: "外部キー 外部ID 외부키 externalID userexternalkey",
	fieldEmployeeNumber: "사번 empno empid empcode" + joinEachPair("社員 従業員 職員 スタッフ 사원 직원 employee staff personnel", "番号 コード CD ID No 번호 코드 number code num") +
		"?社番 ?社員ナンバー ?従業員ナンバー ?직번 ?임직원번호 ?empnumber ?workerid ?workernumber ?associateid ?payrollnumber ?payrollid",
	fieldLastName:  "姓 苗字 名字 氏 氏名(姓) 名前(姓) 성 성씨 漢字姓 surname legallastname familyname ~last ?社員姓 ?従業員姓 ?employeelastname",
	fieldFirstName: "名 下の名前 氏名(名) 名前(名) 漢字名 givenname givennames legalfirstname forename ~first ?employeefirstname",
	fieldFullName: "氏名 姓名 フルネーム 社員名 社員氏名 従業員名 従業員氏名 職員名 職員氏名 スタッフ名 漢字氏名 한글성명 직원이름 사원이름 legalname 성명 성함 사원명 직원명 employeename staffname ~displayname ~表示名 " +
		joinEachPair("?", familyNameFirstHeaders+" firstnamelastname firstandlastname workername 임직원명 사원성명 직원성명 근로자명 スタッフ氏名"),
	fieldName:              "名前 お名前 이름",
	fieldPhoneticLastName:  "セイ せい 氏名カナ姓" + phoneticHeaders("セイ 氏名姓 姓 氏 苗字 名字 성 lastname surname"),
	fieldPhoneticFirstName: "メイ めい 氏名カナ名" + phoneticHeaders("メイ 氏名名 名 firstname givenname"),
	fieldPhoneticFullName:  "カナ かな フリガナ ふりがな ヨミガナ よみがな ヨミ 読み 読み仮名 シメイ kana furigana ?よみ " + phoneticHeaders("氏名 姓名 社員名 従業員名 fullname"),
	fieldPhoneticName:      phoneticHeaders("名前 이름 name"),
	fieldNickName:          "ニックネーム 愛称 닉네임 별명 별칭 ~preferredname",
	fieldPrivateEmail:      joinInBothOrders("個人 個人用 私用 プライベート 개인 personal private home", mailWords+" mailaddress") + "?homesecondaryemail",
	fieldAliases:           "エイリアス 別名メール alias aliases emailaliases" + joinEachPair("サブ 보조 서브 alias sub secondary", mailWords),
	fieldTelephone:         phoneWords + joinEachPair(phoneWords, numberWords) + joinEachPair("電話 電話番号 전화번호 phone", "会社 회사 work office") + "~연락처 ?直通電話 ?直通番号 ?직통번호 ?직통전화 ?deskphone",
	fieldCellPhone:         mobileWords + joinEachPair(mobileWords, numberWords) + joinEachPair("電話 電話番号 전화번호 phone", "携帯 휴대폰 mobile") + "?이동전화 ?휴대번호 ?workmobile",

	fieldTelephone + countryCodeSuffix: joinEachPair(phoneWords, countryWords),
	fieldCellPhone + countryCodeSuffix: joinEachPair(mobileWords, countryWords) + joinEachPair("~", countryWords),

	fieldLocation:                "勤務先 勤務地 勤務地名 勤務場所 근무지 근무지역 근무처 workplace worklocation officelocation ~office ~拠点 ~事業所 ?事業所名 ?拠点名 ?就業場所 ?사업장 ?근무장소 ?worksite",
	fieldTask:                    "担当業務 業務内容 職務内容 담당업무 tasks duties responsibilities responsibility ~業務 ~職務 ~업무 ~직무",
	fieldMessenger:               "",
	fieldMessengerProtocol:       "SNS SNS種別 メッセンジャー 메신저",
	fieldMessengerCustomProtocol: "",
	fieldMessengerID:             "SNS_ID メッセンジャーID 메신저ID",
	fieldBirthday:                "生年月日 誕生日 생년월일 생일 birthdate dateofbirth dob ?출생일",
	fieldHiredDate:               joinEachPair("入社 入職 採用 雇用 입사 채용", dateWords) + "hiredate hiringdate employmentstartdate dateofhire datehired hired joindate joiningdate dateofjoining datejoined joined ~startdate ~入社予定日 ?입사예정일 ?임용일 ?employmentdate ?commencementdate ?originalhiredate",
	fieldRehiredDate:             joinEachPair("再入社 再雇用 재입사", dateWords) + "rehiredate dateofrehire ?mostrecenthiredate ?latesthiredate",
	fieldLeftDate: joinEachPair("退職 退社 離職 퇴사 퇴직", dateWords+" 予定日 예정일") +
		joinEachPair("leave leaving termination term resignation retirement exit separation departure employmentend", "date") +
		"dateofleaving dateoftermination dateleft dateterminated terminatedon dateofresignation dateofseparation dateofexit ~enddate ~lastday ~lastworkingday",
	fieldStatus: joinEachPair("在籍 在職 就業 雇用 재직 근무 고용", "状況 状態 ステータス 상태") + employedQuestionHeaders + joinEachPair("?", weakEmployedQuestionHeaders) +
		"在籍区分 在職区分 재직구분 재직현황 employmentstatus employeestatus ~status ~ステータス ~状態 ~상태 ~active " +
		"?就労状況 ?就労状態 ?社員ステータス ?従業員ステータス ?workerstatus ?staffstatus",
	fieldOnLeave:        joinEachPair("?休職 ?休業 ?휴직", "中 フラグ 有無 区分 여부 유무 구분") + "?休職 ?휴직 ?onleave ?isonleave ?leaveofabsence",
	fieldHasLeft:        "退職 退職済 退職済み 退職者 退職フラグ 退職区分 퇴사 퇴직 퇴사여부 퇴직여부 退職有無 退職済フラグ 退職者フラグ 退社フラグ 퇴사유무 퇴직유무 퇴사구분 퇴직구분 isterminated left terminated retired resigned",
	fieldActivationDate: "利用開始日 利用開始日時 有効化日 활성화일 사용시작일",
	"locale":            "言語 使用言語 언어 language lang",
	"time_zone":         "タイムゾーン 시간대 타임존 표준시간대",
	fieldUserType:       "利用権限タイプ ユーザータイプ 사용자유형 ~雇用形態 ~雇用区分 ~社員区分 ~고용형태 ~employmenttype ~employeetype ?従業員区分 ?社員種別 ?スタッフ種別 ?고용구분 ?직원구분 ?사원구분 ?workertype",
	fieldLevel:          "職級 職級名 직급 직급명 joblevel ~職位 ~職位名 ~等級 ~직위 ~직위명 ~grade ~rank",

	fieldManager: managerWords + joinEachPair(managerWords, codeWords+" "+mailWords+" 社員番号 従業員番号 社員コード 사번 employeenumber employeeid externalkey") +
		"?reportingto ?reportingmanager ?immediatesupervisor ?directsupervisor ?レポート先 ?レポートライン ?직속상관 ?보고대상",
	fieldManagerName:         joinEachPair(managerWords, nameWords+" 氏名 성명"),
	fieldTeams:               teamWords + joinEachPair(teamWords, nameWords) + "departments teams 主務部署 主務組織 本務部署 主所属 配属部署 소속팀 ~配属 ~配属先 ~division ?orgunitpath ?departmentpath ?部署パス ?組織パス ?優先する組織 ?メイングループ ?メイングループ名 ?근무부서 ?부서경로 ?조직경로",
	fieldTeamCodes:           joinEachPair(teamWords, codeWords),
	fieldPosition:            "役職 役職名 직책 직책명 positions jobposition positiontitle ~肩書 ~肩書き ~jobtitle ~title ?employeetitle ?businesstitle ?役職名称 ?보직",
	fieldAdditionalTeams:     joinEachPair(additionalWords, teamWords+joinEachPair(teamWords, nameWords)) + "兼務先 兼任先",
	fieldAdditionalTeamCodes: joinEachPair(additionalWords, joinEachPair(teamWords, codeWords)) + "兼務先コード",
	fieldAdditionalPosition:  joinEachPair(additionalWords, "役職 役職名 직책 직책명 position"),
	fieldIsManager:           "組織長 組織長フラグ 部署長フラグ 조직장 조직장여부 부서장여부",
}))
