package resources

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// person is the person attribute. SuperOffice keeps a user's name and contact details in a separate record, called a person.
type person struct {
	FirstName   types.String `tfsdk:"first_name"`
	MiddleName  types.String `tfsdk:"middle_name"`
	LastName    types.String `tfsdk:"last_name"`
	Mrmrs       types.String `tfsdk:"mrmrs"`
	Title       types.String `tfsdk:"title"`
	Email       types.String `tfsdk:"email"`
	DirectPhone types.String `tfsdk:"direct_phone"`
	MobilePhone types.String `tfsdk:"mobile_phone"`
	ContactID   types.Int32  `tfsdk:"contact_id"`
	CountryID   types.Int32  `tfsdk:"country_id"`
}

// personTable binds each attribute of person to its API field, with the rules for planning, validating and comparing it.
// SuperOffice calls a company a contact, and the form of address Mrmrs.
var personTable = mapping.Table[person, api.PersonChange]{
	mapping.Bind("first_name", mapping.Text(maxLength(99)), func(p *person, c *api.PersonChange) (*types.String, *textField) { return &p.FirstName, &c.Firstname }),
	mapping.Bind("middle_name", mapping.Text(maxLength(99)), func(p *person, c *api.PersonChange) (*types.String, *textField) { return &p.MiddleName, &c.MiddleName }),
	mapping.Bind("last_name", mapping.Text(maxLength(99)), func(p *person, c *api.PersonChange) (*types.String, *textField) { return &p.LastName, &c.Lastname }),
	mapping.Bind("mrmrs", mapping.Text(), func(p *person, c *api.PersonChange) (*types.String, *textField) { return &p.Mrmrs, &c.Mrmrs }),
	mapping.Bind("title", mapping.Text(), func(p *person, c *api.PersonChange) (*types.String, *textField) { return &p.Title, &c.Title }),
	mapping.Bind("email", mapping.CaseInsensitiveText(), func(p *person, c *api.PersonChange) (*types.String, *textField) { return &p.Email, &c.Email }),
	mapping.Bind("direct_phone", mapping.Text(), func(p *person, c *api.PersonChange) (*types.String, *textField) {
		return &p.DirectPhone, &c.DirectPhone
	}),
	mapping.Bind("mobile_phone", mapping.Text(), func(p *person, c *api.PersonChange) (*types.String, *textField) {
		return &p.MobilePhone, &c.MobilePhone
	}),
	mapping.Bind("contact_id", positiveIDRules().KeepIfOmitted(), func(p *person, c *api.PersonChange) (*types.Int32, *intField) { return &p.ContactID, &c.ContactID }),
	mapping.Bind("country_id", positiveIDRules().KeepIfOmitted(), func(p *person, c *api.PersonChange) (*types.Int32, *intField) { return &p.CountryID, &c.CountryID }),
}

func personToAPI(object types.Object) api.PersonChange {
	return personTable.ToAPI(mapping.ObjectToStruct[person](object))
}

func personValuesInReply(u api.User) api.PersonChange {
	if u.PersonID() == 0 {
		return api.PersonChange{}
	}
	p, text := u.Person.Value.Fields, func(s string) textField { return jsonfield.Set(jsonfield.Text(s)) }
	return api.PersonChange{
		Firstname: text(p.Firstname), MiddleName: text(p.MiddleName), Lastname: text(p.Lastname), Mrmrs: text(p.Mrmrs), Title: text(p.Title),
		Email: text(p.Email), DirectPhone: text(p.DirectPhone), MobilePhone: text(p.MobilePhone),
		ContactID: jsonfield.Set(nilIfZero(p.ContactID)), CountryID: jsonfield.Set(nilIfZero(p.CountryID)),
	}
}

// refreshPerson reads the person into state even if it is not configured, so that the plan after an import is empty with or without it.
func refreshPerson(inState types.Object, u api.User) types.Object {
	switch {
	case !u.Person.Present && !inState.IsNull():
		// The reply omits the person, which does not mean that there is none.
		return inState
	case u.PersonID() == 0:
		return types.ObjectNull(personObjectType.AttrTypes)
	}
	p := mapping.ObjectToStruct[person](inState)
	personTable.Refresh(&p, personValuesInReply(u))
	return mapping.StructToObject(personObjectType, p)
}

func fillUnknownInPerson(planned types.Object, u api.User) types.Object {
	if planned.IsNull() || planned.IsUnknown() {
		return planned
	}
	p := mapping.ObjectToStruct[person](planned)
	personTable.FillUnknown(&p, personValuesInReply(u))
	return mapping.StructToObject(personObjectType, p)
}

// planPerson plans a user's person, and person_id where it follows from that. An omitted person is left alone. prior is nil for a create.
func planPerson(config model, prior, plan *model) diag.Diagnostics {
	var inState *person
	if prior != nil && !prior.Person.IsNull() {
		inState = new(mapping.ObjectToStruct[person](prior.Person))
	}
	if config.Person.IsNull() {
		plan.Person = types.ObjectUnknown(personObjectType.AttrTypes)
		if prior != nil && plan.PersonID.Equal(prior.PersonID) {
			plan.Person = prior.Person
		}
		return nil
	}
	// The apply creates the person, so their ID is not known yet.
	if inState == nil && config.PersonID.IsNull() {
		plan.PersonID = types.Int32Unknown()
	}
	if config.Person.IsUnknown() {
		return nil
	}
	// The resource has no list of attributes to leave unmanaged, hence the empty one.
	planned := personTable.Plan(mapping.ObjectToStruct[person](config.Person), inState, mapping.Unmanaged{})
	plan.Person = mapping.StructToObject(personObjectType, planned)

	at := path.Root("person")
	var diags diag.Diagnostics
	// Check skips values that equal inState, since the server already has those. Its paths lack the "person." prefix, so add that.
	for _, d := range personTable.Check(inState, planned) {
		if located, ok := d.(diag.DiagnosticWithPath); ok {
			diags.Append(validate.Invalid(at.AtName(located.Path().String()), d.Detail())...)
		}
	}
	if inState == nil && validate.Required(planned.FirstName, at).HasError() && validate.Required(planned.LastName, at).HasError() {
		diags.Append(validate.Invalid(at, "A new person needs first_name or last_name.")...)
	}
	return diags
}
