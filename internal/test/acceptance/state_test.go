package acceptance

import (
	"encoding/json"
	"fmt"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// savedChanges returns, by address, the attributes that the saved plan changes, or else its action.
func (r *run) savedChanges() map[string]string {
	r.Helper()
	plan := decode[tfjson.Plan](r, r.terraform(0, "show", "-json", "saved").Text)
	changes := map[string]string{}
	for _, change := range plan.ResourceChanges {
		switch actions := change.Change.Actions; {
		case actions.Update():
			changes[change.Address] = strings.Join(differingKeys(recode[object](r, change.Change.Before), recode[object](r, change.Change.After)), " ")
		case !actions.NoOp():
			changes[change.Address] = fmt.Sprint(actions)
		}
	}
	return changes
}

// state returns the attributes of each resource and data source in state, by address.
func (r *run) state() map[string]object {
	r.Helper()
	state := decode[tfjson.State](r, r.terraform(0, "show", "-json").Text)
	resources := map[string]object{}
	if state.Values != nil {
		for _, resource := range state.Values.RootModule.Resources {
			if resource.Tainted {
				r.Errorf("%s is tainted", resource.Address)
			}
			resources[resource.Address] = recode[object](r, resource.AttributeValues)
		}
	}
	return resources
}

func decode[T any](r *run, text string) T {
	r.Helper()
	var value T
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		r.Fatalf("%v in:\n%s", err, text)
	}
	return value
}

func encode[T any](r *run, value T) string {
	r.Helper()
	data, err := json.Marshal(value)
	r.must(err)
	return string(data)
}

func recode[To, From any](r *run, value From) To {
	r.Helper()
	return decode[To](r, encode(r, value))
}
