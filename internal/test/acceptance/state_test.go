package acceptance

import (
	"encoding/json"
	"fmt"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// savedPlanChanges returns, by address, the attributes that the saved plan changes, or else its action.
func (r *testRun) savedPlanChanges() map[string]string {
	r.Helper()
	plan := decodeJSON[tfjson.Plan](r, r.terraform(exitSuccess, "show", "-json", "saved").Text)
	changes := map[string]string{}
	for _, change := range plan.ResourceChanges {
		switch actions := change.Change.Actions; {
		case actions.Update():
			changes[change.Address] = strings.Join(differingKeys(convertViaJSON[jsonObject](r, change.Change.Before),
				convertViaJSON[jsonObject](r, change.Change.After)), " ")
		case !actions.NoOp():
			changes[change.Address] = fmt.Sprint(actions)
		}
	}
	return changes
}

// resourcesInState returns the attributes of each resource and data source in state, by address.
func (r *testRun) resourcesInState() map[string]jsonObject {
	r.Helper()
	state := decodeJSON[tfjson.State](r, r.terraform(exitSuccess, "show", "-json").Text)
	resources := map[string]jsonObject{}
	if state.Values != nil {
		for _, resource := range state.Values.RootModule.Resources {
			if resource.Tainted {
				r.Errorf("%s is tainted", resource.Address)
			}
			resources[resource.Address] = convertViaJSON[jsonObject](r, resource.AttributeValues)
		}
	}
	return resources
}

func decodeJSON[T any](r *testRun, text string) T {
	r.Helper()
	var value T
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		r.Fatalf("%v in:\n%s", err, text)
	}
	return value
}

func encodeJSON[T any](r *testRun, value T) string {
	r.Helper()
	data, err := json.Marshal(value)
	r.must(err)
	return string(data)
}

func convertViaJSON[To, From any](r *testRun, value From) To {
	r.Helper()
	return decodeJSON[To](r, encodeJSON(r, value))
}
