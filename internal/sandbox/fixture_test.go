package sandbox_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-lineworks/internal/sandbox"
)

const noBody, noProperties = "", ""

// clockStart is where every test's clock starts: 9 April 2031, 03:00 in Tokyo.
var clockStart = time.Date(2031, time.April, 8, 18, 0, 0, 0, time.UTC)

// testSandbox is a sandbox with a clock that stands still, and a client for it.
type testSandbox struct {
	*sandbox.Server
	t       *testing.T
	token   string
	elapsed atomic.Int64
}

func startSandbox(t *testing.T, options sandbox.Options) *testSandbox {
	t.Helper()
	s := &testSandbox{t: t}
	server, err := sandbox.Start(sandbox.WithClock(options, func() time.Time { return clockStart.Add(time.Duration(s.elapsed.Load())) }))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	s.Server, s.token = server, server.AccessToken()
	return s
}

func (s *testSandbox) advanceClock(d time.Duration) { s.elapsed.Add(int64(d)) }

type response struct {
	t      *testing.T
	status int
	header http.Header
	body   string
}

func (s *testSandbox) tryRequest(ctx context.Context, method, address, contentType, body string) (response, error) {
	request, err := http.NewRequestWithContext(ctx, method, address, strings.NewReader(body))
	if err != nil {
		return response{}, err
	}
	request.Header.Set("Authorization", "Bearer "+s.token)
	request.Header.Set("Content-Type", contentType)
	// On a reused connection, net/http would send a dropped request again.
	request.Close = true
	reply, err := http.DefaultClient.Do(request)
	if err != nil {
		return response{}, err
	}
	defer reply.Body.Close()
	content, err := io.ReadAll(reply.Body)
	return response{s.t, reply.StatusCode, reply.Header, string(content)}, err
}

// tryAPI takes a method and a path, such as "GET /users".
func (s *testSandbox) tryAPI(ctx context.Context, call, body string) (response, error) {
	method, path, _ := strings.Cut(call, " ")
	return s.tryRequest(ctx, method, s.Environment()["LINEWORKS_API_URL"]+path, "application/json; charset=UTF-8", body)
}

func (s *testSandbox) callAPI(call, body string) response {
	s.t.Helper()
	r, err := s.tryAPI(s.t.Context(), call, body)
	s.mustSucceed(err)
	return r
}

// callAsAdmin acts as an administrator does in the Admin console: no token, limit or fault applies, and the reply shows what is stored.
func (s *testSandbox) callAsAdmin(call, body string) response {
	method, path, _ := strings.Cut(call, " ")
	status, content := s.CallAsAdmin(method, path, body)
	return response{t: s.t, status: status, body: string(content)}
}

func (s *testSandbox) mustSucceed(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// withProperties sets properties, given without their braces, on a JSON object.
func withProperties(object, properties string) string {
	body := mustParseObject(object)
	maps.Copy(body, mustParseObject("{"+properties+"}"))
	encoded, _ := json.Marshal(body)
	return string(encoded)
}

// memberJSON is a small valid body for <login>@example.com, plus the given properties. The login is also the external key.
func memberJSON(login, properties string) string {
	return withProperties(fmt.Sprintf(`{"domainId":10000001,"email":"%[1]s@example.com","userExternalKey":"%[1]s",
		"userName":{"lastName":"森"},"privateEmail":"%[1]s@example.net"}`, login), properties)
}

// callAPIAfter1s advances the clock first, since the API allows only one write to teams a second.
func (s *testSandbox) callAPIAfter1s(call, body string) response {
	s.t.Helper()
	s.advanceClock(time.Second)
	return s.callAPI(call, body)
}

// expectEachValueRefused sends body with each invalid value in turn, and expects a 400 that names the value's property.
func (s *testSandbox) expectEachValueRefused(call, body string, invalid map[string][]string) {
	s.t.Helper()
	for name, values := range invalid {
		for _, v := range values {
			s.callAPIAfter1s(call, withProperties(body, fmt.Sprintf("%q:%s", name, v))).expectError(400, name)
		}
	}
}

func jsonStringOfLength(n int) string { return `"` + strings.Repeat("ア", n) + `"` }

// addMember adds a member who has logged in, and returns their ID.
func (s *testSandbox) addMember(login, properties string) string {
	s.t.Helper()
	id := s.callAsAdmin("POST /users", memberJSON(login, properties)).expectStatus(201).textAt("userId")
	s.mustSucceed(s.LogIn(id))
	return id
}

func userTypeJSON(name, key string) string {
	return fmt.Sprintf(`{"domainId":10000001,"displayOrder":1,"userTypeName":%q,"userTypeExternalKey":%q}`, name, key)
}

// membershipsProperty is an organizations property with the given entries of orgUnits.
func membershipsProperty(entries string) string {
	return `"organizations":[{"domainId":10000001,"primary":true,"orgUnits":[` + entries + `]}]`
}

func repeatWithCommas(item string, n int) string {
	return strings.TrimSuffix(strings.Repeat(item+",", n), ",")
}

func mustParseObject(text string) sandbox.Object {
	var o sandbox.Object
	if err := json.Unmarshal([]byte(text), &o); err != nil {
		panic(fmt.Sprintf("%v in %s", err, text))
	}
	return o
}

const absentFromJSON = "absent"

// jsonAt returns the JSON at a path such as "users.0.email". A last step of "#" gives an array's length.
func (r response) jsonAt(path string) string {
	current := json.RawMessage(r.body)
	for step := range strings.SplitSeq(path, ".") {
		var object map[string]json.RawMessage
		var array []json.RawMessage
		if json.Unmarshal(current, &array) == nil {
			object = map[string]json.RawMessage{"#": json.RawMessage(strconv.Itoa(len(array)))}
			for i, item := range array {
				object[strconv.Itoa(i)] = item
			}
		} else if json.Unmarshal(current, &object) != nil {
			return absentFromJSON
		}
		if current = object[step]; current == nil {
			return absentFromJSON
		}
	}
	return string(current)
}

func (r response) textAt(path string) string { return strings.Trim(r.jsonAt(path), `"`) }

func (r response) expectStatus(status int) response {
	r.t.Helper()
	if r.status != status {
		r.t.Fatalf("status %d, want %d: %s", r.status, status, r.body)
	}
	return r
}

// expectJSON takes pairs of a path and the JSON expected there.
func (r response) expectJSON(pairs ...string) response {
	r.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if got := r.jsonAt(pairs[i]); got != pairs[i+1] {
			r.t.Errorf("%s is %s, want %s, in %s", pairs[i], got, pairs[i+1], r.body)
		}
	}
	return r
}

func (r response) expectError(status int, mention string) {
	r.t.Helper()
	if r.expectStatus(status); !strings.Contains(r.textAt("description"), mention) {
		r.t.Errorf("the error does not mention %q: %s", mention, r.body)
	}
}

func assertEqual[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
