package resources

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/superoffice/api"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

var errSeveralCompanies = errors.New("the installation has several owner companies")

// ownerCompany returns the company for a new employee whose configuration names none, or nil if the server does not tell.
func ownerCompany(ctx context.Context, client *api.Client) (*int32, error) {
	companies, err := client.OwnerCompanies(ctx)
	switch {
	case err != nil && !api.IsPermanentRefusal(err):
		return nil, err
	case len(companies) == 0:
		return nil, nil
	case len(companies) == 1:
		return new(companies[0].ID), nil
	}
	var choices []string
	for _, company := range companies {
		choices = append(choices, fmt.Sprintf("%d (%s)", company.ID, company.Name))
	}
	return nil, fmt.Errorf("%w, and a new employee belongs in one. Set person.contact_id to one of: %s", errSeveralCompanies, strings.Join(choices, ", "))
}

// checkCompany asks for contact_id (SuperOffice calls a company a contact) where the plan creates an employee's person and there is a choice of company.
// It stays silent where the companies cannot be read: a plan of new users needs no credentials, and the apply checks again.
func (r *userResource) checkCompany(ctx context.Context, config model, prior *model, plan model) diag.Diagnostics {
	createsPerson := !config.Person.IsNull() && !config.Person.IsUnknown() && (prior == nil || prior.Person.IsNull())
	isEmployee := !config.Type.IsUnknown() && plan.typeOrInternal() == api.InternalUser
	if r.client == nil || !createsPerson || !isEmployee || !mapping.ObjectToStruct[person](config.Person).ContactID.IsNull() {
		return nil
	}
	if _, err := ownerCompany(ctx, r.client); errors.Is(err, errSeveralCompanies) {
		return validate.Invalid(path.Root("person").AtName("contact_id"), asSentence(err))
	}
	return nil
}
