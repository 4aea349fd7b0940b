package apierror

import (
	"errors"
	"net/http"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/lineworks/scim"
	"terraform-provider-lineworks/internal/rest/transport"
)

// scimAdvice is for the failures of the SCIM API whose way out is not the Directory API's.
func scimAdvice(err error) string {
	const checkURL = "Check scim_url, which ends in /scim/v2, and any proxy on the way to it."
	answer, answered := errors.AsType[*lineworks.Error](err)
	switch {
	case !errors.Is(err, scim.ErrSCIM):
		return ""
	case errors.Is(err, transport.ErrUnreadable):
		return checkURL
	case !answered:
		return ""
	case answer.IsWrongAddress() || scim.LacksCollection(answer):
		return "That answer is about the address, not the member, so nothing was removed from state. " + checkURL
	case answer.Status == http.StatusUnauthorized:
		return "The SCIM API does not accept scim_token. It must be the long-lived token of a Provisioning app, which lapses after 90 days without use: " +
			"issue a new one in the Developer Console."
	case answer.Status == http.StatusForbidden && answer.Code != "LIMIT_EXCEEDED" && answer.Code != "OUT_OF_RANGE":
		return "SCIM needs a paid plan, and must be switched on for the Provisioning app that issued scim_token."
	}
	return ""
}
