package chart

// Each phrase is in English, Japanese and Korean. {1} and {2} stand for values, and "(s)" for a plural ending.

// Stand-ins for a text or a team that cannot be shown, and the headings for what has no team to go under. A label is a level or a position.
var (
	textUnknown                 = phrase{"(known after apply)", "（適用後に確定）", "(적용 후 확정)"}
	textSensitive               = phrase{"(sensitive)", "（機密）", "(민감 정보)"}
	textUnnamed                 = phrase{"(unnamed)", "（名称なし）", "(이름 없음)"}
	textUnnamedLabel            = phrase{"(unnamed {1})", "（名称不明の{1}）", "(이름을 알 수 없는 {1})"}
	textTopLevel                = phrase{"the top level", "最上位", "최상위"}
	textNoTeam                  = phrase{"no team", "所属なし", "소속 없음"}
	textUnknownTeam             = phrase{"a team known after apply", "適用後に確定する組織", "적용 후 확정되는 조직"}
	textHeadingUnknown          = phrase{"Place known after apply", "所属は適用後に確定", "소속은 적용 후 확정"}
	textHeadingManagedElsewhere = phrase{"Teams managed or listed elsewhere", "ほかで管理されている組織", "다른 곳에서 관리되는 조직"}
	textHeadingLoop             = phrase{"Teams whose parents form a loop", "上位組織が循環している組織", "상위 조직이 순환하는 조직"}
	textHeadingSensitive        = phrase{"Place is sensitive", "所属は機密", "소속은 민감 정보"}
	textHeadingNoTeam           = phrase{"No team", "所属なし", "소속 없음"}
)

// What is shown beside a name in the chart. An additional membership is one besides the member's primary team.
var (
	textManager           = phrase{"★ manager", "★ 組織長", "★ 조직장"}
	textAdditional        = phrase{"concurrent", "兼務", "겸직"}
	textHidden            = phrase{"hidden", "非公開", "비공개"}
	textSuspended         = phrase{"suspended", "一時停止中", "이용 정지 중"}
	textTeamDeleted       = phrase{"deleted", "廃止", "폐지"}
	textPlacedHere        = phrase{"placed here", "ここに配置", "여기에 배치"} // For a team whose former parent the plan does not show.
	textTeamMovedFrom     = phrase{"moved from {1}", "{1}から移管", "{1}에서 이관"}
	textMayMoveFrom       = phrase{"may move from {1}", "{1}から移る可能性あり", "{1}에서 이동 가능성 있음"}
	textMayMoveTo         = phrase{"may move to {1}", "{1}へ移る可能性あり", "{1}(으)로 이동 가능성 있음"}
	textMovedFrom         = phrase{"moved from {1}", "{1}から異動", "{1}에서 이동"}
	textMovedTo           = phrase{"moved to {1}", "{1}へ異動", "{1}(으)로 이동"}
	textAddedToTeam       = phrase{"added to this team", "この組織に配属", "이 조직에 배치"}
	textLeavesTeam        = phrase{"leaves this team", "この組織を離任", "이 조직에서 제외"}
	textAdditionalAdded   = phrase{"added to this team", "兼務を開始", "겸직 시작"}
	textAdditionalRemoved = phrase{"leaves this team", "兼務を解除", "겸직 해제"}
	textRenamedFrom       = phrase{"renamed from {1}", "{1}から変更", "{1}에서 변경"}
	textMayBeRenamed      = phrase{"may be renamed from {1}", "{1}から変更の可能性あり", "{1}에서 변경 가능성 있음"}
	textLabelRenamed      = phrase{"{1} renamed from {2}", "{1}の旧名称：{2}", "{1}의 이전 이름: {2}"}
	textFieldWasEmpty     = phrase{"had no {1}", "変更前の{1}：なし", "이전 {1}: 없음"}
	textFieldWas          = phrase{"{1} was {2}", "変更前の{1}：{2}", "이전 {1}: {2}"}
	textNowPrimary        = phrase{"now primary", "主務に変更", "주 소속으로 변경"}
	textNoLongerPrimary   = phrase{"no longer primary", "兼務に変更", "겸직으로 변경"}
	textFieldChanged      = phrase{"{1} changed", "{1}を変更", "{1} 변경"}
	textFieldCleared      = phrase{"{1} cleared", "{1}を消去", "{1} 삭제"}
	textWithValue         = phrase{"{1}: {2}", "{1}：{2}", "{1}: {2}"}
)

// Counts and summaries.
var (
	textComma          = phrase{", ", "、", ", "}
	textTeams          = phrase{"{1} team(s)", "{1}組織", "조직 {1}개"}
	textMembers        = phrase{"{1} member(s)", "{1}名", "{1}명"}
	textJoiners        = phrase{"{1} joiner(s)", "入社・再入社 {1}名", "입사·재입사 {1}명"}
	textLeavers        = phrase{"{1} leaver(s)", "退職・削除 {1}名", "퇴사·삭제 {1}명"}
	textMembersMoved   = phrase{"{1} member(s) moved", "異動・兼務 {1}名", "이동·겸직 {1}명"}
	textMembersRenamed = phrase{"{1} member(s) renamed", "氏名変更 {1}名", "이름 변경 {1}명"}
	textMembersAltered = phrase{"{1} member(s) otherwise changed", "その他の変更 {1}名", "기타 변경 {1}명"}
	textNewTeams       = phrase{"{1} new team(s)", "新設 {1}組織", "신설 조직 {1}개"}
	textTeamsDeleted   = phrase{"{1} team(s) deleted", "廃止 {1}組織", "폐지 조직 {1}개"}
	textTeamsMoved     = phrase{"{1} team(s) moved", "移管 {1}組織", "이관 조직 {1}개"}
	textTeamsRenamed   = phrase{"{1} team(s) renamed", "名称変更 {1}組織", "이름 변경 조직 {1}개"}
	textTeamsAltered   = phrase{"{1} team(s) otherwise changed", "その他の変更 {1}組織", "기타 변경 조직 {1}개"}
	textSentence       = phrase{"{1}.", "{1}。", "{1}."}
	textNoChange       = phrase{"No change to the org chart: {1}.", "組織図に変更はありません：{1}。", "조직도에 변경이 없습니다: {1}."}
	textAfterApply     = phrase{"After the apply: {1}.", "適用後：{1}。", "적용 후: {1}."}
	textNothingDrawn   = phrase{"There is nothing to draw.", "表示する組織図はありません。", "표시할 조직도가 없습니다."}
)

// Notes that explain the chart, and warnings of what it leaves out.
var (
	textPlannedFor         = phrase{"Planned for {1}.", "基準日：{1}。", "기준일: {1}."}
	textOnlyManagedMembers = phrase{"Only members managed here are shown.", "ここで管理しているメンバーのみ表示しています。", "여기에서 관리하는 구성원만 표시합니다."}
	textSensitiveTeamNote  = phrase{"Where a place is sensitive, a move is not marked.", "所属が機密の場合、異動は表示されません。", "소속이 민감 정보이면 이동을 표시하지 않습니다."}
	textUnknownParentLink  = phrase{
		"Which team a lineworks_org_unit_parent places is known after apply.",
		"lineworks_org_unit_parent が配置する組織は適用後に確定します。",
		"lineworks_org_unit_parent가 배치하는 조직은 적용 후 확정됩니다.",
	}
	textPartialPlan = phrase{
		"The plan is partial: another may bring more changes.",
		"このプランは一部のみです。次のプランでさらに変更が出る場合があります。",
		"이 플랜은 일부입니다. 다음 플랜에서 변경이 더 나올 수 있습니다.",
	}
	textNothingToReview  = phrase{"{1} has nothing to review.", "{1} に確認が必要な変更はありません。", "{1}에는 검토할 변경이 없습니다."}
	textDirectoryRemoved = phrase{
		"{1} has nothing to review: it is removed from Terraform, and LINE WORKS stays as it is.",
		"{1} に確認が必要な変更はありません。Terraform の管理から外れるだけで、LINE WORKS は変わりません。",
		"{1}에는 검토할 변경이 없습니다. Terraform 관리에서만 제외되며 LINE WORKS는 바뀌지 않습니다.",
	}
	textInputsUnknown = phrase{
		"The changes of {1} cannot be shown: its inputs are not known until apply.",
		"{1} の変更は表示できません。入力が適用時まで確定しないためです。",
		"{1}의 변경은 표시할 수 없습니다. 입력이 적용 시점까지 확정되지 않습니다.",
	}
	textNeedsPlan = phrase{
		"{1} can be drawn only from a plan that changes it. Leave out --plan to draw the tenant.",
		"{1} は変更のあるプランからのみ表示できます。現在の組織図は --plan なしで表示できます。",
		"{1}은(는) 변경이 있는 플랜에서만 표시할 수 있습니다. 현재 조직도는 --plan 없이 표시할 수 있습니다.",
	}
	textOnlyChartedChanges = phrase{
		"Outside lineworks_directory, only changes to what the org chart shows are listed. The Terraform plan has the rest.",
		"lineworks_directory 以外のリソースは、組織図に表れる変更のみ記載しています。その他は Terraform のプランで確認してください。",
		"lineworks_directory 이외의 리소스는 조직도에 나타나는 변경만 표시합니다. 나머지는 Terraform 플랜에서 확인하세요.",
	}
	textOutsideRoot        = phrase{"Left out: {1} change(s) outside this team.", "この組織以外の変更 {1}件は省略しています。", "이 조직 밖의 변경 {1}건은 생략했습니다."}
	textMembersOnlyCounted = phrase{"Counted and not listed: {1} change(s) to members.", "メンバーの変更 {1}件は件数のみ記載しています。", "구성원 변경 {1}건은 건수만 표시합니다."}
	textMoreRows           = phrase{"And {1} more. The HTML and CSV formats have room for all.", "ほか {1}件。HTML 形式と CSV 形式ではすべて表示できます。", "외 {1}건. HTML 및 CSV 형식에서는 모두 볼 수 있습니다."}
)

// The table of changes.
var (
	textChanges        = phrase{"Changes", "変更一覧", "변경 목록"}
	textNoRows         = phrase{"No changes are listed.", "記載する変更はありません。", "표시할 변경이 없습니다."}
	textColumnKind     = phrase{"Change", "区分", "구분"}
	textColumnSubject  = phrase{"Type", "種別", "유형"}
	textColumnName     = phrase{"Who", "対象", "대상"}
	textColumnKey      = phrase{"Key", "番号・コード", "번호·코드"}
	textColumnTeam     = phrase{"Team", "所属", "소속"}
	textColumnItem     = phrase{"What", "項目", "항목"}
	textColumnFrom     = phrase{"From", "変更前", "변경 전"}
	textColumnTo       = phrase{"To", "変更後", "변경 후"}
	textColumnResource = phrase{"Resource", "リソース", "리소스"}
	textNotShown       = phrase{"(not shown)", "（非表示）", "(표시 안 함)"}
	textEmpty          = phrase{"(empty)", "（空欄）", "(비어 있음)"}
	textNote           = phrase{"note", "注記", "참고"}
)

// The boxes of a Mermaid diagram, and what is folded: left out of them for lack of room.
var (
	textBoxAfterApply = phrase{"After the apply, {1}.", "適用後：{1}。", "적용 후: {1}."}
	textFolded        = phrase{"Folded: {1}.", "省略：{1}。", "생략: {1}."}
	textAnd           = phrase{", and ", "、", ", "}
	textFoldedNames   = phrase{"{1} name(s) in the teams drawn", "表示中の組織の{1}名", "표시된 조직의 {1}명"}
	textFoldedChanges = phrase{"Some of the changes are among them.", "省略した中にも変更があります。", "생략한 부분에도 변경이 있습니다."}
	textHTMLHasRoom   = phrase{"The HTML format has room for all.", "HTML 形式ではすべて表示できます。", "HTML 형식에서는 모두 볼 수 있습니다."}
	textFoldedTeams   = phrase{"▸ folded: {1}", "▸ 省略：{1}", "▸ 생략: {1}"}
	textOthers        = phrase{"and {1} other(s)", "ほか{1}名", "외 {1}명"}
	textChangedAmong  = phrase{"{1} changed", "うち{1}名に変更", "그중 {1}명 변경"}
)

// The HTML page.
var (
	textOrgChart             = phrase{"Org chart", "組織図", "조직도"}
	textSearch               = phrase{"Search", "検索", "검색"}
	textSearchHint           = phrase{"Name, reading, address or team", "氏名・フリガナ・アドレス・組織", "이름, 발음, 주소, 조직"}
	textChangesOnly          = phrase{"Changes only", "変更のみ", "변경만"}
	textExpand               = phrase{"Expand all", "すべて開く", "모두 펼치기"}
	textCollapse             = phrase{"Collapse all", "すべて閉じる", "모두 접기"}
	textNeedsScript          = phrase{"This page needs JavaScript to draw the chart.", "組織図の表示には JavaScript が必要です。", "조직도를 표시하려면 JavaScript가 필요합니다."}
	textFoundMembersAndTeams = phrase{"Found {1} and {2}", "該当：{1}、{2}", "검색 결과: {1}, {2}"}
	textRowsFound            = phrase{"The search shows {1} of {2}.", "検索により {2}件中 {1}件を表示しています。", "검색으로 {2}건 중 {1}건을 표시합니다."}
	textShowMore             = phrase{"Show more ({1} left)", "さらに表示（残り{1}名）", "더 보기({1}명 남음)"}
	textChangesInside        = phrase{"● changes inside", "● 配下に変更あり", "● 하위에 변경 있음"}
	textNoMatch              = phrase{"Nothing matches.", "該当するものはありません。", "일치하는 항목이 없습니다."}
	textNoTeams              = phrase{"There are no teams or members.", "組織もメンバーもありません。", "조직과 구성원이 없습니다."}
)
