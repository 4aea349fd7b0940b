package chart

import (
	"slices"

	"terraform-provider-lineworks/internal/reconcile"
)

// The kinds of change that only resources for one object, such as lineworks_user, have. Package reconcile has those of lineworks_directory.
const (
	// kindLeaves is a destroyed member, when the plan does not tell what becomes of the account.
	kindLeaves             reconcile.Kind = "leaves"
	kindLeavesDeleted      reconcile.Kind = "leaves_deleted"
	kindLeavesForceDeleted reconcile.Kind = "leaves_deleted_for_good"
	// kindAbandoned is a member whom Terraform stops managing, and whose account stays.
	kindAbandoned reconcile.Kind = "abandoned"
	// kindNowSuspended and kindNoLongerSuspended are about the attribute "suspended", which need not mean that someone has left.
	kindNowSuspended      reconcile.Kind = "paused"
	kindNoLongerSuspended reconcile.Kind = "resumed"
	kindHidden            reconcile.Kind = "hidden"
	kindShown             reconcile.Kind = "shown"
)

// kindWords says how a kind of change is shown.
type kindWords struct {
	kind reconcile.Kind
	// subject limits the entry to one sort of object, if it is set.
	subject  reconcile.Subject
	category changeCategory
	name     phrase
	// item labels the old and new value of a change that names no field. ifEmpty is shown in place of an empty value.
	item, ifEmpty phrase
}

var (
	itemParent   = phrase{"parent team", "上位組織", "상위 조직"}
	itemName     = phrase{"name", "名称", "이름"}
	itemFirstDay = phrase{"first day", "利用開始日", "이용 시작일"}
)

// wordsByKind is in the order in which the table of changes lists them. Each phrase is in English, Japanese and Korean.
var wordsByKind = []kindWords{
	{kind: reconcile.Joins, category: added, name: phrase{"joins", "入社", "입사"}, item: fieldPhrase(fieldEmail)},
	{kind: reconcile.Reopened, category: added, name: phrase{"returns (reopened)", "再入社（利用再開）", "재입사(이용 재개)"}},
	{kind: reconcile.Restored, category: added, name: phrase{"returns (restored)", "再入社（アカウント復元）", "재입사(계정 복구)"}},
	{kind: reconcile.ReturnsLater, category: altered, name: phrase{"returns later", "再入社予定", "재입사 예정"}, item: fieldPhrase(fieldHiredDate)},
	{kind: reconcile.ActivationDateSet, category: altered, name: phrase{"waits for the first day", "利用開始待ち", "이용 시작 대기"}, item: itemFirstDay},
	{kind: reconcile.ActivationDateRemoved, category: altered, name: phrase{"no longer waits", "利用開始待ちを解除", "이용 시작 대기 해제"}, item: itemFirstDay},

	{kind: reconcile.Suspended, category: removed, name: phrase{"leaves (suspended)", "退職（一時停止）", "퇴사(이용 정지)"}},
	{kind: reconcile.DeletedUnused, category: removed, name: phrase{"leaves (unused account deleted)", "退職（未使用のため削除）", "퇴사(미사용 계정 삭제)"}},
	{kind: kindLeaves, category: removed, name: phrase{"leaves", "退職", "퇴사"}},
	{kind: kindLeavesDeleted, category: removed, name: phrase{"leaves (deleted)", "退職（削除）", "퇴사(삭제)"}},
	{kind: kindLeavesForceDeleted, category: removed, name: phrase{"leaves (deleted for good)", "退職（完全に削除）", "퇴사(영구 삭제)"}},
	{
		kind: reconcile.DeletionScheduled, category: altered, name: phrase{"to be deleted", "退職者の削除予定", "퇴사자 삭제 예정"},
		item: phrase{"earliest day", "削除可能日", "삭제 가능일"},
	},
	{kind: reconcile.Deleted, subject: reconcile.SubjectMember, category: removed, name: phrase{"leaver's account deleted", "退職者のアカウント削除", "퇴사자 계정 삭제"}},
	{kind: kindNowSuspended, category: altered, name: phrase{"now suspended", "一時停止", "이용 정지"}},
	{kind: kindNoLongerSuspended, category: altered, name: phrase{"no longer suspended", "利用再開", "이용 재개"}},
	{kind: reconcile.LeaveStarts, category: altered, name: phrase{"goes on leave", "休職", "휴직"}},
	{kind: reconcile.LeaveEnds, category: altered, name: phrase{"back from leave", "復職", "복직"}},

	{kind: reconcile.Transferred, category: moved, name: phrase{"transfer", "異動", "부서 이동"}, item: phrase{"primary team", "主務", "주 소속"}, ifEmpty: textNoTeam},
	{kind: reconcile.MembershipAdded, category: moved, name: phrase{"concurrent post", "兼務", "겸직"}},
	{kind: reconcile.MembershipRemoved, category: movedOut, name: phrase{"concurrent post ends", "兼務解除", "겸직 해제"}},
	{kind: reconcile.BecomesManager, category: altered, name: phrase{"now manager", "組織長に就任", "조직장 임명"}},
	{kind: reconcile.StopsManaging, category: altered, name: phrase{"no longer manager", "組織長を退任", "조직장 해제"}},
	{kind: reconcile.ValueChanged, category: altered, name: phrase{"value changed", "情報の変更", "정보 변경"}},
	{kind: reconcile.ValueCleared, category: altered, name: phrase{"value cleared", "情報の消去", "정보 삭제"}},

	{kind: reconcile.Created, subject: reconcile.SubjectTeam, category: added, name: phrase{"new team", "組織の新設", "조직 신설"}, item: itemParent, ifEmpty: textTopLevel},
	{kind: reconcile.Deleted, category: removed, name: phrase{"team deleted", "組織の廃止", "조직 폐지"}},
	{kind: reconcile.Moved, category: moved, name: phrase{"team moved", "組織の移管", "조직 이관"}, item: itemParent, ifEmpty: textTopLevel},
	{kind: reconcile.Renamed, category: renamed, name: phrase{"renamed", "名称変更", "이름 변경"}, item: itemName},
	{kind: reconcile.Reordered, category: altered, name: phrase{"reordered", "表示順の変更", "표시 순서 변경"}, item: phrase{"display order", "表示順", "표시 순서"}},
	{kind: kindHidden, category: altered, name: phrase{"now hidden", "非公開に変更", "비공개로 변경"}},
	{kind: kindShown, category: altered, name: phrase{"no longer hidden", "公開に変更", "공개로 변경"}},

	{kind: reconcile.Created, category: added, name: phrase{"created", "新規作成", "신규 생성"}},
	{kind: reconcile.MemberAdded, category: added, name: phrase{"added to group", "グループに追加", "그룹에 추가"}},
	{kind: reconcile.MemberRemoved, category: removed, name: phrase{"removed from group", "グループから除外", "그룹에서 제외"}},
	{kind: reconcile.AdministratorAdded, category: added, name: phrase{"group administrator added", "グループマスターに追加", "그룹 마스터 추가"}},
	{kind: reconcile.AdministratorRemoved, category: removed, name: phrase{"group administrator removed", "グループマスターを解除", "그룹 마스터 해제"}},

	{kind: kindAbandoned, category: altered, name: phrase{"stays, no longer managed", "管理対象外（アカウントは残る）", "관리 제외(계정 유지)"}},
	// These two change only what Terraform's state records.
	{kind: reconcile.Forgotten, category: altered, name: phrase{"no longer managed", "管理対象外（書き込みなし）", "관리 제외(쓰기 없음)"}},
	{kind: reconcile.Remembered, category: altered, name: phrase{"recorded only", "記録のみ（書き込みなし）", "기록만(쓰기 없음)"}},
}

// wordsForKind returns the entry of wordsByKind for a change, and its index. A kind that only a newer provider knows goes last, untranslated.
func wordsForKind(subject reconcile.Subject, kind reconcile.Kind) (words kindWords, index int) {
	index = slices.IndexFunc(wordsByKind, func(k kindWords) bool { return k.kind == kind && (k.subject == "" || k.subject == subject) })
	if index < 0 {
		return kindWords{kind: kind, category: altered, name: phrase{string(kind), string(kind), string(kind)}}, len(wordsByKind)
	}
	return wordsByKind[index], index
}

func (l Language) markForKind(subject reconcile.Subject, kind reconcile.Kind) changeMark {
	words, _ := wordsForKind(subject, kind)
	return changeMark{words.category, l.translate(words.name)}
}

var subjectWords = map[reconcile.Subject]phrase{
	reconcile.SubjectMember:    {"member", "メンバー", "구성원"},
	reconcile.SubjectTeam:      {"team", "組織", "조직"},
	reconcile.SubjectGroup:     {"group", "グループ", "그룹"},
	reconcile.SubjectPosition:  fieldPhrase(fieldPosition),
	reconcile.SubjectLevel:     fieldPhrase(fieldLevel),
	reconcile.SubjectUserType:  fieldPhrase(fieldUserType),
	reconcile.SubjectDirectory: {"whole directory", "全体", "전체"},
}
