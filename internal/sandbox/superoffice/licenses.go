package superoffice

import (
	"net/http"
	"slices"
	"strings"
)

// module is a licence that can be assigned to a user.
type module struct {
	owner, name, description, prerequisite string
	// seats is how many users can have the licence, or zero for no limit.
	seats  int
	hidden bool
	// includes lists the licences that belong with this one, which is then called a user plan. It may name one that the
	// installation lacks.
	includes []string
}

// noSelection is listed as a user plan, and stands for having none.
const noSelection = "superlicense-no-selection"

var owners = []string{"SUPEROFFICE", "Example"}

// A module's ID is its position, and recorded requests hold IDs, so new modules go at the end.
var modules = []module{
	{owner: "SUPEROFFICE", name: "ten-sales", description: "Sales", seats: 500, includes: []string{"user", "web", "sale-cal", "quote-cal", "not-bought"}},
	{owner: "SUPEROFFICE", name: "ten-service", description: "Service", seats: 500, prerequisite: "user", includes: []string{"user", "web", "chat"}},
	{owner: "SUPEROFFICE", name: "ten-marketing", description: "Marketing", seats: 1, prerequisite: "user", includes: []string{"user", "web"}},
	{owner: "SUPEROFFICE", name: "user", description: "User", seats: 1000, hidden: true},
	{owner: "SUPEROFFICE", name: "web", description: "Web client", hidden: true},
	{owner: "SUPEROFFICE", name: "chat", description: "Chat"},
	{owner: "SUPEROFFICE", name: "quote", description: "Quote management", seats: 500},
	{owner: "Example", name: "maps", description: "Maps"},
	{owner: "SUPEROFFICE", name: "sale-cal", description: "Sales screens", seats: 500, hidden: true},
	{owner: "SUPEROFFICE", name: "quote-cal", description: "Quote screens", seats: 500, hidden: true},
	{owner: "SUPEROFFICE", name: "travel-cal", description: "Travel", hidden: true},
	{owner: "SUPEROFFICE", name: noSelection, description: "(No Selection)"},
}

// extraFlags returns the API's ExtraFlags, in which 1 marks a user plan.
func (m module) extraFlags() int {
	if len(m.includes) > 0 || m.name == noSelection {
		return 1
	}
	return 0
}

// listLicenses serves the installation's licences by owner. Only this list says what a user plan includes.
func (s *site) listLicenses(call) (any, error) {
	if s.HidesPlanSets {
		return nil, newAPIError(http.StatusForbidden, "SentryException", "Access denied")
	}
	var reply []Object
	for _, owner := range owners {
		var entries []Object
		for _, m := range modules {
			if m.owner != owner {
				continue
			}
			current := Object{"OwnerName": owner, "ModuleName": m.name, "LicenseType": "UserLicense", "IsHidden": m.hidden, "ExtraFlags": m.extraFlags(), "ExtraInfo": ""}
			if len(m.includes) > 0 {
				current["ExtraInfo"] = "set=" + strings.Join(m.includes, ",")
			}
			entries = append(entries, Object{"Current": current, "New": nil, "NumberOfLicensesInUse": s.inUse(m)})
		}
		reply = append(reply, Object{"Current": Object{"OwnerName": owner}, "New": nil, "ExtendedModuleLicenses": entries})
	}
	return reply, nil
}

func (s *site) inUse(m module) (count int) {
	for _, u := range s.users {
		if u.licenses[m.name] {
			count++
		}
	}
	return count
}

func (s *site) showLicenses(u *user) []any {
	hasPlan := slices.ContainsFunc(modules, func(m module) bool { return len(m.includes) > 0 && u.licenses[m.name] })
	var shown []any
	for _, owner := range owners {
		restricted, unrestricted := []any{}, []any{}
		for i, m := range modules {
			if m.owner != owner {
				continue
			}
			inUse := s.inUse(m)
			free := max(m.seats-inUse, 0)
			if s.HidesSeatCount {
				free = m.seats
			}
			assigned := u.licenses[m.name] || m.name == noSelection && s.ShowsNoSelection && !hasPlan
			entry := Object{
				"ModuleLicenseId": i + 1, "Name": m.name, "Description": m.description, "Tooltip": "", "Assigned": assigned,
				"CanAssign": m.seats == 0 || free > 0, "Total": m.seats, "Free": free, "InUse": inUse, "Unrestricted": m.seats == 0,
				"IsHidden": m.hidden, "PrerequisiteModuleName": m.prerequisite, "SortOrder": i, "ExtraFlags": m.extraFlags(),
			}
			if m.seats > 0 {
				restricted = append(restricted, entry)
			} else {
				unrestricted = append(unrestricted, entry)
			}
		}
		shown = append(shown, Object{"Name": owner, "Description": owner, "RestrictedModuleLicenses": restricted, "UnrestrictedModuleLicenses": unrestricted})
	}
	return shown
}

// licensesIn returns the licences that a user has after body is saved. A licence that the body lacks is taken away.
func (s *site) licensesIn(body Object, before map[string]bool) (map[string]bool, error) {
	assigned := map[string]bool{}
	for _, owner := range list(body["LicenseOwners"]) {
		for _, entry := range slices.Concat(list(object(owner)["RestrictedModuleLicenses"]), list(object(owner)["UnrestrictedModuleLicenses"])) {
			i := number(object(entry)["ModuleLicenseId"]) - 1
			if i < 0 || i >= len(modules) {
				return nil, invalid("Unknown ModuleLicenseId")
			}
			switch m := modules[i]; {
			case object(entry)["Assigned"] != true, m.name == noSelection:
			case m.seats == 0 || before[m.name] || s.inUse(m) < m.seats:
				assigned[m.name] = true
			// No seat is left. Under HidesSeatCount the assignment is silently ignored.
			case !s.HidesSeatCount:
				return nil, newAPIError(http.StatusBadRequest, "SoException", "No more %s licenses are available", m.name)
			}
		}
	}
	for _, m := range modules {
		// A user plan that is taken away takes its licences along. The next loop gives back those of the plans that remain.
		if before[m.name] && !assigned[m.name] && !s.KeepsHiddenLicenses {
			for _, name := range m.includes {
				delete(assigned, name)
			}
		}
	}
	for _, m := range modules {
		for _, name := range m.includes {
			if assigned[m.name] && !s.AddsNoPlanSet && slices.ContainsFunc(modules, func(m module) bool { return m.name == name }) {
				assigned[name] = true
			}
		}
	}
	return assigned, nil
}
