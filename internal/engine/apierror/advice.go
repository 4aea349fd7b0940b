package apierror

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"strings"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/auth"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/transport"
)

const FreePlanAdvice = `The Free plan is read-only: it cannot write at all, and reads members only with scopes = ["user.read"].`

// dynamicGroupAdvice is a guess, since no documented property marks a dynamic group.
const dynamicGroupAdvice = "This may be a dynamic group, whose members follow a condition and cannot be set through the API. The Admin console shows whether it is. " +
	`If so, change the condition there, give the lineworks_group unmanaged_attributes = ["members"] in place of members, and use no lineworks_group_member for it.`

// Advice tells the user how to fix err. It is empty if there is no advice.
func Advice(err error) string {
	if authErr, ok := errors.AsType[*auth.Error](err); ok {
		return signInAdvice(authErr)
	}
	// The reply to a create was lost, and no listing showed the object. Only a team without an external key ends this way.
	if errors.Is(err, lineworks.ErrNotListed) {
		return "It was not sent again, since that could make two teams. Look in the Admin console: import the team if it is there, and else apply again. " +
			"A team with an external_key never needs this."
	}
	if errors.Is(err, transport.ErrOutcomeUnknown) {
		return "Run terraform apply again. If this was a create and the object exists, that run says what to import."
	}
	if text := scimAdvice(err); text != "" {
		return text
	}
	if apiErr, ok := errors.AsType[*lineworks.Error](err); ok {
		return statusAdvice(apiErr)
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "Time ran out. Try again; where the resource has timeouts, raise them."
	case errors.Is(err, transport.ErrUnreadableReply):
		return "Check api_url, and any proxy on the way to it."
	}
	return ""
}

func signInAdvice(authErr *auth.Error) string {
	switch {
	case authErr.AboutScope():
		return fmt.Sprintf("The provider asked for the scopes %s. Add them to the app's OAuth Scopes in the Developer Console "+
			"(a new one can take a few minutes to work), or set scopes to those that the app has. %s",
			strings.Join(authErr.Scopes, ", "), FreePlanAdvice)
	case authErr.Status == http.StatusNotFound:
		return "Check token_url: it includes the path, /oauth2/v2.0/token."
	default:
		return "Check client_id, client_secret, service_account and private_key against the app in the Developer Console: " +
			"all four must be of one app, and the key must be its current one. Check this machine's clock too."
	}
}

func statusAdvice(apiErr *lineworks.Error) string {
	if feature := DisabledFeature(apiErr); feature != "" {
		return enableFeatureAdvice(feature)
	}
	switch {
	case apiErr.IsWrongURL():
		return "That answer is about the address, not the object, so nothing was removed from state. " +
			"Check api_url, which includes /v1.0, and any proxy on the way to it."
	case apiErr.Status == http.StatusUnauthorized:
		return "The API does not accept the token. An access_token lasts 24 hours at most: get a new one, or sign in with a service account. " +
			"With a service account, check that api_url and token_url belong to the same edition."
	case apiErr.IsRefusedGroupMember() && apiErr.Status == http.StatusForbidden:
		return dynamicGroupAdvice + "\n\nIf the group is not dynamic: " + forbiddenAdvice(apiErr)
	case apiErr.IsRefusedGroupMember():
		return dynamicGroupAdvice
	case apiErr.Status == http.StatusForbidden:
		return forbiddenAdvice(apiErr)
	case apiErr.Status == http.StatusTooManyRequests:
		return "Other apps are using up the tenant's quota. Try again later; requests_per_minute leaves some for them."
	case apiErr.Status >= http.StatusInternalServerError:
		return "The request was tried several times. Try again later."
	}
	return ""
}

func forbiddenAdvice(apiErr *lineworks.Error) string {
	if apiErr.Code == "LIMIT_EXCEEDED" || apiErr.Code == "OUT_OF_RANGE" {
		return "The tenant has reached a limit of its plan."
	}
	needed := `"directory" or "directory.read"`
	if apiErr.IsWrite() {
		needed = `"directory", not "directory.read"`
	}
	text := fmt.Sprintf("The token may lack a scope: this needs %s, both in the provider's scopes and in the app's OAuth Scopes in the Developer Console. %s",
		needed, FreePlanAdvice)
	// The vendor does not say how a switched-off feature answers, and it may look like a missing scope.
	for name, feature := range featureNouns {
		if strings.Contains(strings.ReplaceAll(apiErr.MethodAndRoute, "-", ""), "/directory/"+name) {
			return text + "\n\nIf the scope is right: " + enableFeatureAdvice(feature)
		}
	}
	return text
}

var (
	featureNouns          = map[string]string{"usertype": "user types", "level": "job levels", "position": "positions"}
	featureSettingPattern = regexp.MustCompile(`\buse(usertype|level|position)\b`)
)

// DisabledFeature returns the feature (user types, job levels or positions) that an API error says is disabled, or "".
func DisabledFeature(apiErr *lineworks.Error) string {
	if match := featureSettingPattern.FindStringSubmatch(strings.ToLower(apiErr.Description)); match != nil {
		return featureNouns[match[1]]
	}
	return ""
}

func enableFeatureAdvice(feature string) string {
	return fmt.Sprintf("The domain has %[1]s switched off. Switch them on in the Admin console, under Members, on the page for %[1]s. "+
		"The provider never changes that switch, since switching it off erases them all.", feature)
}

// scimAdvice covers the SCIM API errors that need different advice from the Directory API's.
func scimAdvice(err error) string {
	const checkURL = "Check scim_url, which ends in /scim/v2, and any proxy on the way to it."
	apiErr, isAPIError := errors.AsType[*lineworks.Error](err)
	switch {
	// Every error of a SCIM request wraps ErrSCIM.
	case !errors.Is(err, scim.ErrSCIM):
		return ""
	case errors.Is(err, transport.ErrUnreadableReply):
		return checkURL
	case !isAPIError:
		return ""
	case apiErr.IsWrongURL() || scim.IsUsersEndpointMissing(apiErr):
		return "That answer is about the address, not the member, so nothing was removed from state. " + checkURL
	case apiErr.Status == http.StatusUnauthorized:
		return "The SCIM API does not accept scim_token. It must be the long-lived token of a Provisioning app, which lapses after 90 days without use: " +
			"issue a new one in the Developer Console."
	case apiErr.Status == http.StatusForbidden && apiErr.Code != "LIMIT_EXCEEDED" && apiErr.Code != "OUT_OF_RANGE":
		return "SCIM needs a paid plan, and must be switched on for the Provisioning app that issued scim_token."
	}
	return ""
}
