// Package apierror turns a failure into a diagnostic that says what failed, on which attribute, what the server answered, and what to do next.
package apierror

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-lineworks/internal/lineworks"
)

// Error turns err into a diagnostic. action completes "Cannot ...", and sentAttributes are those in the request.
func Error(action string, err error, sentAttributes ...string) diag.Diagnostic {
	return WithHint(action, err, "", sentAttributes...)
}

// WithHint is Error with advice that only the caller has.
func WithHint(action string, err error, hint string, sentAttributes ...string) diag.Diagnostic {
	paragraphs := []string{strings.TrimSuffix(err.Error(), ".") + ".", Advice(err), hint}
	detail := strings.Join(slices.DeleteFunc(paragraphs, func(p string) bool { return p == "" }), "\n\n")
	if attribute := attributeAtFault(err, sentAttributes); attribute != "" {
		return diag.NewAttributeErrorDiagnostic(path.Root(attribute), fmt.Sprintf("Cannot %s (%s)", action, attribute), detail)
	}
	return diag.NewErrorDiagnostic("Cannot "+action, detail)
}

var objectPrefixes = []string{"user", "usertype", "level", "position", "orgunit", "group", "property"}

var wordPattern = regexp.MustCompile(`[A-Za-z0-9]+`)

// attributeAtFault returns the only attribute sent, or else the first one that the server's error text mentions.
func attributeAtFault(err error, sentAttributes []string) string {
	if len(sentAttributes) == 1 {
		return sentAttributes[0]
	}
	if !lineworks.IsRefused(err) {
		return ""
	}
	// A lineworks.Error reads "<operation> answered <reply>". Only the reply is searched.
	_, answer, _ := strings.Cut(err.Error(), " answered ")
	for _, property := range wordPattern.FindAllString(strings.ToLower(answer), -1) {
		for _, attribute := range sentAttributes {
			// Attribute names are API properties in snake case, without the object prefix: levelName is name.
			prefix, ok := strings.CutSuffix(property, strings.ReplaceAll(attribute, "_", ""))
			// A bare "code" is skipped: in an error's text it may well mean the error code.
			if ok && (prefix == "" && attribute != "code" || slices.Contains(objectPrefixes, prefix)) {
				return attribute
			}
		}
	}
	return ""
}

// NotApplied reports attributes that the server accepted, but for which its reply has a different value.
func NotApplied(object string, attributes []string) diag.Diagnostics {
	var diags diag.Diagnostics
	for _, attribute := range attributes {
		diags.AddAttributeError(path.Root(attribute), fmt.Sprintf("The change to %s did not take", attribute),
			fmt.Sprintf("LINE WORKS accepted the request for %s, but its reply shows another value for %s. "+
				"The tenant may not let that item be set (Manage Items, in the Admin console), or may have rewritten it. "+
				"The next plan shows what the server holds.", object, attribute))
	}
	return diags
}

// maxListedNames keeps a message about a large team readable.
const maxListedNames = 10

// InUseByMembers returns the error for deleting an object that members still use, or nil if members is empty. heading introduces the list of their logins.
func InUseByMembers(object, heading string, members []lineworks.User) diag.Diagnostics {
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
		advice = append(advice, "Change what still gives it to them: their row, their resource, or else the Admin console. "+orderingAdvice)
	}
	if suspended > 0 {
		advice = append(advice, "A leaver who was suspended keeps what they had, and may no longer be in the configuration: change or delete them in the Admin console.")
	}
	return inUseError(object, heading, logins, strings.Join(advice, "\n\n"))
}

// InUseBySubTeams returns the error for deleting a team that has sub-teams, or nil if names is empty.
func InUseBySubTeams(team string, names []string) diag.Diagnostics {
	return inUseError(team, "Its sub-teams", names, "Move or delete them first. "+orderingAdvice)
}

// orderingAdvice is needed because Terraform otherwise destroys a resource before it updates those that referred to it.
const orderingAdvice = "Outside the org-chart module, an apply that does that too needs lifecycle { create_before_destroy = true } on this resource, " +
	"applied before the resource is removed."

func inUseError(object, heading string, names []string, advice string) diag.Diagnostics {
	if len(names) == 0 {
		return nil
	}
	listed := strings.Join(names[:min(len(names), maxListedNames)], ", ")
	if len(names) > maxListedNames {
		listed += fmt.Sprintf(" and %d more", len(names)-maxListedNames)
	}
	return diag.Diagnostics{diag.NewErrorDiagnostic("Cannot delete "+object+": it is in use", fmt.Sprintf("%s: %s.\n\n%s", heading, listed, advice))}
}
