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
	"terraform-provider-lineworks/internal/rest/transport"
)

// FreePlan says what that plan allows.
const FreePlan = `The Free plan is read-only: it cannot write at all, and reads members only with scopes = ["user.read"].`

// Advice says how to mend a failure, or is empty.
func Advice(err error) string {
	if refusal, ok := errors.AsType[*auth.Error](err); ok {
		return signInAdvice(refusal)
	}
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
	if answer, ok := errors.AsType[*lineworks.Error](err); ok {
		return answerAdvice(answer)
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "Time ran out. Try again; where the resource has timeouts, raise them."
	case errors.Is(err, transport.ErrUnreadable):
		return "Check api_url, and any proxy on the way to it."
	}
	return ""
}

func signInAdvice(refusal *auth.Error) string {
	switch {
	case refusal.AboutScope():
		return fmt.Sprintf("The provider asked for the scopes %s. Add them to the app's OAuth Scopes in the Developer Console "+
			"(a new one can take a few minutes to work), or set scopes to those that the app has. %s",
			strings.Join(refusal.Scopes, ", "), FreePlan)
	case refusal.Status == http.StatusNotFound:
		return "Check token_url: it includes the path, /oauth2/v2.0/token."
	default:
		return "Check client_id, client_secret, service_account and private_key against the app in the Developer Console: " +
			"all four must be of one app, and the key must be its current one. Check this machine's clock too."
	}
}

func answerAdvice(answer *lineworks.Error) string {
	if feature := SwitchedOff(answer); feature != "" {
		return switchOn(feature)
	}
	switch {
	case answer.IsWrongAddress():
		return "That answer is about the address, not the object, so nothing was removed from state. " +
			"Check api_url, which includes /v1.0, and any proxy on the way to it."
	case answer.Status == http.StatusUnauthorized:
		return "The API does not accept the token. An access_token lasts 24 hours at most: get a new one, or sign in with a service account. " +
			"With a service account, check that api_url and token_url belong to the same edition."
	case answer.Status == http.StatusForbidden:
		return forbiddenAdvice(answer)
	case answer.Status == http.StatusTooManyRequests:
		return "Other apps are using up the tenant's quota. Try again later; requests_per_minute leaves some for them."
	case answer.Status >= http.StatusInternalServerError:
		return "The request was tried several times. Try again later."
	}
	return ""
}

func forbiddenAdvice(answer *lineworks.Error) string {
	if answer.Code == "LIMIT_EXCEEDED" || answer.Code == "OUT_OF_RANGE" {
		return "The tenant has reached a limit of its plan."
	}
	needed := `"directory" or "directory.read"`
	if answer.IsWrite() {
		needed = `"directory", not "directory.read"`
	}
	text := fmt.Sprintf("The token may lack a scope: this needs %s, both in the provider's scopes and in the app's OAuth Scopes in the Developer Console. %s",
		needed, FreePlan)
	// The vendor does not say how a switched-off feature answers, and it may look like a missing scope.
	for name, feature := range features {
		if strings.Contains(strings.ReplaceAll(answer.Operation, "-", ""), "/directory/"+name) {
			return text + "\n\nIf the scope is right: " + switchOn(feature)
		}
	}
	return text
}

var (
	features      = map[string]string{"usertype": "user types", "level": "job levels", "position": "positions"}
	featureSwitch = regexp.MustCompile(`\buse(usertype|level|position)\b`)
)

// SwitchedOff returns the feature that an answer says is switched off, or "".
func SwitchedOff(answer *lineworks.Error) string {
	if match := featureSwitch.FindStringSubmatch(strings.ToLower(answer.Description)); match != nil {
		return features[match[1]]
	}
	return ""
}

func switchOn(feature string) string {
	return fmt.Sprintf("The domain has %[1]s switched off. Switch them on in the Admin console, under Members, on the page for %[1]s. "+
		"The provider never changes that switch, since switching it off erases them all.", feature)
}
