package superoffice

import (
	"net/http"
	"slices"
	"strings"
)

// licenseModule is a licence that can be assigned to a user.
type licenseModule struct {
	owner, name, description, prerequisite string
	// seats is how many users can have the licence, or zero for no limit.
	seats  int
	hidden bool
	// includedLicenses lists the licences that belong with this one, which is then called a user plan. It may name one that the
	// installation lacks.
	includedLicenses []string
}

// noUserPlanLicense is listed as a user plan, and stands for having none.
const noUserPlanLicense = "superlicense-no-selection"

var licenseOwners = []string{"SUPEROFFICE", "Example"}

// A module's ID is its position, and the requests recorded in the upgrade tests' data hold IDs, so new modules go at the end.
var licenseModules = []licenseModule{
	{owner: "SUPEROFFICE", name: "ten-sales", description: "Sales", seats: 500, includedLicenses: []string{"user", "web", "sale-cal", "quote-cal", "not-bought"}},
	{owner: "SUPEROFFICE", name: "ten-service", description: "Service", seats: 500, prerequisite: "user", includedLicenses: []string{"user", "web", "chat"}},
	{owner: "SUPEROFFICE", name: "ten-marketing", description: "Marketing", seats: 1, prerequisite: "user", includedLicenses: []string{"user", "web"}},
	{owner: "SUPEROFFICE", name: "user", description: "User", seats: 1000, hidden: true},
	{owner: "SUPEROFFICE", name: "web", description: "Web client", hidden: true},
	{owner: "SUPEROFFICE", name: "chat", description: "Chat"},
	{owner: "SUPEROFFICE", name: "quote", description: "Quote management", seats: 500},
	{owner: "Example", name: "maps", description: "Maps"},
	{owner: "SUPEROFFICE", name: "sale-cal", description: "Sales screens", seats: 500, hidden: true},
	{owner: "SUPEROFFICE", name: "quote-cal", description: "Quote screens", seats: 500, hidden: true},
	{owner: "SUPEROFFICE", name: "travel-cal", description: "Travel", hidden: true},
	{owner: "SUPEROFFICE", name: noUserPlanLicense, description: "(No Selection)"},
}

// extraFlags returns the API's ExtraFlags, in which 1 marks a user plan.
func (m licenseModule) extraFlags() int {
	if len(m.includedLicenses) > 0 || m.name == noUserPlanLicense {
		return 1
	}
	return 0
}

// listLicenses serves the installation's licences by owner. Only this list says what a user plan includes.
func (s *installation) listLicenses(call) (any, error) {
	if s.options.ForbidsLicenseList {
		return nil, newAPIError(http.StatusForbidden, "SentryException", "Access denied")
	}
	var reply []Object
	for _, owner := range licenseOwners {
		var entries []Object
		for _, m := range licenseModules {
			if m.owner != owner {
				continue
			}
			current := Object{"OwnerName": owner, "ModuleName": m.name, "LicenseType": "UserLicense", "IsHidden": m.hidden, "ExtraFlags": m.extraFlags(), "ExtraInfo": ""}
			if len(m.includedLicenses) > 0 {
				current["ExtraInfo"] = "set=" + strings.Join(m.includedLicenses, ",")
			}
			entries = append(entries, Object{"Current": current, "New": nil, "NumberOfLicensesInUse": s.seatsInUse(m)})
		}
		reply = append(reply, Object{"Current": Object{"OwnerName": owner}, "New": nil, "ExtendedModuleLicenses": entries})
	}
	return reply, nil
}

func (s *installation) seatsInUse(m licenseModule) (count int) {
	for _, u := range s.users {
		if u.licenses[m.name] {
			count++
		}
	}
	return count
}

func (s *installation) renderLicenses(u *user) []any {
	hasPlan := slices.ContainsFunc(licenseModules, func(m licenseModule) bool { return len(m.includedLicenses) > 0 && u.licenses[m.name] })
	var rendered []any
	for _, owner := range licenseOwners {
		restricted, unrestricted := []any{}, []any{}
		for i, m := range licenseModules {
			if m.owner != owner {
				continue
			}
			inUse := s.seatsInUse(m)
			free := max(m.seats-inUse, 0)
			if s.options.HidesSeatCount {
				free = m.seats
			}
			assigned := u.licenses[m.name] || m.name == noUserPlanLicense && s.options.ShowsNoSelection && !hasPlan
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
		rendered = append(rendered, Object{"Name": owner, "Description": owner, "RestrictedModuleLicenses": restricted, "UnrestrictedModuleLicenses": unrestricted})
	}
	return rendered
}

// licensesAfterSave returns the licences that a user has after body is saved. A licence that the body lacks is taken away.
func (s *installation) licensesAfterSave(body Object, current map[string]bool) (map[string]bool, error) {
	assigned := map[string]bool{}
	for _, owner := range asArray(body["LicenseOwners"]) {
		for _, entry := range slices.Concat(asArray(asObject(owner)["RestrictedModuleLicenses"]), asArray(asObject(owner)["UnrestrictedModuleLicenses"])) {
			i := asInt(asObject(entry)["ModuleLicenseId"]) - 1
			if i < 0 || i >= len(licenseModules) {
				return nil, validationError("Unknown ModuleLicenseId")
			}
			switch m := licenseModules[i]; {
			case asObject(entry)["Assigned"] != true, m.name == noUserPlanLicense:
			case m.seats == 0 || current[m.name] || s.seatsInUse(m) < m.seats:
				assigned[m.name] = true
			// No seat is left. Under HidesSeatCount the assignment is silently ignored.
			case !s.options.HidesSeatCount:
				return nil, newAPIError(http.StatusBadRequest, "SoException", "No more %s licenses are available", m.name)
			}
		}
	}
	for _, m := range licenseModules {
		// A user plan that is taken away takes its included licences along, unless the option keeps them. The next loop gives back those of the remaining plans.
		if current[m.name] && !assigned[m.name] && !s.options.KeepsHiddenLicenses {
			for _, name := range m.includedLicenses {
				delete(assigned, name)
			}
		}
	}
	for _, m := range licenseModules {
		for _, name := range m.includedLicenses {
			if assigned[m.name] && !s.options.OmitsIncludedLicenses && slices.ContainsFunc(licenseModules, func(m licenseModule) bool { return m.name == name }) {
				assigned[name] = true
			}
		}
	}
	return assigned, nil
}
