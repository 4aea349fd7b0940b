package reconcile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

const onlySato = people + "2,佐藤 花子,sato,,在籍\n"

func TestAnEmptyCellClearsOnlyWhatWasGiven(t *testing.T) {
	w := twoPeople(t)
	w.set("sato", "task", "typed in")
	const header = "employee_number,full_name,email,status,task\n"
	w.staff = header + "1,山田 太郎,yamada,在籍,sales\n2,佐藤 花子,sato,在籍,\n"
	w.apply("山田 太郎 (1): duties (none) → sales", "The input: no longer has the column private_email, whose values stay")
	w.set("yamada", "task", "other")
	w.apply("山田 太郎 (1): duties other → sales")
	w.staff = header + "1,山田 太郎,yamada,在籍,\n2,佐藤 花子,sato,在籍,typed in\n"
	w.apply("山田 太郎 (1): duties cleared (was sales)")

	// A column that has gone and come back has given nothing.
	w.staff = "employee_number,full_name,email,status\n1,山田 太郎,yamada,在籍\n2,佐藤 花子,sato,在籍\n"
	w.apply("The input: no longer has the column task, whose values stay")
	w.staff = header + "1,山田 太郎,yamada,在籍,\n2,佐藤 花子,sato,在籍,\n"
	w.apply("The input: agrees with the tenant, which is remembered (nothing is sent)")
	w.equal(string(w.account("sato").Task.Value), "typed in")
}

func TestAHiddenValueIsWrittenOnlyWhenItsCellChanges(t *testing.T) {
	w := twoPeople(t)
	for _, cell := range []string{"a", "a", "b", ""} {
		wasGiven := w.memory.Members[w.account("sato").ID].Given.Values["task"]
		w.account("sato").Task = textValue{}
		w.staff = "employee_number,full_name,email,private_email,status,task\n1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍," + cell + "\n"
		result := w.plan()
		w.equal(fmt.Sprint(strings.Contains(fmt.Sprint(result.Lines(false)), "duties")), fmt.Sprint(wasGiven != Digest(cell)))
		w.run(result, never)
	}
}

func TestOnlyOurOwnSuspensionIsLifted(t *testing.T) {
	w := twoPeople(t)
	all := w.staff
	w.account("yamada").IsSuspended = true
	w.warns("Current staff are suspended", "山田 太郎 (1)")
	w.apply()
	w.staff = onlySato
	w.apply("山田 太郎 (1): agrees with the tenant, which is remembered (nothing is sent)")
	w.staff = all
	w.apply("山田 太郎 (1): matched to the account yamada@example.com (nothing is sent)")
	w.equal(fmt.Sprint(w.account("yamada").IsSuspended), "true")
}

func TestALockedOutLeaverIsSuspendedAndTheSuperAdministratorIsNot(t *testing.T) {
	w := twoPeople(t)
	w.account("yamada").IsSuspended, w.account("yamada").SuspendedReason = true, "LOGIN_FAIL"
	w.account("sato").IsAdministrator = true
	w.staff = people + "1,山田 太郎,yamada,,退職\n2,佐藤 花子,sato,,退職\n"
	w.apply("山田 太郎 (1): has left, and is suspended")
	w.warns("The super administrator is not among the current staff")
}

func TestTheDaysToDeletionStartAnewForALeaverFoundOpen(t *testing.T) {
	w := twoPeople(t)
	w.staff, w.DeleteLeaversAfterDays = onlySato, 10
	w.apply("山田 太郎 (1): has left, and is suspended")
	w.wait(10)
	w.account("yamada").IsSuspended = false
	w.apply("山田 太郎 (1): has left, and is suspended")
	w.wait(9)
	w.apply()
	w.wait(1)

	deletion := w.plan().Steps[0]
	w.equal(fmt.Sprint(deletion.RememberRefusal(w.memory, Outcome{KeepPlaceholders, w.tenant.Today})), "true")
	w.warns("refused to delete")
	w.apply()
	w.wait(retryDeletionDays)
	w.apply("山田 太郎 (1): deleted")
}

func TestAnAccountThatWaitsIsDeletedOnlyIfItWasNeverUsed(t *testing.T) {
	w := twoPeople(t)
	w.set("yamada", fieldHiredDate, "2031-01-01")
	w.account("yamada").ActivationDate.Value = startOf("2031-01-01")
	w.updateWaits()
	w.staff = onlySato
	w.warns("wait for an activation date")
	w.apply("山田 太郎 (1): agrees with the tenant, which is remembered (nothing is sent)")
}

func TestAnAccountThatOthersDeletedComesBackOnlyWithItsRow(t *testing.T) {
	for _, isErased := range []bool{false, true} {
		w := twoPeople(t)
		all := strings.Replace(w.staff, "yamada,,", "yamada,y@example.net,", 1)
		w.staff, w.account("yamada").IsDeleted = all, true
		leaves, returns := "agrees with the tenant, which is remembered (nothing is sent)", "returns, and their deleted account is restored; private address changed"
		if isErased {
			w.erase(w.account("yamada").ID)
			leaves, returns = "forgotten (nothing is sent)", "joins as yamada@example.com"
		}
		w.warns("someone else has deleted")
		w.equal(fmt.Sprint(len(w.apply().UserIDs)), "1")
		w.staff = onlySato
		w.apply("山田 太郎 (1): " + leaves)
		w.staff = all
		w.apply("山田 太郎 (1): " + returns)
	}
}

func TestADeletedAccountKeepsItsLoginFromANewPerson(t *testing.T) {
	w := twoPeople(t)
	w.addAccount("ito", "伊藤 一郎").IsDeleted = true
	w.staff += "3,伊藤 次郎,ito,i@example.net,在籍\n"
	w.refuses("the deleted account 伊藤 一郎 (ito@example.com) still has the login")
}

func TestAnAccountInAnotherDomainIsForgotten(t *testing.T) {
	w := twoPeople(t)
	w.account("yamada").DomainID = jsonfield.Set(new(int32(2)))
	w.apply("山田 太郎 (1): forgotten (nothing is sent)")
	// Later listings of this domain lack it.
	w.erase(w.account("yamada").ID)
	w.warns("Rows whose account is in another domain")
	w.apply()
	w.staff = onlySato
	w.apply("1: forgotten (nothing is sent)")
}

func TestInputThatLosesItsStatusColumnReopensNobody(t *testing.T) {
	w := twoPeople(t)
	w.staff = onlySato + "1,山田 太郎,yamada,,退職\n3,古川 進,furukawa,f@example.net,退職\n"
	w.apply("山田 太郎 (1): has left, and is suspended")
	w.staff = "employee_number,full_name,email,private_email\n2,佐藤 花子,sato,\n3,古川 進,furukawa,f@example.net\n"
	w.refuses("no longer has its status column", "古川 進 (3) in row 3")
	w.staff = "employee_number,full_name,email,private_email\n2,佐藤 花子,sato,\n"
	w.apply("The input: no longer has the column status, whose values stay")
}

func TestOthersLeaveAndWaitAreLeftAlone(t *testing.T) {
	w := twoPeople(t)
	w.account("yamada").LeaveOfAbsence.Value.IsLeaveOfAbsence = true
	pending := w.addAccount("ito", "伊藤 一郎")
	pending.IsPending, pending.EmployeeNumber.Value, pending.ActivationDate.Value = true, "3", startOf("2030-06-01")
	w.updateWaits()
	w.staff = "employee_number,full_name,email,private_email,status,hired_date\n1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,\n3,伊藤 一郎,ito,,在籍,2030-03-01\n"
	w.apply("伊藤 一郎 (3): hire date (none) → 2030-03-01")
	w.staff = strings.Replace(w.staff, "2030-03-01", "2030-07-01", 1)
	w.apply("伊藤 一郎 (3): hire date 2030-03-01 → 2030-07-01; waits until 2030-07-01")
	w.staff = strings.Replace(w.staff, "2030-07-01", "2030-02-01", 1)
	w.apply("伊藤 一郎 (3): hire date 2030-07-01 → 2030-02-01; waits until 2030-02-01")
}

func TestAManagerIsARelationAmongOthers(t *testing.T) {
	w := twoPeople(t)
	mentor := lineworks.Relation{UserID: w.addAccount("mentor", "Mentor One").ID, Name: "Mentor"}
	w.console(w.account("sato"), Edit{AddRelations: []lineworks.Relation{mentor}})
	const header = "employee_number,full_name,email,private_email,status,manager\n"
	w.staff = header + "1,山田 太郎,yamada,,在籍,2\n2,佐藤 花子,sato,,在籍,1\n"
	w.refuses("the managers form a loop: 山田 太郎 (1) → 佐藤 花子 (2) → 山田 太郎 (1)")
	w.staff = header + "1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,1\n"
	w.apply("佐藤 花子 (2): manager (none) → 山田 太郎 (1)")
	w.staff, w.MaxMassChanges = strings.Replace(w.staff, "yamada,,在籍", "yamada,,退職", 1), 0
	w.apply("佐藤 花子 (2): manager cleared (was 山田 太郎 (1))", "山田 太郎 (1): has left, and is suspended")
	w.equal(fmt.Sprint(w.account("sato").Relations.Value), fmt.Sprint([]lineworks.Relation{mentor}))
}

func TestAnAliasChangesHandsOnlyIfItIsGivenUp(t *testing.T) {
	w := twoPeople(t)
	w.console(w.account("yamada"), Edit{AddAliases: []jsonfield.Text{"own@example.com"}})
	const header = "employee_number,full_name,email,private_email,status,alias_emails\n"
	w.staff = header + "1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,own\n"
	w.refuses("own@example.com of 佐藤 花子 (2) is an alias of 山田 太郎")
	w.staff = header + "1,山田 太郎,yamada,,在籍,info\n2,佐藤 花子,sato,,在籍,\n"
	w.apply("山田 太郎 (1): aliases own@example.com → own@example.com, info@example.com")
	w.staff = header + "2,佐藤 花子,sato,,在籍,info\n"
	w.apply("佐藤 花子 (2): aliases (none) → info@example.com", "山田 太郎 (1): aliases info@example.com, own@example.com → own@example.com; has left, and is suspended")
}

func TestALineIsOneLineWhateverACellHolds(t *testing.T) {
	w := twoPeople(t)
	w.set("sato", "task", "a\nb\x1b[0m\u202e")
	w.account("yamada").Name.Value.PhoneticLastName.Value = "ヤマダ"
	w.staff = "employee_number,full_name,email,private_email,status,task\n1,山本 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,c\n"
	w.warns("their old readings stay", "山本 太郎 (1)")
	w.apply("山本 太郎 (1): last name 山田 → 山本", "佐藤 花子 (2): duties a b [0m  → c")
}

func TestAPlanDoesNotDependOnTheOrderOfAMembersLists(t *testing.T) {
	w, _ := withTeams(t)
	manages := func(path string) PostEdit {
		return PostEdit{Team: w.teamID(path), Add: true, IsManager: jsonfield.Set(true)}
	}
	w.console(w.account("aa"), Edit{Posts: []PostEdit{manages("Co/Tokyo"), manages("Co/Osaka")}})
	w.console(w.account("bb"), Edit{
		AddRelations: []lineworks.Relation{{UserID: w.account("aa").ID, Name: "Manager"}, {UserID: w.addAccount("dd", "D Di").ID, Name: "Manager"}},
		Custom:       lineworks.CustomValues{"skills": {Items: []lineworks.CustomItem{{Value: "a"}, {Value: "b"}}}},
	})
	w.staff = "key,last_name,first_name,email,status,manager,custom_properties.skills\n1,A,Ann,aa,退職,,\n2,B,Bob,bb,在籍,3,c\n3,C,Cy,cc,在籍,,\n"
	first := w.plan()
	for i, u := range w.tenant.Members {
		slices.Reverse(u.Organizations.Value[0].OrgUnits.Value)
		slices.Reverse(u.Relations.Value)
		slices.Reverse(u.CustomProperties.Value["skills"].Items)
		w.tenant.Members[i] = Condense(u)
	}
	slices.Reverse(w.tenant.Members)
	second := w.plan()
	w.equal(fmt.Sprint(second.Lines(true), second.Digest()), fmt.Sprint(first.Lines(true), first.Digest()))
}

func TestARehireWhomOthersSuspendedIsNotPromisedTheirAccount(t *testing.T) {
	w := twoPeople(t)
	w.account("yamada").IsSuspended, w.staff = true, onlySato
	w.run(w.plan(), never)
	w.staff = "employee_number,full_name,email,private_email,status,hired_date\n1,山田 太郎,yamada,,在籍,2030-04-01\n2,佐藤 花子,sato,,在籍,\n"
	w.warns("Current staff are suspended")
	w.apply("山田 太郎 (1): hire date (none) → 2030-04-01")
}

func TestTheDaysToDeletionStartAnewWhoeverSuspendsALeaverFoundOpen(t *testing.T) {
	w := twoPeople(t)
	w.staff, w.DeleteLeaversAfterDays = onlySato, 10
	w.apply("山田 太郎 (1): has left, and is suspended")
	w.wait(10)
	w.account("yamada").IsSuspended = false
	w.run(w.plan(), func(*Step) bool { return true })
	w.account("yamada").IsSuspended = true
	w.apply("山田 太郎 (1): has left, is suspended already, and can be deleted from 2030-02-04")
	w.wait(10)
	w.apply("山田 太郎 (1): deleted")
}

func TestAnAccountThatCannotBeClosedIsALeaversAllTheSame(t *testing.T) {
	w := twoPeople(t)
	w.account("yamada").IsAdministrator, w.staff, w.DeleteLeaversAfterDays = true, onlySato, 10
	w.run(w.plan(), never)
	w.staff = onlySato + "1,山田 次郎,yamada,,在籍\n"
	w.refuses("the account is a leaver's")

	w.wait(10)
	w.account("yamada").IsAdministrator, w.account("yamada").IsSuspended, w.staff = false, true, onlySato
	w.apply("山田 太郎 (1): has left, is suspended already, and can be deleted from 2030-02-04")
}

func TestAManagerWhoIsMovedOrDeletedByOthersFailsNoPlan(t *testing.T) {
	managed := func() *world {
		w := twoPeople(t)
		w.staff, w.MaxMassChanges = "employee_number,full_name,email,private_email,status,manager\n1,山田 太郎,yamada,,在籍,\n2,佐藤 花子,sato,,在籍,1\n", 0
		w.apply("佐藤 花子 (2): manager (none) → 山田 太郎 (1)")
		return w
	}
	w := managed()
	w.account("yamada").IsDeleted = true
	w.apply("佐藤 花子 (2): manager cleared (was 山田 太郎 (1))")

	w = managed()
	w.account("yamada").DomainID = jsonfield.Set(new(int32(2)))
	w.apply("山田 太郎 (1): forgotten (nothing is sent)")
	// Later listings of this domain lack it.
	w.erase(w.account("yamada").ID)
	w.apply()
}

func TestAMembersOwnAliasBecomesTheirLoginWithoutAColumnOfAliases(t *testing.T) {
	w := twoPeople(t)
	w.console(w.account("sato"), Edit{AddAliases: []jsonfield.Text{"hanako@example.com", "own@example.com"}})
	w.staff = strings.Replace(w.staff, "sato", "hanako", 1)
	w.apply("佐藤 花子 (2): login sato@example.com → hanako@example.com; aliases hanako@example.com, own@example.com → own@example.com")
}

func TestANewAliasIsNotAlsoANewLogin(t *testing.T) {
	w := twoPeople(t)
	w.staff = "employee_number,full_name,email,private_email,status,alias_emails\n1,山田 太郎,yamada,,在籍,info\n2,佐藤 花子,sato,,在籍,\n"
	in := w.input()
	in.Staff.People[1].Email = "info@example.com" // The reader of files refuses this, and the users argument does not.
	w.requirePhrases(fmt.Sprint(Plan(in, &w.tenant, w.memory).Problems), []string{"is to get the address info@example.com, and so is 山田 太郎 (1)"})
}

func TestAWaitingAccountThatTheDirectoryHasNeverSeenMayHaveBeenUsed(t *testing.T) {
	w := newWorld(t)
	w.addAccount("sato", "佐藤 花子")
	w.addAccount("yamada", "山田 太郎").ActivationDate.Value = startOf("2031-01-01")
	w.set("yamada", fieldHiredDate, "2031-01-01")
	w.updateWaits()
	w.staff = onlySato + "1,山田 太郎,yamada,,退職\n"
	w.apply("佐藤 花子 (2): employee number (none) → 2")
	w.warns("wait for an activation date")
}
