// Package explain turns a failure into a diagnostic that says what failed, on
// which attribute, what the server answered, and what to do next.
package explain

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/wire"
)

// Error explains err. action completes "Cannot ...", and sent names the attributes that the request held.
func Error(action string, err error, sent ...string) diag.Diagnostic {
	return WithHint(action, err, "", sent...)
}

// WithHint is Error with advice that only the caller has.
func WithHint(action string, err error, hint string, sent ...string) diag.Diagnostic {
	paragraphs := []string{strings.TrimSuffix(err.Error(), ".") + ".", Advice(err), hint}
	detail := strings.Join(slices.DeleteFunc(paragraphs, func(p string) bool { return p == "" }), "\n\n")
	if attribute := blame(err, sent); attribute != "" {
		return diag.NewAttributeErrorDiagnostic(path.Root(attribute), fmt.Sprintf("Cannot %s (%s)", action, attribute), detail)
	}
	return diag.NewErrorDiagnostic("Cannot "+action, detail)
}

var ownPrefixes = []string{"user", "usertype", "level", "position", "orgunit", "group", "property"}

var word = regexp.MustCompile(`[A-Za-z0-9]+`)

// blame returns the attribute whose property a refusal names first, or the only one sent.
func blame(err error, sent []string) string {
	if len(sent) == 1 {
		return sent[0]
	}
	if !lineworks.IsRefused(err) {
		return ""
	}
	_, answer, _ := strings.Cut(err.Error(), " answered ")
	for _, property := range word.FindAllString(strings.ToLower(answer), -1) {
		for _, attribute := range sent {
			// An attribute is its property in snake case, less the object's own prefix.
			prefix, ok := strings.CutSuffix(property, strings.ReplaceAll(attribute, "_", ""))
			if ok && (prefix == "" && attribute != "code" || slices.Contains(ownPrefixes, prefix)) {
				return attribute
			}
		}
	}
	return ""
}

// NotTaken reports attributes that the server accepted and then showed otherwise.
func NotTaken(object string, attributes []string) diag.Diagnostics {
	var diags diag.Diagnostics
	for _, attribute := range attributes {
		diags.AddAttributeError(path.Root(attribute), fmt.Sprintf("The change to %s did not take", attribute),
			fmt.Sprintf("LINE WORKS accepted the request for %s, but its reply shows another value for %s. "+
				"The tenant may not let that item be set (Manage Items, in the Admin console), or may have rewritten it. "+
				"The next plan shows what the server holds.", object, attribute))
	}
	return diags
}

// AsWarnings returns the failures of the steps that follow a create. An error
// would taint the object, and the next apply would delete it.
func AsWarnings(object string, diags diag.Diagnostics) diag.Diagnostics {
	var warnings diag.Diagnostics
	for _, d := range diags {
		if d.Severity() != diag.SeverityError {
			warnings.Append(d)
			continue
		}
		var warning diag.Diagnostic = diag.NewWarningDiagnostic(d.Summary(),
			fmt.Sprintf("%s\n\nState holds %s all the same. The next plan shows this step again.", d.Detail(), object))
		if located, ok := d.(diag.DiagnosticWithPath); ok {
			warning = diag.WithPath(located.Path(), warning)
		}
		warnings.Append(warning)
	}
	return warnings
}

var notInIdentifier = regexp.MustCompile(`[^a-z0-9]+`)

// ImportBlock returns the block that adopts an object. A provider is not told
// a resource's address, so the name in it is made from label.
func ImportBlock(typeName, label string, id lineworks.Text) string {
	name := strings.Trim(notInIdentifier.ReplaceAllString(strings.ToLower(label), "_"), "_")
	if name == "" || name[0] <= '9' {
		name = "this"
	}
	return fmt.Sprintf("  import {\n    to = %s.%s # this resource's address\n    id = %q\n  }", typeName, name, id)
}

// maxNames keeps a message about a large team readable.
const maxNames = 10

// MembersInTheWay refuses to delete an object while members, if there are any, depend on it.
func MembersInTheWay(object, what string, members []lineworks.User) diag.Diagnostics {
	var logins []string
	var suspended int
	for _, member := range members {
		login := string(member.Email.Value)
		if member.IsSuspendedByAdministrator() {
			login, suspended = login+" (suspended)", suspended+1
		}
		logins = append(logins, login)
	}
	var advice []string
	if suspended < len(members) {
		advice = append(advice, "Change what still gives it to them: their row, their resource, or else the Admin console. "+inTheRightOrder)
	}
	if suspended > 0 {
		advice = append(advice, "A leaver who was suspended keeps what they had, and may no longer be in the configuration: change or delete them in the Admin console.")
	}
	return inUse(object, what, logins, strings.Join(advice, "\n\n"))
}

// SubTeamsInTheWay refuses to delete a team while it has sub-teams.
func SubTeamsInTheWay(team string, names []string) diag.Diagnostics {
	return inUse(team, "Its sub-teams", names, "Move or delete them first. "+inTheRightOrder)
}

const inTheRightOrder = "Outside the org-chart module, an apply that does that too needs lifecycle { create_before_destroy = true } on this resource, " +
	"applied before the resource is removed."

func inUse(object, what string, names []string, advice string) diag.Diagnostics {
	if len(names) == 0 {
		return nil
	}
	listed := strings.Join(names[:min(len(names), maxNames)], ", ")
	if len(names) > maxNames {
		listed += fmt.Sprintf(" and %d more", len(names)-maxNames)
	}
	return diag.Diagnostics{diag.NewErrorDiagnostic("Cannot delete "+object+": it is in use", fmt.Sprintf("%s: %s.\n\n%s", what, listed, advice))}
}

// shortestPersonal keeps a value such as "4" from being masked inside a status code.
const shortestPersonal = 4

// WithoutPersonal masks birthdays, phone numbers and private addresses that the server quotes back.
func WithoutPersonal(err error, values ...wire.Text) error {
	text := err.Error()
	for _, value := range values {
		if len(value) >= shortestPersonal {
			text = strings.NewReplacer(string(value), "***", string(value.Lower()), "***").Replace(text)
		}
	}
	return reworded{err, text}
}

type reworded struct {
	error
	text string
}

func (e reworded) Error() string { return e.text }
func (e reworded) Unwrap() error { return e.error }
