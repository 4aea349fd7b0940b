package resources

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/guard"
	"terraform-provider-lineworks/internal/tfkit/lifecycle"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// pendingPasswordVersion is put in state as password_wo_version when Create could not set the password. No configuration can have it, so the
// next plan shows an update.
const pendingPasswordVersion = -1

func (r *userResource) Validate(configured types.Object) diag.Diagnostics {
	config := mapping.ObjectToStruct[model](configured)
	diags := validate.Text(types.StringNull(), config.OnDestroy, path.Root("on_destroy"), validate.OneOf(onDestroyRetire, onDestroyDelete))
	if !config.Person.IsNull() && !config.Person.IsUnknown() && !config.PersonID.IsNull() && !config.PersonID.IsUnknown() {
		diags.Append(validate.Invalid(path.Root("person"), "person_id is set too. Set person_id for a person who exists, or person to create one.")...)
	}
	if config.PasswordVersion.ValueInt32() < 0 {
		diags.Append(validate.Invalid(path.Root("password_wo_version"), "It must be 0 or more.")...)
	}
	return diags
}

// Plan takes each attribute's rules from userTable, which needs private state to compare licences. The empty mapping.Unmanaged exempts no attribute.
// r.run makes the checks that span resources, to which guardObject identifies the user.
func (r *userResource) Plan(ctx context.Context, configured, inState types.Object, store mapping.PrivateState, diags *diag.Diagnostics) lifecycle.Planned {
	private, hasPrivate := mapping.LoadPrivate[privateState](ctx, store, diags)
	var prior *model
	if !inState.IsNull() {
		prior = new(mapping.ObjectToStruct[model](inState))
	}
	if configured.IsNull() {
		const sendsNoRequest = false // A destroy always retires or deletes the user.
		// A destroy has no configuration, hence model{}.
		diags.Append(r.run.PlanDestroy(ctx, prior.guardObject(model{}), store, sendsNoRequest)...)
		diags.Append(destroyWarning(*prior))
		return lifecycle.Planned{}
	}
	config := mapping.ObjectToStruct[model](configured)
	plan := userTable(private).Plan(config, prior, mapping.Unmanaged{})
	if config.OnDestroy.IsNull() {
		plan.OnDestroy = types.StringValue(onDestroyRetire)
	}
	// A retired user can hold no licence, so plan no change to them. The configured ones are assigned if the user is brought back.
	if prior != nil && plan.Retired.ValueBool() && len(licenseNames(plan.Licenses)) > 0 && mapping.IsFullyKnown(plan.Licenses) {
		plan.Licenses = prior.Licenses
	}
	diags.Append(planPerson(config, prior, &plan)...)
	planComputedAttributes(config, prior, &plan)

	diags.Append(userTable(private).Check(prior, plan)...)
	diags.Append(checkGroups(prior, plan)...)
	diags.Append(r.checkCompany(ctx, config, prior, plan)...)
	if prior == nil {
		// A create has private state only if it is half of a replacement.
		diags.Append(r.run.PlanCreate(ctx, plan.guardObject(config), store, hasPrivate)...)
		diags.Append(checkPersonIsConfigured(config)...)
	} else {
		diags.Append(r.run.PlanUpdate(ctx, prior.guardObject(config), plan.guardObject(config), store)...)
		// Record the names that this update gives up, so that a write that needs one can free it early.
		guard.RecordRelease(r.run, prior.guardObject(config), plan.guardObject(config), userTable(private).Only(uniqueAttributes...), *prior, plan.toObject())
		diags.Append(passwordWarnings(*prior, config, private)...)
		diags.Append(retirementWarnings(*prior, plan)...)
	}
	if prior == nil || !plan.Licenses.Equal(prior.Licenses) {
		diags.Append(r.checkLicenses(ctx, plan.Licenses)...)
	}
	return lifecycle.Planned{Value: plan.toObject()}
}

// planComputedAttributes keeps what the server sets, unless the plan may change it.
func planComputedAttributes(config model, prior, plan *model) {
	unknownTexts := types.ListUnknown(types.StringType)
	if prior == nil {
		plan.ComputedAttributes = ComputedAttributes{
			ID: types.StringUnknown(), AssignedLicenses: unknownTexts, CredentialTypes: unknownTexts, ServiceUserID: types.Int32Unknown(),
			IsOnTravel: types.BoolUnknown(), IsPersonRetired: types.BoolUnknown(), LastLogin: types.StringUnknown(), LastLogout: types.StringUnknown(),
		}
		return
	}
	plan.ComputedAttributes = prior.ComputedAttributes
	retiredChanges := !plan.Retired.Equal(prior.Retired)
	if retiredChanges && config.Licenses.IsNull() {
		plan.Licenses = unknownTexts
	}
	// ServiceUserID is the user's ID in SuperOffice Service.
	if retiredChanges || !plan.Licenses.Equal(prior.Licenses) {
		plan.AssignedLicenses, plan.ServiceUserID = unknownTexts, types.Int32Unknown()
	}
	if retiredChanges || !plan.PersonID.Equal(prior.PersonID) {
		plan.IsPersonRetired = types.BoolUnknown()
	}
	if !plan.PasswordVersion.Equal(prior.PasswordVersion) {
		plan.CredentialTypes = unknownTexts
	}
}

func checkGroups(prior *model, plan model) diag.Diagnostics {
	unchanged := prior != nil && plan.UserGroupID.Equal(prior.UserGroupID) && plan.OtherGroupIDs.Equal(prior.OtherGroupIDs)
	if primary := plan.UserGroupID.ValueInt32(); !unchanged && primary != 0 && slices.Contains(idListRules().ToAPI(plan.OtherGroupIDs), primary) {
		return validate.Invalid(path.Root("other_group_ids"), fmt.Sprintf("Group %d is user_group_id already. List only the further groups.", primary))
	}
	return nil
}

func checkPersonIsConfigured(config model) diag.Diagnostics {
	plannedType := config.typeOrInternal()
	if (plannedType == api.InternalUser || plannedType == api.ExternalUser) && !config.Type.IsUnknown() && config.Person.IsNull() && config.PersonID.IsNull() {
		return validate.Invalid(path.Root("person"), "A user of type "+plannedType+" needs a person. Set person to create one, or person_id for one who exists.")
	}
	return nil
}

// checkLicenses refuses licence names that the installation does not have. It ignores a failed read, so that planning
// works without credentials; the apply checks again.
func (r *userResource) checkLicenses(ctx context.Context, planned types.List) (diags diag.Diagnostics) {
	plannedNames := licenseNames(planned)
	if len(plannedNames) == 0 || r.client == nil {
		return nil
	}
	if licensesByOwner, err := r.client.LicenseOwners(ctx); err == nil {
		for _, name := range plannedNames {
			if _, err := licensesByOwner.Licenses().Find(name); err != nil {
				diags.Append(validate.Invalid(path.Root("licenses"), asSentence(err))...)
			}
		}
	}
	return diags
}

// shouldSendPassword reports whether an update should send the password: password_wo_version changes to a value, or an earlier attempt is still pending.
func shouldSendPassword(prior, plan model) bool {
	return !plan.PasswordVersion.Equal(prior.PasswordVersion) && (!plan.PasswordVersion.IsNull() || prior.PasswordVersion.ValueInt32() == pendingPasswordVersion)
}

func passwordWarnings(prior, config model, private privateState) diag.Diagnostics {
	var reason string
	switch {
	case !shouldSendPassword(prior, config):
		return nil
	case private.Imported:
		reason = "The user has been imported, so this apply only records password_wo_version. Change it once more to set the password."
	case config.Password.ValueString() == "" && !config.Password.IsUnknown():
		reason = "password_wo_version changes, but password_wo is not set."
	default:
		return nil
	}
	return diag.Diagnostics{diag.NewAttributeWarningDiagnostic(path.Root("password_wo_version"), "The password stays as it is", reason)}
}

func destroyWarning(prior model) diag.Diagnostic {
	if prior.OnDestroy.ValueString() == onDestroyDelete {
		return diag.NewWarningDiagnostic("This plan deletes SuperOffice users", "It deletes "+prior.displayName()+" for good, since on_destroy is \"delete\". The person stays.")
	}
	return retirementWarning(prior)
}

func retirementWarnings(prior, plan model) diag.Diagnostics {
	switch {
	case plan.Retired.Equal(prior.Retired):
	case prior.Retired.ValueBool():
		return guard.Warn("This plan brings back retired SuperOffice users", "It lets "+prior.displayName()+" log in again, because the configuration says retired = false. "+
			"If someone retired them on purpose, remove that line: omitted, it is left alone.")
	case plan.Retired.ValueBool():
		return diag.Diagnostics{retirementWarning(prior)}
	}
	return nil
}

func retirementWarning(prior model) diag.Diagnostic {
	return diag.NewWarningDiagnostic("This plan retires SuperOffice users",
		"It retires "+prior.displayName()+", who loses all licences and can no longer log in. The user and their name stay in SuperOffice.")
}
