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

// epoch is where every test's clock starts: 9 April 2031, 03:00 in Tokyo.
var epoch = time.Date(2031, time.April, 8, 18, 0, 0, 0, time.UTC)

// tenant is a sandbox with a clock that stands still, and a client for it.
type tenant struct {
	*sandbox.Server
	t       *testing.T
	token   string
	elapsed atomic.Int64
}

func start(t *testing.T, options sandbox.Options) *tenant {
	t.Helper()
	s := &tenant{t: t}
	server, err := sandbox.Start(sandbox.WithClock(options, func() time.Time { return epoch.Add(time.Duration(s.elapsed.Load())) }))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	s.Server, s.token = server, server.AccessToken()
	return s
}

func (s *tenant) wait(d time.Duration) { s.elapsed.Add(int64(d)) }

type response struct {
	t      *testing.T
	status int
	header http.Header
	body   string
}

func (s *tenant) try(ctx context.Context, method, address, contentType, body string) (response, error) {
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
func (s *tenant) tryAPI(ctx context.Context, call, body string) (response, error) {
	method, path, _ := strings.Cut(call, " ")
	return s.try(ctx, method, s.Environment()["LINEWORKS_API_URL"]+path, "application/json; charset=UTF-8", body)
}

func (s *tenant) api(call, body string) response {
	s.t.Helper()
	r, err := s.tryAPI(s.t.Context(), call, body)
	s.must(err)
	return r
}

func (s *tenant) console(call, body string) response {
	method, path, _ := strings.Cut(call, " ")
	status, content := s.Console(method, path, body)
	return response{t: s.t, status: status, body: string(content)}
}

func (s *tenant) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// overlay lays properties, given without their braces, over a JSON object.
func overlay(object, properties string) string {
	body := parse(object)
	maps.Copy(body, parse("{"+properties+"}"))
	encoded, _ := json.Marshal(body)
	return string(encoded)
}

// member is a small valid body for <login>@example.com, with further properties laid over it.
func member(login, properties string) string {
	return overlay(fmt.Sprintf(`{"domainId":10000001,"email":"%[1]s@example.com","userExternalKey":"%[1]s",
		"userName":{"lastName":"森"},"privateEmail":"%[1]s@example.net"}`, login), properties)
}

// paced calls the API after the pause that team writes need.
func (s *tenant) paced(call, body string) response {
	s.t.Helper()
	s.wait(time.Second)
	return s.api(call, body)
}

// refusesEach checks that a call refuses each value, laid over body, and names its property.
func (s *tenant) refusesEach(call, body string, invalid map[string][]string) {
	s.t.Helper()
	for name, values := range invalid {
		for _, v := range values {
			s.paced(call, overlay(body, fmt.Sprintf("%q:%s", name, v))).refuses(400, name)
		}
	}
}

// long is a JSON string of n characters.
func long(n int) string { return `"` + strings.Repeat("ア", n) + `"` }

// addMember adds a member who has logged in, and returns their ID.
func (s *tenant) addMember(login, properties string) string {
	s.t.Helper()
	id := s.console("POST /users", member(login, properties)).is(201).text("userId")
	s.must(s.LogIn(id))
	return id
}

func userType(name, key string) string {
	return fmt.Sprintf(`{"domainId":10000001,"displayOrder":1,"userTypeName":%q,"userTypeExternalKey":%q}`, name, key)
}

// memberships is an organizations property with the given entries of orgUnits.
func memberships(entries string) string {
	return `"organizations":[{"domainId":10000001,"primary":true,"orgUnits":[` + entries + `]}]`
}

func repeated(item string, n int) string {
	return strings.TrimSuffix(strings.Repeat(item+",", n), ",")
}

func parse(text string) sandbox.Object {
	var o sandbox.Object
	if err := json.Unmarshal([]byte(text), &o); err != nil {
		panic(fmt.Sprintf("%v in %s", err, text))
	}
	return o
}

const absent = "absent"

// at returns the JSON at a path such as "users.0.email". A last step of "#" gives an array's length.
func (r response) at(path string) string {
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
			return absent
		}
		if current = object[step]; current == nil {
			return absent
		}
	}
	return string(current)
}

func (r response) text(path string) string { return strings.Trim(r.at(path), `"`) }

func (r response) is(status int) response {
	r.t.Helper()
	if r.status != status {
		r.t.Fatalf("status %d, want %d: %s", r.status, status, r.body)
	}
	return r
}

// has takes pairs of a path and the JSON expected there.
func (r response) has(pairs ...string) response {
	r.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if got := r.at(pairs[i]); got != pairs[i+1] {
			r.t.Errorf("%s is %s, want %s, in %s", pairs[i], got, pairs[i+1], r.body)
		}
	}
	return r
}

func (r response) refuses(status int, mention string) {
	r.t.Helper()
	if r.is(status); !strings.Contains(r.text("description"), mention) {
		r.t.Errorf("the error does not mention %q: %s", mention, r.body)
	}
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
