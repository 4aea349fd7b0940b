package resources

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/rest/transport"
	"terraform-provider-lineworks/internal/superoffice/api"
)

var (
	errUserGone      = errors.New("the user does not exist, or has been deleted since the plan was made")
	errPersonChanged = errors.New("the user has been given another person since the plan was made. Plan again")
)

// licenseError is a problem with the licenses attribute that was found before anything was sent.
type licenseError struct{ error }

func (e licenseError) Unwrap() error { return e.error }

const checkURLAdvice = "Check url (SUPEROFFICE_URL): it goes up to and including /api/v1."

var adviceByCause = map[api.Cause]struct{ headline, text string }{
	api.ForbiddenInCRMOnline: {"CRM Online does not allow user management",
		"An ordinary app cannot manage users in SuperOffice CRM Online, whatever its rights. Provision them through SuperOffice's SCIM service. This provider is for on-site installations."},
	api.WrongHost: {"the tenant is on another host",
		"CRM Online moves tenants between hosts. https://online.superoffice.com/api/state/<customer ID> gives the current address under Api."},
	api.Redirected: {"the server redirected", "Redirects are not followed, since they would take the credentials along. " + checkURLAdvice},
	api.NotTheAPI:  {"the reply is not from the API", "A web server or a proxy answered in SuperOffice's place. " + checkURLAdvice},
	api.Unavailable: {"SuperOffice is not available",
		"The site may be down for maintenance, being upgraded or restarting. Try again later. If it lasts, ask whoever runs the server."},
	api.MethodBlocked: {"the web server blocks PATCH or DELETE",
		"The request did not reach SuperOffice. In IIS, set the site's handler for URLs without an extension (ExtensionlessUrlHandler) to take all verbs, " +
			"and check that WebDAV, request filtering and any proxy let PATCH and DELETE through."},
	api.WindowsSignInOnly: {"the site takes only Windows sign-in",
		"The web server offers only Windows authentication (Negotiate or NTLM), as in the Active Directory set-up, and turns the request away before " +
			"SuperOffice sees the credentials. The provider cannot sign in that way. Use a SuperOffice site where IIS allows anonymous authentication, " +
			"so that SuperOffice checks them itself."},
	api.SignInRefused: {"the credentials were refused",
		"username and password work only on site, with AuthorizeWithUsername on in web.config and Basic authentication off in IIS for the SuperOffice application. " +
			"A ticket lasts 6 hours from its last use, and needs app_token in CRM Online. An access_token lasts an hour."},
	api.NoRights: {"missing rights",
		"The role of the account that signs in needs the functional right User Administrator, and nobody can change their own role. In CRM Online, an ordinary app cannot manage users."},
	api.NoFreeLicense: {"no free licence",
		"Take the licence from another user or buy more, and apply again. The data source superoffice_licenses shows how many are free."},
	api.DuplicateName: {"a name is taken",
		"name, user_name and nick_name must each be unique, also among retired users. Choose another, or import the user who has it."},
}

func asSentence(err error) string {
	text := strings.TrimSuffix(err.Error(), ".")
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

// errorDiagnostic explains err. action completes "Cannot ...". If the failed request sent only one attribute, the error points at that one.
func errorDiagnostic(action string, err error, sentAttributes ...string) diag.Diagnostic {
	cause := api.CauseOf(err)
	if _, exhausted := errors.AsType[exhaustedLicenseError](err); exhausted {
		cause = api.NoFreeLicense
	}
	if _, isLicenseError := errors.AsType[licenseError](err); isLicenseError {
		sentAttributes = []string{"licenses"}
	}
	summary, detail := "Cannot "+action, strings.TrimSuffix(err.Error(), ".")+"."
	if a, ok := adviceByCause[cause]; ok {
		summary, detail = summary+": "+a.headline, detail+"\n\n"+a.text
	}
	if errors.Is(err, transport.ErrOutcomeUnknown) {
		detail += "\n\nLook in SuperOffice before you apply again. A user who has been created can be imported by name, and a person named in person_id."
	}
	if len(sentAttributes) == 1 {
		return diag.NewAttributeErrorDiagnostic(path.Root(sentAttributes[0]), summary, detail)
	}
	return diag.NewErrorDiagnostic(summary, detail)
}

var notAppliedHints = map[string]string{
	"licenses":      " There may be no free licence.",
	"type":          " The installation may not let a user's type be changed through the API.",
	"custom_fields": " A key may not be one of the installation's fields, or a value not of its field's type.",
}

// notAppliedErrors reports attributes that the server accepted and then showed otherwise.
func notAppliedErrors(userDisplayName string, attributes ...string) (diags diag.Diagnostics) {
	for _, attribute := range attributes {
		root, _, _ := strings.Cut(attribute, ".")
		diags.AddAttributeError(path.Root(root), fmt.Sprintf("The change to %s did not take", attribute),
			fmt.Sprintf("SuperOffice accepted the request for %s, but shows another value for %s.%s", userDisplayName, attribute, notAppliedHints[attribute]))
	}
	return diags
}

// orphanedPersonWarning is about a person, the record of name and contact details that SuperOffice keeps apart from the user.
func orphanedPersonWarning(id int32, reasonSentence string) diag.Diagnostic {
	return diag.NewWarningDiagnostic("A person may be left without a user",
		fmt.Sprintf("Person %d was created. %s To use them and not create a second, write person_id = %[1]d in place of person.", id, reasonSentence))
}
