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

// users and org_units take any type, because a typed object would drop a misspelt attribute without a word.

const (
	fieldCustom    = "custom_properties"
	fieldPosition  = "position"
	fieldIsManager = "is_manager"
)

// entry reads one entry of users or org_units, and reports what is wrong with it.
type entry struct {
	place    string
	problems *problemList
}

func (e entry) fail(format string, args ...any) {
	e.problems.add(e.place, fmt.Sprintf(format, args...))
}

// object returns the attributes of a map or an object. If known is not nil, it refuses any other.
func (e entry) object(name string, v attr.Value, known []string) map[string]attr.Value {
	members, ok := mapping.Members(mapping.Underlying(v))
	if !ok && !mapping.Underlying(v).IsNull() {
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

// text returns "" for a value that is null or missing.
func (e entry) text(name string, v attr.Value) string {
	if v == nil || mapping.Underlying(v).IsNull() {
		return ""
	}
	switch v := mapping.Underlying(v).(type) {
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

// elements returns the entries of a list that are not null. Any other value stands for a list of one.
func elements(v attr.Value) []attr.Value {
	all := []attr.Value{v}
	if list, ok := mapping.Underlying(v).(interface{ Elements() []attr.Value }); ok {
		all = list.Elements()
	}
	return slices.DeleteFunc(all, func(element attr.Value) bool { return mapping.Underlying(element).IsNull() })
}

// withoutMidnight undoes what yamldecode does to an unquoted date: it adds a time of midnight.
func withoutMidnight(text string) string {
	if day, ok := strings.CutSuffix(text, "T00:00:00Z"); ok && attribute.DateRule(day) == "" {
		return day
	}
	return text
}

var userAttributes = slices.DeleteFunc(slices.Clone(roster.Fields), func(field string) bool { return field == fieldPosition || field == fieldIsManager })

// readUsers converts the users and fields arguments.
func readUsers(users types.Dynamic, fields types.List, today string, problems *problemList) reconcile.Staff {
	staff := reconcile.Staff{Source: "users"}
	// "it" is the subject of a message that already names its place, as in "it must be a map".
	all, present := entry{"users", problems}.object("it", users, nil), map[string]bool{}
	carried := mapping.Strings(fields)
	for _, field := range carried {
		if !slices.Contains(roster.Fields, field) && !strings.HasPrefix(field, fieldCustom+".") {
			problems.add("fields", fmt.Sprintf("%q is none of %s and %s.<name>", field, strings.Join(roster.Fields, ", "), fieldCustom))
		}
	}
	for _, key := range slices.Sorted(maps.Keys(all)) {
		e := entry{reconcile.Place("users", 0, key), problems}
		attributes := e.object("a user", all[key], userAttributes)
		// Drop what fields does not name. email and left_date always count, since they say who the person is and whether they have left.
		// Custom properties are chosen one by one, in columnsOfUsers.
		maps.DeleteFunc(attributes, func(name string, _ attr.Value) bool {
			return !fields.IsNull() && name != "email" && name != "left_date" && name != fieldCustom && !slices.Contains(carried, name)
		})
		person := e.person(attributes, present)
		person.Key, person.HasLeft = key, roster.HasLeftBy(today, person.LeftDate, person.HiredDate)
		if person.Email == "" && !person.HasLeft {
			e.fail("it has no email")
		}
		if _, exists := all[person.Manager]; person.Manager != "" && !exists && !person.HasLeft {
			e.fail("the manager %q is not a key of users", person.Manager)
		}
		staff.People = append(staff.People, person)
	}
	staff.Columns = columnsOfUsers(fields, present)
	return staff
}

// columnsOfUsers returns the fields that users manages, like the columns of a file. present has the attributes that any entry has.
func columnsOfUsers(fields types.List, present map[string]bool) []string {
	columns := mapping.Strings(fields)
	carriesAllCustom := fields.IsNull() && present[fieldCustom] || slices.Contains(columns, fieldCustom)
	for name := range present {
		if fields.IsNull() || name == fieldPosition || name == fieldIsManager || carriesAllCustom && strings.HasPrefix(name, fieldCustom+".") {
			columns = append(columns, name)
		}
	}
	if carriesAllCustom {
		columns = append(columns, reconcile.ColumnAllCustom)
	}
	// A left_date counts wherever it is, so taking the last one out is a rehire, and not a lost column.
	columns = slices.DeleteFunc(columns, func(column string) bool { return column == fieldCustom || column == "left_date" })
	return slices.Compact(slices.Sorted(slices.Values(columns)))
}

func (e entry) person(attributes map[string]attr.Value, present map[string]bool) reconcile.Person {
	var p reconcile.Person
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		v := attributes[name]
		present[name] = true
		switch name {
		case "alias_emails":
			for _, alias := range elements(v) {
				if text := e.text(name, alias); text != "" {
					p.AliasEmails = append(p.AliasEmails, strings.ToLower(text))
				}
			}
		case "messenger":
			parts := e.object(name, v, []string{"protocol", "custom_protocol", "id"})
			p.Messenger = roster.Messenger{Protocol: e.text("protocol", parts["protocol"]), CustomProtocol: e.text("custom_protocol", parts["custom_protocol"]), ID: e.text("id", parts["id"])}
		case "org_units":
			for _, post := range elements(v) {
				e.addPost(&p, post, present)
			}
		case fieldCustom:
			p.Custom = e.customValues(v, present)
		case "birthday", "hired_date", "left_date":
			// roster.Text(name) gives a pointer to the User's string for that field.
			*roster.Text(name)(&p.User) = withoutMidnight(e.text(name, v))
		default:
			*roster.Text(name)(&p.User) = e.text(name, v)
		}
	}
	// These dates decide who is suspended and when an account opens. They are not always sent, so the check of sent values would miss them.
	for name, problem := range map[string]string{
		"left_date": problemOf(p.LeftDate, attribute.DateRule), "hired_date": problemOf(p.HiredDate, attribute.DateRule), "activation_date": problemOf(p.ActivationDate, attribute.InstantRule),
	} {
		if problem != "" {
			e.fail("%s %s", name, problem)
		}
	}
	p.Email = strings.ToLower(p.Email)
	return p
}

func problemOf(value string, rule validate.Rule) string {
	if value == "" {
		return ""
	}
	return rule(value)
}

// addPost reads a post (a membership in a team), which is an entry of a user's org_units: a team's key, or an object.
func (e entry) addPost(p *reconcile.Person, v attr.Value, present map[string]bool) {
	parts := map[string]attr.Value{"key": v}
	if _, isObject := mapping.Members(mapping.Underlying(v)); isObject {
		parts = e.object("an entry of org_units", v, []string{"key", fieldPosition, fieldIsManager})
	}
	membership := roster.Membership{Key: e.text("key", parts["key"]), Position: e.text(fieldPosition, parts[fieldPosition])}
	post := roster.Post{Text: membership.Key, Path: roster.SplitPath(membership.Key)}
	if len(post.Path) == 0 || membership.Key == "" {
		e.fail("an entry of org_units has no key")
		return
	}
	if flag := parts[fieldIsManager]; flag != nil && !mapping.Underlying(flag).IsNull() {
		var err error
		post.HasManagerFlag, present[fieldIsManager] = true, true
		if membership.IsManager, err = strconv.ParseBool(strings.Trim(mapping.Underlying(flag).String(), `"`)); err != nil {
			e.fail("is_manager must be true or false")
		}
	}
	if membership.Position != "" {
		present[fieldPosition] = true
	}
	p.OrgUnits, p.Posts = append(p.OrgUnits, membership), append(p.Posts, post)
}

func (e entry) customValues(v attr.Value, present map[string]bool) lineworks.CustomValues {
	values := lineworks.CustomValues{}
	for name, given := range e.object(fieldCustom, v, nil) {
		value, err := member.ParseCustomValue(given)
		if err != nil {
			e.fail("%s.%s: %v", fieldCustom, name, err)
		}
		for i, item := range value.Items {
			value.Items[i].Value = jsonfield.Text(withoutMidnight(string(item.Value)))
		}
		values[name], present[fieldCustom+"."+name] = value, true
	}
	return values
}

// readOrgUnits converts the org_units argument. A team is a name, or an object.
func readOrgUnits(orgUnits types.Dynamic, problems *problemList) *reconcile.Teams {
	teams := &reconcile.Teams{Source: "org_units"}
	all := entry{"org_units", problems}.object("it", orgUnits, nil)
	for _, key := range slices.Sorted(maps.Keys(all)) {
		e, parts := entry{reconcile.Place("org_units", 0, key), problems}, map[string]attr.Value{"name": all[key]}
		if _, isObject := mapping.Members(mapping.Underlying(all[key])); isObject {
			parts = e.object("a team", all[key], []string{"name", "parent", "display_order"})
		}
		team := roster.Team{Key: key, Name: e.text("name", parts["name"]), Parent: e.text("parent", parts["parent"])}
		if team.Name == "" {
			e.fail("it has no name")
		}
		if text := e.text("display_order", parts["display_order"]); text != "" {
			order, err := strconv.ParseInt(text, 10, 32)
			if team.DisplayOrder = int(order); err != nil || order < 1 {
				e.fail("display_order is not a whole number from 1 up")
			}
		}
		teams.Teams.Teams = append(teams.Teams.Teams, team)
	}
	return teams
}
