package sandbox_test

import (
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

func TestLoggingInPutsAPendingMemberInUse(t *testing.T) {
	s := start(t, sandbox.Options{Behaviour: sandbox.Awkward()})
	s.api("POST /users", member("mori", `"userExternalKey":null,"activationDate":"2031-04-09T03:01:00+09:00"`)).has("isAwaiting", "true")
	const path = "/users/mori@example.com"
	logIn := func(reference string) response {
		token := s.token
		defer func() { s.token = token }()
		s.token = ""
		return s.api("POST /sandbox/users/"+reference+"/log-in", "")
	}
	logIn("nobody@example.com").is(404)
	logIn("mori@example.com").refuses(400, "awaiting")

	s.wait(time.Minute)
	s.api("POST "+path+"/suspend", "").refuses(400, "in use")
	logIn("mori@example.com").is(204)
	s.api("GET "+path, "").has("isPending", "false", "isAwaiting", "false")
	s.api("POST "+path+"/suspend", "").is(204)
	logIn("mori@example.com").refuses(400, "suspended")
}
