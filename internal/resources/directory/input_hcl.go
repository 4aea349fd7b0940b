package directory

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/engine/member"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/roster"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// users and org_units take any type, because a typed object would silently drop a misspelt attribute.

const (
	fieldCustom    = "custom_properties"
	fieldPosition  = "position"
	fieldIsManager = "is_manager"
)

// entryReader reads one entry of users or org_units, and reports what is wrong with it.
type entryReader struct {
	inputLocation string
	problems      *problemList
}

func (e entryReader) fail(format string, args ...any) {
	e.problems.add(e.inputLocation, fmt.Sprintf(format, args...))
}

// anyAttributes makes readObject accept every attribute.
var anyAttributes []string

// readObject returns the attributes of a map or an object, and refuses those that are not known.
func (e entryReader) readObject(name string, v attr.Value, known []string) map[string]attr.Value {
	members, ok := mapping.ValuesByName(mapping.UnwrapDynamic(v))
	if !ok && !mapping.UnwrapDynamic(v).IsNull() {
		e.fail("%s must be a map by key, or an object", name)
	}
	for _, attribute := range slices.Sorted(maps.Keys(members)) {
		if known != nil && !slices.Contains(known, attribute) {
			e.fail("%s has no attribute %s. It takes %s", name, attribute, strings.Join(known, ", "))
			delete(members, attribute)
		}
	}
	return members
}

// readText returns "" for a value that is null or missing.
func (e entryReader) readText(name string, v attr.Value) string {
	if v == nil || mapping.UnwrapDynamic(v).IsNull() {
		return ""
	}
	switch v := mapping.UnwrapDynamic(v).(type) {
	case types.String:
		return v.ValueString()
	case types.Number:
		return v.ValueBigFloat().Text('f', -1)
	case types.Bool:
		// YAML reads a bare No, such as the Korean family name, as false.
		e.fail("%s is %s, and not text. In YAML, put it in quotes", name, v)
	default:
		e.fail("%s must be text", name)
	}
	return ""
}

// nonNullElements treats a value that is not a list as a list of one.
func nonNullElements(v attr.Value) []attr.Value {
	all := []attr.Value{v}
	if list, ok := mapping.UnwrapDynamic(v).(interface{ Elements() []attr.Value }); ok {
		all = list.Elements()
	}
	return slices.DeleteFunc(all, func(element attr.Value) bool { return mapping.UnwrapDynamic(element).IsNull() })
}

// withoutMidnight undoes what yamldecode does to an unquoted date: it adds a time of midnight.
func withoutMidnight(text string) string {
	if day, ok := strings.CutSuffix(text, "T00:00:00Z"); ok && attribute.DateRule(day) == "" {
		return day
	}
	return text
}

var userAttributes = slices.DeleteFunc(slices.Clone(roster.Fields), func(field string) bool { return field == fieldPosition || field == fieldIsManager })

// readUsers converts the users argument. fields is the argument that limits which of their fields are managed, or null for no limit.
func readUsers(users types.Dynamic, fields types.List, today string, problems *problemList) reconcile.Staff {
	staff := reconcile.Staff{Source: "users"}
	// "it" is the subject of a message that already names its place, as in "it must be a map".
	all, usedAttributes := entryReader{"users", problems}.readObject("it", users, anyAttributes), map[string]bool{}
	managedFields := mapping.Strings(fields)
	for _, field := range managedFields {
		if !slices.Contains(roster.Fields, field) && !strings.HasPrefix(field, fieldCustom+".") {
			problems.add("fields", fmt.Sprintf("%q is none of %s and %s.<name>", field, strings.Join(roster.Fields, ", "), fieldCustom))
		}
	}
	for _, key := range slices.Sorted(maps.Keys(all)) {
		e := entryReader{reconcile.InputLocation("users", reconcile.NoRow, key), problems}
		attributes := e.readObject("a user", all[key], userAttributes)
		// Drop what fields does not name. email and left_date always count, since they say who the person is and whether they have left.
		// Custom properties are chosen one by one, in columnsOfUsers.
		maps.DeleteFunc(attributes, func(name string, _ attr.Value) bool {
			return !fields.IsNull() && name != "email" && name != "left_date" && name != fieldCustom && !slices.Contains(managedFields, name)
		})
		person := e.readPerson(attributes, usedAttributes)
		person.Key, person.HasLeft = key, roster.HasLeftBy(today, person.LeftDate, person.HiredDate) // A hire date after the leaving date is a rehire.
		if person.Email == "" && !person.HasLeft {
			e.fail("it has no email")
		}
		if _, exists := all[person.Manager]; person.Manager != "" && !exists && !person.HasLeft {
			e.fail("the manager %q is not a key of users", person.Manager)
		}
		staff.People = append(staff.People, person)
	}
	staff.Columns = columnsOfUsers(fields, usedAttributes)
	return staff
}

// columnsOfUsers returns the fields that users manages, like the columns of a file. usedAttributes has the attributes that any entry has.
func columnsOfUsers(fields types.List, usedAttributes map[string]bool) []string {
	columns := mapping.Strings(fields)
	managesAllCustom := fields.IsNull() && usedAttributes[fieldCustom] || slices.Contains(columns, fieldCustom)
	for name := range usedAttributes {
		if fields.IsNull() || name == fieldPosition || name == fieldIsManager || managesAllCustom && strings.HasPrefix(name, fieldCustom+".") {
			columns = append(columns, name)
		}
	}
	if managesAllCustom {
		columns = append(columns, reconcile.ColumnAllCustomProperties)
	}
	// left_date is always read, and is not listed as a column. So removing the last one is a rehire, and not a dropped column, whose values would stay.
	columns = slices.DeleteFunc(columns, func(column string) bool { return column == fieldCustom || column == "left_date" })
	return slices.Compact(slices.Sorted(slices.Values(columns)))
}

func (e entryReader) readPerson(attributes map[string]attr.Value, usedAttributes map[string]bool) reconcile.Person {
	var p reconcile.Person
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		v := attributes[name]
		usedAttributes[name] = true
		switch name {
		case "alias_emails":
			for _, alias := range nonNullElements(v) {
				if text := e.readText(name, alias); text != "" {
					p.AliasEmails = append(p.AliasEmails, strings.ToLower(text))
				}
			}
		case "messenger":
			parts := e.readObject(name, v, []string{"protocol", "custom_protocol", "id"})
			p.Messenger = roster.Messenger{Protocol: e.readText("protocol", parts["protocol"]),
				CustomProtocol: e.readText("custom_protocol", parts["custom_protocol"]), ID: e.readText("id", parts["id"])}
		case "org_units":
			for _, membership := range nonNullElements(v) {
				e.addMembership(&p, membership, usedAttributes)
			}
		case fieldCustom:
			p.Custom = e.readCustomValues(v, usedAttributes)
		case "birthday", "hired_date", "left_date":
			// roster.TextFieldAccessor(name) gives a pointer to the User's string for that field.
			*roster.TextFieldAccessor(name)(&p.User) = withoutMidnight(e.readText(name, v))
		default:
			*roster.TextFieldAccessor(name)(&p.User) = e.readText(name, v)
		}
	}
	// These dates decide who is suspended and when an account opens. They are not always sent, so the check of sent values would miss them.
	for name, problem := range map[string]string{
		"left_date": problemIfSet(p.LeftDate, attribute.DateRule), "hired_date": problemIfSet(p.HiredDate, attribute.DateRule),
		"activation_date": problemIfSet(p.ActivationDate, attribute.InstantRule),
	} {
		if problem != "" {
			e.fail("%s %s", name, problem)
		}
	}
	p.Email = strings.ToLower(p.Email)
	return p
}

func problemIfSet(value string, rule validate.Rule) string {
	if value == "" {
		return ""
	}
	return rule(value)
}

// addMembership reads an entry of a user's org_units: a team's key, or an object.
func (e entryReader) addMembership(p *reconcile.Person, v attr.Value, usedAttributes map[string]bool) {
	parts := map[string]attr.Value{"key": v}
	if _, isObject := mapping.ValuesByName(mapping.UnwrapDynamic(v)); isObject {
		parts = e.readObject("an entry of org_units", v, []string{"key", fieldPosition, fieldIsManager})
	}
	membership := roster.Membership{Key: e.readText("key", parts["key"]), Position: e.readText(fieldPosition, parts[fieldPosition])}
	source := roster.MembershipSource{UnsplitPath: membership.Key, Path: roster.SplitPath(membership.Key)}
	if len(source.Path) == 0 || membership.Key == "" {
		e.fail("an entry of org_units has no key")
		return
	}
	if flag := parts[fieldIsManager]; flag != nil && !mapping.UnwrapDynamic(flag).IsNull() {
		var err error
		source.HasManagerFlag, usedAttributes[fieldIsManager] = true, true
		if membership.IsManager, err = strconv.ParseBool(strings.Trim(mapping.UnwrapDynamic(flag).String(), `"`)); err != nil {
			e.fail("is_manager must be true or false")
		}
	}
	if membership.Position != "" {
		usedAttributes[fieldPosition] = true
	}
	p.OrgUnits, p.MembershipSources = append(p.OrgUnits, membership), append(p.MembershipSources, source)
}

func (e entryReader) readCustomValues(v attr.Value, usedAttributes map[string]bool) lineworks.CustomValues {
	values := lineworks.CustomValues{}
	for name, configured := range e.readObject(fieldCustom, v, anyAttributes) {
		value, err := member.ParseCustomValue(configured)
		if err != nil {
			e.fail("%s.%s: %v", fieldCustom, name, err)
		}
		for i, item := range value.Items {
			value.Items[i].Value = jsonfield.Text(withoutMidnight(string(item.Value)))
		}
		values[name], usedAttributes[fieldCustom+"."+name] = value, true
	}
	return values
}

// readOrgUnits converts the org_units argument. A team is a name, or an object.
func readOrgUnits(orgUnits types.Dynamic, problems *problemList) *reconcile.TeamInput {
	teams := &reconcile.TeamInput{Source: "org_units"}
	all := entryReader{"org_units", problems}.readObject("it", orgUnits, anyAttributes)
	for _, key := range slices.Sorted(maps.Keys(all)) {
		e, parts := entryReader{reconcile.InputLocation("org_units", reconcile.NoRow, key), problems}, map[string]attr.Value{"name": all[key]}
		if _, isObject := mapping.ValuesByName(mapping.UnwrapDynamic(all[key])); isObject {
			parts = e.readObject("a team", all[key], []string{"name", "parent", "display_order"})
		}
		team := roster.Team{Key: key, Name: e.readText("name", parts["name"]), Parent: e.readText("parent", parts["parent"])}
		if team.Name == "" {
			e.fail("it has no name")
		}
		if text := e.readText("display_order", parts["display_order"]); text != "" {
			order, err := strconv.ParseInt(text, 10, 32)
			if team.DisplayOrder = int(order); err != nil || order < 1 {
				e.fail("display_order is not a whole number from 1 up")
			}
		}
		teams.Teams.Teams = append(teams.Teams.Teams, team)
	}
	return teams
}
