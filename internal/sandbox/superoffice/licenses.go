package superoffice

import (
	"net/http"
	"slices"
)

// module is a licence that can be assigned to a user.
type module struct {
	owner, name, description, prerequisite string
	// seats is how many users can have the licence, or zero for no limit.
	seats  int
	hidden bool
	// includes lists the licences that are assigned along with this one, which is then called a user plan.
	includes []string
}

var modules = []module{
	{owner: "SUPEROFFICE", name: "ten-sales", description: "Sales", seats: 500, prerequisite: "user", includes: []string{"user", "web"}},
	{owner: "SUPEROFFICE", name: "ten-service", description: "Service", seats: 500, prerequisite: "user", includes: []string{"user", "web", "chat"}},
	{owner: "SUPEROFFICE", name: "ten-marketing", description: "Marketing", seats: 1, prerequisite: "user", includes: []string{"user", "web"}},
	{owner: "SUPEROFFICE", name: "user", description: "User", seats: 1000, hidden: true},
	{owner: "SUPEROFFICE", name: "web", description: "Web client", hidden: true},
	{owner: "SUPEROFFICE", name: "chat", description: "Chat"},
	{owner: "SUPEROFFICE", name: "quote", description: "Quote management", seats: 500},
	{owner: "Example", name: "maps", description: "Maps"},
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
	var owners []any
	for _, owner := range []string{"SUPEROFFICE", "Example"} {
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
			entry := Object{
				"ModuleLicenseId": i + 1, "Name": m.name, "Description": m.description, "Tooltip": "", "Assigned": u.licenses[m.name],
				"CanAssign": m.seats == 0 || free > 0, "Total": m.seats, "Free": free, "InUse": inUse, "Unrestricted": m.seats == 0,
				"IsHidden": m.hidden, "PrerequisiteModuleName": m.prerequisite, "SortOrder": i, "ExtraFlags": min(len(m.includes), 1),
			}
			if m.seats > 0 {
				restricted = append(restricted, entry)
			} else {
				unrestricted = append(unrestricted, entry)
			}
		}
		owners = append(owners, Object{"Name": owner, "Description": owner, "RestrictedModuleLicenses": restricted, "UnrestrictedModuleLicenses": unrestricted})
	}
	return owners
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
			case object(entry)["Assigned"] != true:
			case m.seats == 0 || before[m.name] || s.inUse(m) < m.seats:
				assigned[m.name] = true
			case !s.HidesSeatCount:
				return nil, newAPIError(http.StatusBadRequest, "SoException", "No more %s licenses are available", m.name)
			}
		}
	}
	for _, m := range modules {
		if before[m.name] && !assigned[m.name] && !s.KeepsHiddenLicenses {
			for _, name := range m.includes {
				delete(assigned, name)
			}
		}
	}
	for _, m := range modules {
		for _, name := range m.includes {
			if assigned[m.name] {
				assigned[name] = true
			}
		}
	}
	return assigned, nil
}
