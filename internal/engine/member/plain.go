package member

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/tenant"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// These functions write the members of a lineworks_directory by the rules of lineworks_user. They take API values, since such a member has no resource.
// A label names the member in error messages.

// Failure is a write that did not succeed, in whole or in part.
type Failure struct {
	Diags diag.Diagnostics
	// cause is nil if no request failed.
	cause error
}

func (f Failure) Error() string {
	var texts []string
	for _, d := range f.Diags.Errors() {
		texts = append(texts, d.Summary()+": "+d.Detail())
	}
	return strings.Join(texts, "\n\n")
}

func (f Failure) Unwrap() error { return f.cause }

// Change returns the member with the planned changes made. It must not alter its argument.
type Change func(lineworks.User) lineworks.User

func newWriteWithoutState(t *tenant.Tenant, label string, current lineworks.User, change Change) *write {
	w := &write{Tenant: t, label: label}
	w.Prior = fromReply(current)
	w.Prior.CustomProperties.Value = w.Prior.CustomProperties.Value.WithoutEmpty()
	w.Planned, w.LatestReply = w.Prior, w.Prior
	w.Planned.User = change(w.Prior.User)
	// These are the facts about the member and the operation that converting and comparing an attribute depend on.
	w.ruleContext = ruleContext{
		memberDomain: types.Int32Value(current.Domain()), login: w.Planned.Email.Value, priorLogin: current.Email.Value,
		lunarBirthday: current.BirthdayCalendarType.Value == "LUNAR", now: time.Now(), verifyingWrite: true,
	}
	w.Planned.ActivationDate.Value = emptyIfPassed(w.Planned.ActivationDate.Value, w.now)
	return w
}

func (w *write) failureOrNil() error {
	if !w.diags.HasError() {
		return nil
	}
	return Failure{Diags: w.diags, cause: w.lastCallErr}
}

// PatchIfChanged sends one PATCH of what change alters in a member who has just been read, or none if it alters nothing. It returns the member as last seen.
func PatchIfChanged(ctx context.Context, t *tenant.Tenant, label string, current lineworks.User, change Change) (lineworks.User, error) {
	w := newWriteWithoutState(t, label, current, change)
	// A planned attribute that the read omitted may be hidden by the tenant and have any value, so it is sent even to clear it.
	// Lists and maps are left out, since sending one would replace entries that cannot be seen.
	hidden := w.attributeTable().PresentIn(w.Planned).Without(w.attributeTable().PresentIn(w.Prior).Names()...).Without(AttrCustomProperties, AttrRelations, attrOrganizations, "alias_emails")
	w.Unapplied = append(w.managedChanges(), hidden...)
	w.patch(ctx)
	return w.LatestReply.User, w.failureOrNil()
}

// CreateFromAPIValue creates the member that change makes of an empty one. Without a password they are invited. With an error, the member may exist all the same.
func CreateFromAPIValue(ctx context.Context, t *tenant.Tenant, label string, domain int32, change Change, password string) (_ lineworks.User, exists bool, _ error) {
	blank := lineworks.User{DomainID: jsonfield.Set(&domain)}
	w := newWriteWithoutState(t, label, blank, change)
	w.Prior = APIValue{}
	if !w.convertCustomValues(ctx) {
		return blank, false, w.failureOrNil()
	}
	// The server's default decides whether the password must be changed at the next login.
	var changeAtNextLogin *bool
	body, sentAttributes := w.createBody(password, changeAtNextLogin)
	isOurs := func(candidate lineworks.User) bool { return w.matchesCreateRequest(body, candidate) }
	user, err := w.Client.CreateUser(ctx, body.User, isOurs)
	if lineworks.IsRefused(err) {
		// A run that was killed may have created them so recently that the plan's listing lacked them.
		if existing, found, _ := w.Client.FindUndeletedUser(ctx, body.Email.Value); found && isOurs(existing) {
			user, err = existing, nil
		}
	}
	if err != nil {
		hint := "Without SSO, a new member needs a private address or an entry in initial_passwords. With SSO, they need an external key: see external_key_from."
		if lineworks.IsDuplicate(err) {
			hint = "Another account, of any domain, may have this login or external key, or one that was deleted in the last 7 days. So may a team or a group."
		}
		w.reportFailure("create", err, hint, sentAttributes)
		return blank, false, w.failureOrNil()
	}
	// The patch sends what the create did not set, if anything.
	w.setPriorFromReply(body, user)
	w.patch(ctx)
	return w.LatestReply.User, true, w.failureOrNil()
}

// checkChangedValues returns a message for each value that change alters and the API forbids. It may read the definitions of custom properties.
func checkChangedValues(ctx context.Context, t *tenant.Tenant, current lineworks.User, change Change) []string {
	w := newWriteWithoutState(t, "", current, change)
	// No state says which custom properties are managed, so all count.
	w.readsAllCustomProperties = true
	changed := w.managedChanges().Without(AttrCustomProperties)
	// Check validates the Terraform model, Profile, which Read fills from an API value.
	var prior, planned Profile
	changed.Read(&prior, w.Prior)
	changed.Read(&planned, w.Planned)
	custom := convertToDefinedTypes(ctx, t, current.Domain(), w.Prior.CustomProperties.Value, w.Planned.CustomProperties.Value)
	var problems []string
	for _, d := range slices.Concat(changed.Check(&prior, planned), custom.diags).Errors() {
		problems = append(problems, strings.TrimPrefix(d.Summary(), validate.InvalidPrefix)+": "+strings.TrimSuffix(d.Detail(), "."))
	}
	for _, key := range custom.undefined {
		problems = append(problems, "the domain has no custom property "+key+". Define it first, or leave the column out")
	}
	return problems
}
