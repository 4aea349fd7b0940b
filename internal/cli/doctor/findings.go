package doctor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-lineworks/internal/engine/apierror"
)

// Verdict says how much a finding matters.
type Verdict string

// A Warning limits what the provider can do, and a Failure stops it. Unused is for a column of a staff file that is not read.
const (
	OK      Verdict = "ok"
	Unused  Verdict = "-"
	Warning Verdict = "warn"
	Failure Verdict = "FAIL"
)

// Finding is the outcome of one check.
type Finding struct {
	Check   string
	Verdict Verdict
	// Text is what was found, and Fix what to do about it.
	Text, Fix string
}

const noFix = ""

func (e *Examination) addFinding(check string, verdict Verdict, text, fix string) {
	e.Findings = append(e.Findings, Finding{check, verdict, text, fix})
}

// urlSettings maps a check to the setting that has the URL it connects to. The other checks use api_url.
var urlSettings = map[string]string{"sign-in": "token_url", "SCIM": "scim_url"}

// addError adds a finding for err, with the advice that the provider would give, or else general advice on connectivity.
func (e *Examination) addError(check string, verdict Verdict, err error) {
	text, fix := e.redact(err.Error()), apierror.Advice(err)
	if errors.Is(err, context.DeadlineExceeded) {
		text, fix = fmt.Sprintf("no usable answer within %s", e.config.RequestTimeout), ""
	}
	if fix == "" {
		fix = "Check " + cmp.Or(urlSettings[check], "api_url") + ", and that this machine can reach it (a proxy goes in HTTPS_PROXY). If it is right, try again later."
	}
	e.addFinding(check, verdict, text, fix)
}

var (
	// These are environment variables, without their prefix LINEWORKS_. accountSettings are those for signing in as a service account.
	accountSettings  = []string{"PRIVATE_KEY", "PRIVATE_KEY_FILE", "CLIENT_SECRET", "SERVICE_ACCOUNT", "CLIENT_ID"}
	settingsToRedact = append([]string{"ACCESS_TOKEN", "SCIM_TOKEN"}, accountSettings...)
	// identifyingText matches mail addresses, and strings or numbers long enough to be a token or an ID.
	identifyingText = regexp.MustCompile(`[^\s"'(<]+@[^\s"')>]+|[\w+=-]{26,}|\b\d{6,}\b`)
)

// redact masks credentials, addresses and IDs in text that quotes the server or a setting.
func (e *Examination) redact(text string) string {
	for _, setting := range settingsToRedact {
		// Masking a placeholder such as "x" would garble every word.
		if value := strings.TrimSpace(e.config.Getenv("LINEWORKS_" + setting)); len(value) > 3 {
			text = strings.ReplaceAll(text, value, "***")
		}
	}
	text = identifyingText.ReplaceAllStringFunc(text, func(match string) string {
		// A variable's name can be as long as a token, and is no secret.
		if strings.HasPrefix(match, "LINEWORKS_") {
			return match
		}
		return "***"
	})
	return strings.Join(strings.FieldsFunc(text, unicode.IsControl), " ")
}

// Failed reports whether a finding would stop the provider.
func (e *Examination) Failed() bool {
	return slices.ContainsFunc(e.Findings, func(f Finding) bool { return f.Verdict == Failure })
}

func (e *Examination) String() string {
	const margin, width = 25, 95
	var out strings.Builder
	for _, f := range e.Findings {
		lead := fmt.Sprintf("%-5s %s", f.Verdict, f.Check)
		for _, line := range slices.Concat(wrap(f.Text, width), wrap(f.Fix, width)) {
			fmt.Fprintf(&out, "%-*s%s\n", margin, lead, line)
			lead = ""
		}
	}
	return out.String()
}

func wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
