package directory

import (
	"context"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// createLabel creates a level, a position or a user type. The API requires a level to say whether it is executive.
func (r *applyRun) createLabel(ctx context.Context, a reconcile.CreateLabel) error {
	switch a.Subject {
	case reconcile.SubjectLevel:
		return createLabelOfType(ctx, r, a.Label, lineworks.Label[lineworks.Level]{Executive: jsonfield.Set(new(false))})
	case reconcile.SubjectPosition:
		return createLabelOfType(ctx, r, a.Label, lineworks.Label[lineworks.Position]{})
	default:
		return createLabelOfType(ctx, r, a.Label, lineworks.Label[lineworks.UserType]{})
	}
}

// createLabelOfType creates the label, or takes over one of that name that has appeared since the plan. Names are unique in a domain,
// so after a lost reply the callback accepts any label of that name as the one just created.
func createLabelOfType[S lineworks.LabelType](ctx context.Context, r *applyRun, label reconcile.Label, body lineworks.Label[S]) error {
	labels := lineworks.LabelsIn[S](r.Client, r.domain)
	body.DomainID, body.Name, body.DisplayOrder = jsonfield.Set(&r.domain), textField(label.Name), int32Field(label.Order)
	created, err := labels.Create(ctx, body, func(context.Context, lineworks.Label[S]) bool { return true })
	if lineworks.IsRefused(err) {
		if named, _ := labels.ListByName(ctx, r.domain, body.Name.Value); len(named) == 1 {
			created, err = named[0], nil
		}
	}
	if err == nil {
		r.recordCreatedID(label.ID, created.ID)
	}
	return err
}
