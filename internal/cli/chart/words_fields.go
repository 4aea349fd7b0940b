package chart

import (
	"strings"

	"terraform-provider-lineworks/internal/reconcile"
)

// The values of reconcile.Change.Field that the code refers to. For a lineworks_user, the chart reports a new last or first name as a change to fieldName.
const (
	fieldName      = "name"
	fieldLastName  = "last_name"
	fieldFirstName = "first_name"
	fieldEmail     = "email"
	fieldPosition  = "position"
	fieldLevel     = "level"
	fieldUserType  = "user_type"
	fieldHiredDate = "hired_date"
)

// fieldWords has the Japanese and Korean names of fields. The English ones come from reconcile.FieldDisplayName.
var fieldWords = map[string]struct{ ja, ko string }{
	fieldName:             {"氏名", "성명"},
	fieldLastName:         {"姓", "성"},
	fieldFirstName:        {"名", "이름"},
	fieldEmail:            {"ログインID", "로그인 ID"},
	fieldPosition:         {"役職", "직책"},
	fieldLevel:            {"職級", "직급"},
	fieldUserType:         {"利用権限タイプ", "사용자 유형"},
	fieldHiredDate:        {"入社日", "입사일"},
	"external_key":        {"外部キー", "외부 키"},
	"employee_number":     {"社員番号", "사원 번호"},
	"phonetic_last_name":  {"姓のフリガナ", "성의 발음"},
	"phonetic_first_name": {"名のフリガナ", "이름의 발음"},
	"nick_name":           {"ニックネーム", "닉네임"},
	"org_units":           {"所属", "소속"},
	"is_manager":          {"組織長", "조직장"},
	"manager":             {"上長", "상급자"},
	"private_email":       {"個人メールアドレス", "개인 이메일"},
	"alias_emails":        {"サブメールアドレス", "보조 이메일"},
	"telephone":           {"電話番号", "전화번호"},
	"cell_phone":          {"携帯電話番号", "휴대폰 번호"},
	"location":            {"勤務地", "근무지"},
	"task":                {"担当業務", "담당 업무"},
	"messenger":           {"メッセンジャー", "메신저"},
	"birthday":            {"生年月日", "생년월일"},
	"left_date":           {"退職日", "퇴사일"},
	"activation_date":     {"利用開始日", "이용 시작일"},
	"locale":              {"言語", "언어"},
	"time_zone":           {"タイムゾーン", "시간대"},
	"custom_properties":   {"カスタム項目", "사용자 지정 항목"},
}

// fieldPhrase names a field in English, Japanese and Korean. A custom property has the name that the tenant gave it, in every language.
func fieldPhrase(field string) phrase {
	label := reconcile.FieldDisplayName(field)
	if words, ok := fieldWords[field]; ok {
		return phrase{strings.ReplaceAll(label, "_", " "), words.ja, words.ko}
	}
	return phrase{label, label, label}
}

func (l Language) fieldLabel(field string) string { return l.translate(fieldPhrase(field)) }
