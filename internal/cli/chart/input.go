package chart

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	tfjson "github.com/hashicorp/terraform-json"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxInputBytes = 1 << 30
	inputAdvice   = "give the output of `terraform show -json PLANFILE`, or of `terraform show -json` for a state"
)

// FromTerraform reads what `terraform show -json` prints for a plan or a state.
func FromTerraform(r io.Reader, lang Language) (*Chart, error) {
	// Windows PowerShell redirects output as UTF-16.
	data, err := io.ReadAll(io.LimitReader(transform.NewReader(r, unicode.BOMOverride(encoding.Nop.NewDecoder())), maxInputBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(data) > maxInputBytes:
		return nil, errors.New("it is larger than 1 GiB")
	case len(bytes.TrimSpace(data)) == 0:
		return nil, errors.New("it is empty: " + inputAdvice)
	// A saved plan is a zip archive.
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return nil, errors.New("it is a binary plan: " + inputAdvice)
	}
	var keys map[string]discardedJSON
	if err := json.NewDecoder(bytes.NewReader(data)).Decode(&keys); err != nil {
		return nil, fmt.Errorf("it is not a JSON object (%w): %s", err, inputAdvice)
	}
	has := func(key string) bool { _, ok := keys[key]; return ok }
	switch {
	case has("@level"):
		return nil, errors.New("it is the log that `terraform plan -json` prints: " + inputAdvice)
	case has("lineage"):
		return nil, errors.New("it is a state file: " + inputAdvice)
	case has("planned_values"), has("resource_changes"):
		return decodePlan(data, lang)
	// An empty state has nothing but format_version.
	case has("values"), has("format_version") && len(keys) == 1:
		var state tfjson.State
		if err := json.Unmarshal(data, &state); err != nil {
			return nil, fmt.Errorf("the state cannot be read: %w", err)
		}
		const isPlan = false
		return fromPlan(&tfjson.Plan{PriorState: &state}, isPlan, lang)
	default:
		return nil, errors.New("it is JSON, but neither a plan nor a state: " + inputAdvice)
	}
}

// discardedJSON discards a JSON value without copying it.
type discardedJSON struct{}

func (*discardedJSON) UnmarshalJSON([]byte) error { return nil }

func decodePlan(data []byte, lang Language) (*Chart, error) {
	var plan tfjson.Plan
	if err := json.Unmarshal(data, &plan); err != nil {
		return nil, fmt.Errorf("the plan cannot be read: %w", err)
	}
	// terraform-json has no field for the plan's "errored" property.
	var outcome struct{ Errored bool }
	if err := json.Unmarshal(data, &outcome); err != nil || outcome.Errored {
		return nil, errors.New("planning failed, so the plan lacks changes: fix Terraform's errors and plan again")
	}
	const isPlan = true
	return fromPlan(&plan, isPlan, lang)
}
