package reconcile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

const staffWithOnlySato = staffHeader + "2,佐藤 花子,sato,,在籍\n"

func TestAnEmptyCellClearsOnlyWhatWasGiven(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.setInConsole("sato", "task", "typed in")
	const header = "employee_number,full_name,email,status,task\n"
	w.staffCSV = header + "1,山田 太郎,yamada,在籍,sales\n2,佐藤 花子,sato,在籍,\n"
	w.mustApply("山田 太郎 (1): duties (none) → sales", "The input: no longer has the column private_email, whose values stay")
	w.setInConsole("yamada", "task", "other")
	w.mustApply("山田 太郎 (1): duties other → sales")
	w.staffCSV = header + "1,山田 太郎,yamada,在籍,\n2,佐藤 花子,sato,在籍,typed in\n"
	w.mustApply("山田 太郎 (1): duties cleared (was sales)")

	// A column that was removed and comes back counts as having set nothing, so its empty cells clear nothing.
	w.staffCSV = "employee_number,full_name,email,status\n1,山田 太郎,yamada,在籍\n2,佐藤 花子,sato,在籍\n"
	w.mustApply("The input: no longer has the column task, whose values stay")
	w.staffCSV = header + "1,山田 太郎,yamada,在籍,\n2,佐藤 花子,sato,在籍,\n"
	w.mustApply("The input: agrees with the tenant, which is remembered (nothing is sent)")
	w.assertEqual(string(w.account("sato").Task.Value), "typed in")
}

func TestAHiddenValueIsWrittenOnlyWhenItsCellChanges(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	for _, cell := range []string{"a", "a", "b", ""} {
		appliedDigest := w.memory.Members[w.account("sato").ID].AppliedValues.CellDigests["task"]
		w.account("sato").Task = textValue{} // The tenant hides the property, so a read lacks it.
		w.staffCSV = "employee_number,full_name,email,private_email,status,task\n1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍," + cell + "\n"
		result := w.plan() // The lines of a laterPlan, unlike those of a firstPlan, include the changes that send nothing.
		w.assertEqual(fmt.Sprint(strings.Contains(fmt.Sprint(result.Lines(laterPlan)), "duties")), fmt.Sprint(appliedDigest != Digest(cell)))
		w.runSteps(result, noStepFails)
	}
}

func TestOnlyOurOwnSuspensionIsLifted(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	fullStaff := w.staffCSV
	w.account("yamada").IsSuspended = true
	w.assertPlanWarns("Current staff are suspended", "山田 太郎 (1)")
	w.mustApply()
	w.staffCSV = staffWithOnlySato
	w.mustApply("山田 太郎 (1): agrees with the tenant, which is remembered (nothing is sent)")
	w.staffCSV = fullStaff
	w.mustApply("山田 太郎 (1): matched to the account yamada@example.com (nothing is sent)")
	w.assertEqual(fmt.Sprint(w.account("yamada").IsSuspended), "true")
}

func TestALockedOutLeaverIsSuspendedAndTheSuperAdministratorIsNot(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.account("yamada").IsSuspended, w.account("yamada").SuspendedReason = true, "LOGIN_FAIL"
	w.account("sato").IsAdministrator = true
	w.staffCSV = staffHeader + "1,山田 太郎,yamada,,退職\n2,佐藤 花子,sato,,退職\n"
	w.mustApply("山田 太郎 (1): has left, and is suspended")
	w.assertPlanWarns("The super administrator is not among the current staff")
}

func TestTheDaysToDeletionStartAnewForALeaverFoundOpen(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.staffCSV, w.DeleteLeaversAfterDays = staffWithOnlySato, 10
	w.mustApply("山田 太郎 (1): has left, and is suspended")
	w.advanceDays(10)
	w.account("yamada").IsSuspended = false
	w.mustApply("山田 太郎 (1): has left, and is suspended")
	w.advanceDays(9)
	w.mustApply()
	w.advanceDays(1)

	deletion := w.plan().Steps[0] // It creates nothing, so there is no placeholder ID to resolve to a real one.
	w.assertEqual(fmt.Sprint(deletion.RememberRefusal(w.memory, Outcome{Resolve: KeepPlaceholderIDs, Today: w.tenant.Today})), "true")
	w.assertPlanWarns("refused to delete")
	w.mustApply()
	w.advanceDays(retryDeletionDays)
	w.mustApply("山田 太郎 (1): deleted")
}

func TestAnAccountThatWaitsIsDeletedOnlyIfItWasNeverUsed(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.setInConsole("yamada", fieldHiredDate, "2031-01-01")
	w.account("yamada").ActivationDate.Value = startOfDay("2031-01-01")
	w.updateAwaitingActivation() // This marks the accounts whose activation date is still to come.
	w.staffCSV = staffWithOnlySato
	w.assertPlanWarns("wait for an activation date")
	w.mustApply("山田 太郎 (1): agrees with the tenant, which is remembered (nothing is sent)")
}

func TestAnAccountThatOthersDeletedComesBackOnlyWithItsRow(t *testing.T) {
	for _, isErased := range []bool{false, true} {
		w := worldWithYamadaAndSato(t)
		fullStaff := strings.Replace(w.staffCSV, "yamada,,", "yamada,y@example.net,", 1)
		w.staffCSV, w.account("yamada").IsDeleted = fullStaff, true
		leaves, returns := "agrees with the tenant, which is remembered (nothing is sent)", "returns, and their deleted account is restored; private address changed"
		if isErased {
			w.eraseAccount(w.account("yamada").ID)
			leaves, returns = "forgotten (nothing is sent)", "joins as yamada@example.com"
		}
		w.assertPlanWarns("someone else has deleted")
		w.assertEqual(fmt.Sprint(len(w.mustApply().UserIDs)), "1")
		w.staffCSV = staffWithOnlySato
		w.mustApply("山田 太郎 (1): " + leaves)
		w.staffCSV = fullStaff
		w.mustApply("山田 太郎 (1): " + returns)
	}
}

func TestADeletedAccountKeepsItsLoginFromANewPerson(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.addAccount("ito", "伊藤 一郎").IsDeleted = true
	w.staffCSV += "3,伊藤 次郎,ito,i@example.net,在籍\n"
	w.assertPlanFails("the deleted account 伊藤 一郎 (ito@example.com) still has the login")
}

func TestAnAccountInAnotherDomainIsForgotten(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.account("yamada").DomainID = jsonfield.Set(new(int32(otherDomain)))
	w.mustApply("山田 太郎 (1): forgotten (nothing is sent)")
	// Later listings of this domain lack the account.
	w.eraseAccount(w.account("yamada").ID)
	w.assertPlanWarns("Rows whose account is in another domain")
	w.mustApply()
	w.staffCSV = staffWithOnlySato
	w.mustApply("1: forgotten (nothing is sent)")
}

func TestInputThatLosesItsStatusColumnReopensNobody(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.staffCSV = staffWithOnlySato + "1,山田 太郎,yamada,,退職\n3,古川 進,furukawa,f@example.net,退職\n"
	w.mustApply("山田 太郎 (1): has left, and is suspended")
	w.staffCSV = "employee_number,full_name,email,private_email\n2,佐藤 花子,sato,\n3,古川 進,furukawa,f@example.net\n"
	w.assertPlanFails("no longer has its status column", "古川 進 (3) in row 3")
	w.staffCSV = "employee_number,full_name,email,private_email\n2,佐藤 花子,sato,\n"
	w.mustApply("The input: no longer has the column status, whose values stay")
}

func TestOthersLeaveAndWaitAreLeftAlone(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.account("yamada").LeaveOfAbsence.Value.IsLeaveOfAbsence = true
	pending := w.addAccount("ito", "伊藤 一郎")
	pending.IsPending, pending.EmployeeNumber.Value, pending.ActivationDate.Value = true, "3", startOfDay("2030-06-01")
	w.updateAwaitingActivation()
	w.staffCSV = "employee_number,full_name,email,private_email,status,hired_date\n1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,\n3,伊藤 一郎,ito,,在籍,2030-03-01\n"
	w.mustApply("伊藤 一郎 (3): hire date (none) → 2030-03-01")
	w.staffCSV = strings.Replace(w.staffCSV, "2030-03-01", "2030-07-01", 1)
	w.mustApply("伊藤 一郎 (3): hire date 2030-03-01 → 2030-07-01; waits until 2030-07-01")
	w.staffCSV = strings.Replace(w.staffCSV, "2030-07-01", "2030-02-01", 1)
	w.mustApply("伊藤 一郎 (3): hire date 2030-07-01 → 2030-02-01; waits until 2030-02-01")
}

func TestAManagerIsARelationAmongOthers(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	mentor := lineworks.Relation{UserID: w.addAccount("mentor", "Mentor One").ID, Name: "Mentor"}
	w.editInConsole(w.account("sato"), Edit{AddRelations: []lineworks.Relation{mentor}})
	const header = "employee_number,full_name,email,private_email,status,manager\n"
	w.staffCSV = header + "1,山田 太郎,yamada,,在籍,2\n2,佐藤 花子,sato,,在籍,1\n"
	w.assertPlanFails("the managers form a loop: 山田 太郎 (1) → 佐藤 花子 (2) → 山田 太郎 (1)")
	w.staffCSV = header + "1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,1\n"
	w.mustApply("佐藤 花子 (2): manager (none) → 山田 太郎 (1)")
	w.staffCSV, w.MaxMassChanges = strings.Replace(w.staffCSV, "yamada,,在籍", "yamada,,退職", 1), 0
	w.mustApply("佐藤 花子 (2): manager cleared (was 山田 太郎 (1))", "山田 太郎 (1): has left, and is suspended")
	w.assertEqual(fmt.Sprint(w.account("sato").Relations.Value), fmt.Sprint([]lineworks.Relation{mentor}))
}

func TestAnAliasChangesHandsOnlyIfItIsGivenUp(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.editInConsole(w.account("yamada"), Edit{AddAliases: []jsonfield.Text{"own@example.com"}})
	const header = "employee_number,full_name,email,private_email,status,alias_emails\n"
	w.staffCSV = header + "1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,own\n"
	w.assertPlanFails("own@example.com of 佐藤 花子 (2) is an alias of 山田 太郎")
	w.staffCSV = header + "1,山田 太郎,yamada,,在籍,info\n2,佐藤 花子,sato,,在籍,\n"
	w.mustApply("山田 太郎 (1): aliases own@example.com → own@example.com, info@example.com")
	w.staffCSV = header + "2,佐藤 花子,sato,,在籍,info\n"
	w.mustApply("佐藤 花子 (2): aliases (none) → info@example.com", "山田 太郎 (1): aliases info@example.com, own@example.com → own@example.com; has left, and is suspended")
}

func TestALineIsOneLineWhateverACellHolds(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.setInConsole("sato", "task", "a\nb\x1b[0m\u202e")
	w.account("yamada").Name.Value.PhoneticLastName.Value = "ヤマダ"
	w.staffCSV = "employee_number,full_name,email,private_email,status,task\n1,山本 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,c\n"
	w.assertPlanWarns("their old readings stay", "山本 太郎 (1)")
	w.mustApply("山本 太郎 (1): last name 山田 → 山本", "佐藤 花子 (2): duties a b [0m  → c")
}

func TestAPlanDoesNotDependOnTheOrderOfAMembersLists(t *testing.T) {
	w, _ := worldWithTeams(t)
	managerOf := func(path string) MembershipEdit {
		return MembershipEdit{Team: w.teamID(path), Add: true, IsManager: jsonfield.Set(true)}
	}
	w.editInConsole(w.account("aa"), Edit{Memberships: []MembershipEdit{managerOf("Co/Tokyo"), managerOf("Co/Osaka")}})
	w.editInConsole(w.account("bb"), Edit{
		AddRelations: []lineworks.Relation{{UserID: w.account("aa").ID, Name: "Manager"}, {UserID: w.addAccount("dd", "D Di").ID, Name: "Manager"}},
		Custom:       lineworks.CustomValues{"skills": {Items: []lineworks.CustomItem{{Value: "a"}, {Value: "b"}}}},
	})
	w.staffCSV = "key,last_name,first_name,email,status,manager,custom_properties.skills\n1,A,Ann,aa,退職,,\n2,B,Bob,bb,在籍,3,c\n3,C,Cy,cc,在籍,,\n"
	first := w.plan()
	for i, u := range w.tenant.Members {
		slices.Reverse(u.Organizations.Value[0].OrgUnits.Value)
		slices.Reverse(u.Relations.Value)
		slices.Reverse(u.CustomProperties.Value["skills"].Items)
		w.tenant.Members[i] = MemberForSnapshot(u) // A snapshot holds each member in this form, which sorts memberships and relations.
	}
	slices.Reverse(w.tenant.Members)
	second := w.plan()
	w.assertEqual(fmt.Sprint(second.Lines(firstPlan), second.Digest()), fmt.Sprint(first.Lines(firstPlan), first.Digest()))
}

func TestARehireWhomOthersSuspendedIsNotPromisedTheirAccount(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.account("yamada").IsSuspended, w.staffCSV = true, staffWithOnlySato
	w.runSteps(w.plan(), noStepFails)
	w.staffCSV = "employee_number,full_name,email,private_email,status,hired_date\n1,山田 太郎,yamada,,在籍,2030-04-01\n2,佐藤 花子,sato,,在籍,\n"
	w.assertPlanWarns("Current staff are suspended")
	w.mustApply("山田 太郎 (1): hire date (none) → 2030-04-01")
}

func TestTheDaysToDeletionStartAnewWhoeverSuspendsALeaverFoundOpen(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.staffCSV, w.DeleteLeaversAfterDays = staffWithOnlySato, 10
	w.mustApply("山田 太郎 (1): has left, and is suspended")
	w.advanceDays(10)
	w.account("yamada").IsSuspended = false
	w.runSteps(w.plan(), func(*Step) (fails bool) { return true })
	w.account("yamada").IsSuspended = true
	w.mustApply("山田 太郎 (1): has left, is suspended already, and can be deleted from 2030-02-04")
	w.advanceDays(10)
	w.mustApply("山田 太郎 (1): deleted")
}

func TestAnAccountThatCannotBeClosedIsALeaversAllTheSame(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.account("yamada").IsAdministrator, w.staffCSV, w.DeleteLeaversAfterDays = true, staffWithOnlySato, 10
	w.runSteps(w.plan(), noStepFails)
	w.staffCSV = staffWithOnlySato + "1,山田 次郎,yamada,,在籍\n"
	w.assertPlanFails("the account is a leaver's")

	w.advanceDays(10)
	w.account("yamada").IsAdministrator, w.account("yamada").IsSuspended, w.staffCSV = false, true, staffWithOnlySato
	w.mustApply("山田 太郎 (1): has left, is suspended already, and can be deleted from 2030-02-04")
}

func TestAManagerWhoIsMovedOrDeletedByOthersFailsNoPlan(t *testing.T) {
	worldWithManager := func() *world {
		w := worldWithYamadaAndSato(t)
		w.staffCSV, w.MaxMassChanges = "employee_number,full_name,email,private_email,status,manager\n1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,1\n", 0
		w.mustApply("佐藤 花子 (2): manager (none) → 山田 太郎 (1)")
		return w
	}
	w := worldWithManager()
	w.account("yamada").IsDeleted = true
	w.mustApply("佐藤 花子 (2): manager cleared (was 山田 太郎 (1))")

	w = worldWithManager()
	w.account("yamada").DomainID = jsonfield.Set(new(int32(otherDomain)))
	w.mustApply("山田 太郎 (1): forgotten (nothing is sent)")
	// Later listings of this domain lack the account.
	w.eraseAccount(w.account("yamada").ID)
	w.mustApply()
}

func TestAMembersOwnAliasBecomesTheirLoginWithoutAColumnOfAliases(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.editInConsole(w.account("sato"), Edit{AddAliases: []jsonfield.Text{"hanako@example.com", "own@example.com"}})
	w.staffCSV = strings.Replace(w.staffCSV, "sato", "hanako", 1)
	w.mustApply("佐藤 花子 (2): login sato@example.com → hanako@example.com; aliases hanako@example.com, own@example.com → own@example.com")
}

func TestANewAliasIsNotAlsoANewLogin(t *testing.T) {
	w := worldWithYamadaAndSato(t)
	w.staffCSV = "employee_number,full_name,email,private_email,status,alias_emails\n1,山田 太郎,yamada,,在籍,info\n2,佐藤 花子,sato,,在籍,\n"
	in := w.input()
	in.Staff.People[1].Email = "info@example.com" // The reader of files refuses this, and the users argument does not.
	w.assertContainsAll(fmt.Sprint(Plan(in, &w.tenant, w.memory).Problems), []string{"is to get the address info@example.com, and so is 山田 太郎 (1)"})
}

func TestAWaitingAccountThatTheDirectoryHasNeverSeenMayHaveBeenUsed(t *testing.T) {
	w := newWorld(t)
	w.addAccount("sato", "佐藤 花子")
	w.addAccount("yamada", "山田 太郎").ActivationDate.Value = startOfDay("2031-01-01")
	w.setInConsole("yamada", fieldHiredDate, "2031-01-01")
	w.updateAwaitingActivation()
	w.staffCSV = staffWithOnlySato + "1,山田 太郎,yamada,,退職\n"
	w.mustApply("佐藤 花子 (2): employee number (none) → 2")
	w.assertPlanWarns("wait for an activation date")
}
