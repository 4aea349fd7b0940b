package sandbox_test

import (
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestLoggingInPutsAPendingMemberInUse(t *testing.T) {
	s := startSandbox(t, sandbox.Options{Behaviour: sandbox.Awkward()})
	// The member is "awaiting" until the activation date, a minute ahead of the sandbox's clock, then "pending", and "in use" from their first login.
	s.callAPI("POST /users", memberJSON("mori", `"userExternalKey":null,"activationDate":"2031-04-09T03:01:00+09:00"`)).expectJSON("isAwaiting", "true")
	const path = "/users/mori@example.com"
	logIn := func(reference string) response {
		token := s.token
		defer func() { s.token = token }()
		s.token = ""
		return s.callAPI("POST /sandbox/users/"+reference+"/log-in", noBody)
	}
	logIn("nobody@example.com").expectStatus(404)
	logIn("mori@example.com").expectError(400, "awaiting")

	s.advanceClock(time.Minute)
	s.callAPI("POST "+path+"/suspend", noBody).expectError(400, "in use")
	logIn("mori@example.com").expectStatus(204)
	s.callAPI("GET "+path, noBody).expectJSON("isPending", "false", "isAwaiting", "false")
	s.callAPI("POST "+path+"/suspend", noBody).expectStatus(204)
	logIn("mori@example.com").expectError(400, "suspended")
}
