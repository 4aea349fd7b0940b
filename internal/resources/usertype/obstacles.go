package usertype

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/resources/explain"
	"terraform-provider-lineworks/internal/resources/mapping"
)

// explainCreate looks for the user type that has the name or the key: a duplicate has no documented status.
func (r *userTypeResource) explainCreate(ctx context.Context, plan model, err error, sent []string) diag.Diagnostic {
	hint := ""
	if lineworks.IsRefused(err) {
		holder, found, _ := r.Client.FindUserTypeByName(ctx, plan.DomainID.ValueInt32(), mapping.ToText(plan.Name))
		if key := mapping.ToText(plan.ExternalKey); !found && key != "" {
			holder, found, _ = r.Client.FindUserType(ctx, lineworks.ByExternalKey(key))
		}
		if found {
			hint = fmt.Sprintf("The user type %s already exists, with this name or external_key. To manage it, import it:\n\n%s",
				holder.Name.Value, explain.ImportBlock(typeName, string(holder.ExternalKey.Value), holder.ID))
		}
	}
	return explain.WithHint("create "+plan.label(), err, hint, sent...)
}

// refuseIfHeld does not leave the refusal to the server, which may instead take
// the type off its members, and with it the restrictions that it puts on them.
func (r *userTypeResource) refuseIfHeld(ctx context.Context, state model) diag.Diagnostics {
	members, err := r.Client.ListUsers(ctx, state.DomainID.ValueInt32())
	if err != nil {
		return diag.Diagnostics{explain.Error("check who has "+state.label(), err)}
	}
	var holders []string
	for _, member := range members {
		if !member.IsDeleted && member.UserTypeID.Value == mapping.ToText(state.ID) {
			holders = append(holders, string(member.Email.Value))
		}
	}
	return explain.InTheWay(state.label(), "Members who have it", holders)
}
