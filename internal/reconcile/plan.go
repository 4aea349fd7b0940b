// Package reconcile works out how to bring a domain into line with HR's list of staff and teams. [Plan] takes the input, a snapshot
// (the tenant as it was read) and the memory (what earlier applies recorded), and returns steps. It makes no request and reads no clock.
//
// One rule runs through it: the directory (the lineworks_directory resource) removes only what it once set.
package reconcile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Result is a plan. If it has Problems, its steps are incomplete and must not be run.
type Result struct {
	// Steps are in the order in which a plan shows them. [InExecutionOrder] sorts them for an apply.
	Steps    []*Step
	Problems []Problem
	Warnings []Warning
	// Date is the day that was planned for.
	Date string
	// These map the key of each person, team and group in the input to its ID, or to a placeholder (a made-up ID) if a step creates it.
	UserIDs, TeamIDs, GroupIDs map[string]ID
	// UnmatchedLogins has the sorted logins of the accounts, neither suspended nor deleted, that no row matches.
	UnmatchedLogins []string
	// Managed has the objects that the input matches. No other resource may manage them.
	Managed     Managed
	MatchCounts MatchCounts

	snapshot     *Snapshot
	chartMembers []*member // Those whom the plan's org chart shows.
}

// Managed lists existing objects by ID.
type Managed struct {
	Members, Teams []ID
	// Logins are those of the current rows, with or without an account.
	Logins []string
	// Labels has the levels, positions and user types that rows name.
	Labels map[ID]Subject
	// Groups has, for each group, the members whom its entry in the groups argument selects.
	Groups map[ID][]ID
	// ManagerRelation is the name of the members' relation to their manager, if the input says who each person's manager is.
	ManagerRelation string
}

// MatchCounts counts the rows of the input.
// Skipped are those whose account is ignored, in another domain, or deleted by someone else.
type MatchCounts struct{ Existing, New, Conflicting, Leavers, Skipped int }

// planner holds what one call of Plan has worked out so far. findings collects its problems and warnings.
type planner struct {
	Input
	findings
	snapshot *Snapshot
	memory   *Memory
	today    string
	// columns is Staff.Columns with what the settings add. lostColumns are those that only the memory has.
	columns, lostColumns []string

	accounts accounts
	// members has the current rows in their order, and then the leavers.
	members     []*member
	memberByID  map[ID]*member
	memberByKey map[string]*member
	teamTree    teamTree
	labels      labelIndex
	result      Result
}

// Plan returns the steps that bring the tenant into line with the input. It changes none of its arguments.
func Plan(in Input, snapshot *Snapshot, memory *Memory) Result {
	p := &planner{Input: in, snapshot: snapshot, memory: memory, today: cmp.Or(in.AsOf, snapshot.Today)}
	p.result = Result{Date: p.today, snapshot: snapshot, UserIDs: map[string]ID{}, TeamIDs: map[string]ID{}, GroupIDs: map[string]ID{}}
	p.planColumns()
	p.matchMembers()
	p.planLabels()
	p.planTeams()
	for _, m := range p.members {
		if m.isCurrentStaff() {
			p.planValues(m)
			p.planMemberships(m)
		}
	}
	p.planRelations()
	p.planTeamManagers()
	p.planAliases()
	p.addStepsForMembers()
	p.planTeamDeletions()
	p.planGroups()
	p.checkMassChanges()
	p.reportUnmatched()
	p.result.Problems, p.result.Warnings = p.problems, p.warnings()
	return p.result
}

func (p *planner) appendStep(s *Step) *Step {
	p.result.Steps = append(p.result.Steps, s)
	return s
}

func (p *planner) hasColumn(column string) bool { return slices.Contains(p.columns, column) }

// planColumns notices the columns that the input has gained or lost, and which rows are leavers'. Its step changes only the memory, and sends no request.
func (p *planner) planColumns() {
	p.columns = slices.Clone(p.Staff.Columns)
	// The holders of ManagerPositions are team managers, so that setting counts as an is_manager column.
	if len(p.ManagerPositions) > 0 {
		p.columns = append(p.columns, fieldIsManager)
	}
	for _, column := range p.memory.Columns {
		// ColumnAllCustomProperties is a wildcard for all custom properties. With it, one that no row has any more counts as empty, not as a lost column.
		if strings.HasPrefix(column, customPrefix) && slices.Contains(p.Staff.Columns, ColumnAllCustomProperties) && column != ColumnAllCustomProperties {
			p.columns = append(p.columns, column)
		}
	}
	slices.Sort(p.columns)
	p.columns = slices.Compact(p.columns)
	p.lostColumns = slices.DeleteFunc(slices.Clone(p.memory.Columns), p.hasColumn)

	leaverKeys := p.checkLeaverColumns()
	if slices.Equal(p.columns, p.memory.Columns) && slices.Equal(leaverKeys, p.memory.LeaverKeys) {
		return
	}
	columns, lost := p.columns, p.lostColumns
	step := p.appendStep(&Step{DisplayName: "the input", onSuccess: func(m *Memory, _ Outcome) {
		m.Columns, m.LeaverKeys = columns, leaverKeys
		for id, entry := range m.Members {
			m.Members[id] = entry.withoutColumns(lost)
		}
	}})
	for _, column := range lost {
		step.Changes = append(step.Changes, Change{Subject: SubjectDirectory, Kind: Forgotten, Field: column})
	}
	if len(lost) == 0 {
		step.Changes = []Change{{Subject: SubjectDirectory, Kind: Remembered}}
	}
}

// checkLeaverColumns refuses input in which leavers look like current staff because a column has gone. It returns the leavers' keys, sorted.
func (p *planner) checkLeaverColumns() []string {
	lost := slices.DeleteFunc(slices.Clone(p.lostColumns), func(column string) bool { return column != fieldLeftDate && column != ColumnStatus })
	var leavers, returning []string
	for i := range p.Staff.People {
		row := &p.Staff.People[i]
		if _, hadLeft := slices.BinarySearch(p.memory.LeaverKeys, row.Key); row.HasLeft {
			leavers = append(leavers, row.Key)
		} else if hadLeft && len(lost) > 0 {
			returning = append(returning, nameWithKey(row.fullName(), row.Key)+inRowNumberPhrase(row))
		}
	}
	if len(returning) > 0 {
		p.fail(p.Staff.Source, "it no longer has its %s column, and still has the rows of leavers, who would be taken for current staff: %s. "+
			"Put the column back, or remove the leavers' rows", strings.Join(lost, " or "), FirstFew(returning))
	}
	slices.Sort(leavers)
	return leavers
}

func (p *planner) rowLocation(row *Person) string {
	return InputLocation(p.Staff.Source, row.Row, row.Key)
}

// inRowNumberPhrase returns " in row 4", to follow a name in a message, or "" if the input is not a file.
func inRowNumberPhrase(row *Person) string {
	if row.Row == NoRow {
		return ""
	}
	return fmt.Sprint(" in row ", row.Row)
}

func sortedKeys[K cmp.Ordered, V any](m map[K]V) []K { return slices.Sorted(maps.Keys(m)) }
