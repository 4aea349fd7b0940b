package member

import (
	"slices"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/engine/attribute"
	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// lunarDateRule allows 30 days in every month, as the lunar calendar does.
var lunarDateRule = validate.Pattern(`^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|30)$`, "is not a lunar date written as YYYY-MM-DD")

// birthdayRule depends on the member's calendar. A ruleContext has what one attribute's rules need to know about the others, and the current time.
func (rc ruleContext) birthdayRule() validate.Rule {
	if rc.lunarBirthday {
		return lunarDateRule
	}
	return attribute.DateRule
}

func hasPassed(t jsonfield.Text, now time.Time) bool {
	instant, ok := mapping.ParseTime(t)
	return ok && !instant.After(now)
}

// emptyIfPassed treats a past activation time as none: both mean that the account is active.
func emptyIfPassed(t jsonfield.Text, now time.Time) jsonfield.Text {
	if hasPassed(t, now) {
		return ""
	}
	return t
}

func (rc ruleContext) activationRules() mapping.TextRules {
	rules := mapping.Text(attribute.InstantRule)
	rules.Same = func(a, b jsonfield.Text) bool {
		return mapping.SameInstant(emptyIfPassed(a, rc.now), emptyIfPassed(b, rc.now))
	}
	// NormalizeReply gives what state keeps after a read. A past time stays, whatever the server shows, so that it is no drift.
	rules.NormalizeReply = func(inState, reply jsonfield.Text) jsonfield.Text {
		if hasPassed(inState, rc.now) {
			return inState
		}
		return reply
	}
	return rules
}

type leaveModel struct {
	StartTime types.String `tfsdk:"start_time"`
	EndTime   types.String `tfsdk:"end_time"`
}

var leaveType = mapping.ObjectType(leaveSchema)

var leaveRules = mapping.ValueRules[types.Object, lineworks.LeaveOfAbsence]{
	Unknown:       types.ObjectUnknown(leaveType.AttrTypes),
	KeptIfOmitted: true,
	ToAPI: func(v types.Object) lineworks.LeaveOfAbsence {
		leave := mapping.ObjectToStruct[leaveModel](v)
		return lineworks.LeaveOfAbsence{StartTime: mapping.ToText(leave.StartTime), EndTime: mapping.ToText(leave.EndTime)}
	},
	FromAPI: func(leave lineworks.LeaveOfAbsence) types.Object {
		if !hasTimes(leave) {
			return types.ObjectNull(leaveType.AttrTypes)
		}
		return mapping.StructToObject(leaveType, leaveModel{StartTime: mapping.FromText(leave.StartTime), EndTime: mapping.FromText(leave.EndTime)})
	},
	Same:  sameLeave,
	Check: checkLeave,
}

func hasTimes(leave lineworks.LeaveOfAbsence) bool {
	return leave.StartTime != "" || leave.EndTime != ""
}

// sameLeave compares IsLeaveOfAbsence only if there are no times. With times, the server derives that flag from the clock.
func sameLeave(a, b lineworks.LeaveOfAbsence) bool {
	return mapping.SameInstant(a.StartTime, b.StartTime) && mapping.SameInstant(a.EndTime, b.EndTime) &&
		(hasTimes(a) || a.IsLeaveOfAbsence == b.IsLeaveOfAbsence)
}

func checkLeave(inState, planned types.Object, at path.Path) diag.Diagnostics {
	prior, leave := mapping.ObjectToStruct[leaveModel](inState), mapping.ObjectToStruct[leaveModel](planned)
	start, end := mapping.ToText(leave.StartTime), mapping.ToText(leave.EndTime)
	if start == "" && end == "" {
		return nil
	}
	from, fromOK := mapping.ParseTime(start)
	if until, ok := mapping.ParseTime(end); ok && fromOK && until.Before(from) {
		return validate.Invalid(at.AtName("end_time"), "The leave ends before it starts.")
	}
	return slices.Concat(
		validate.Required(leave.StartTime, at.AtName("start_time")),
		validate.Required(leave.EndTime, at.AtName("end_time")),
		validate.Text(prior.StartTime, leave.StartTime, at.AtName("start_time"), attribute.InstantRule),
		validate.Text(prior.EndTime, leave.EndTime, at.AtName("end_time"), attribute.InstantRule))
}
