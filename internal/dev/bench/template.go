package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"strings"
)

// templates are the state and the sandbox's JSON that a real apply produced for member 0. Copying them seeds any number of
// members quickly, in whatever form the provider, Terraform and the sandbox store a member.
type templates struct {
	// states are keyed by the text of the configuration.
	states map[string]stateTemplate
	// member is the member's JSON in the sandbox.
	member template
}

// template is JSON about member 0, whose ID is id.
type template struct{ json, id string }

func (t template) copyFor(number int) string {
	id := fmt.Sprintf("bench000-0000-4000-8000-%012d", number)
	return strings.NewReplacer(t.id, id, keyOf(0), keyOf(number)).Replace(t.json)
}

// state is a state file. terraform-json describes only what `terraform show` prints.
type state struct {
	Version          int    `json:"version"`
	TerraformVersion string `json:"terraform_version"`
	Serial           int    `json:"serial"`
	Lineage          string `json:"lineage"`
	Resources        []struct {
		Mode      string            `json:"mode"`
		Type      string            `json:"type"`
		Name      string            `json:"name"`
		Provider  string            `json:"provider"`
		Instances []json.RawMessage `json:"instances"`
	} `json:"resources"`
}

// stateTemplate is a state file that holds member 0. Private state is copied as it is: it has only
// teams and property names, which all members share.
type stateTemplate []byte

func (s stateTemplate) parse() (state, template, error) {
	var file state
	if err := json.Unmarshal(s, &file); err != nil {
		return file, template{}, err
	}
	if len(file.Resources) != 1 || len(file.Resources[0].Instances) != 1 {
		return file, template{}, errors.New("the template's state should hold one instance")
	}
	raw := file.Resources[0].Instances[0]
	var instance struct{ Attributes struct{ ID string } }
	err := json.Unmarshal(raw, &instance)
	return file, template{string(raw), instance.Attributes.ID}, err
}

// multiply returns a state file that holds the given members.
func (s stateTemplate) multiply(numbers []int) ([]byte, error) {
	file, instance, err := s.parse()
	if err != nil {
		return nil, err
	}
	copies := make([]json.RawMessage, len(numbers))
	for i, number := range numbers {
		copies[i] = json.RawMessage(instance.copyFor(number))
	}
	file.Resources[0].Instances = copies
	return json.MarshalIndent(file, "", "  ")
}

func (b *bench) makeTemplates(ctx context.Context) error {
	b.templates.states = map[string]stateTemplate{}
	for _, c := range []variant{b.terraformDataVariant(), b.builtVariant()} {
		// Start with no members in the state (nil) or in the sandbox (0).
		w, err := b.newWorkspace(c, "template", nil, 0)
		if err != nil {
			return err
		}
		if err := w.configure(newMembers(firstNumbers(1))); err != nil {
			return err
		}
		if _, err := b.time(ctx, w, "apply", w.applyAndRefresh); err != nil {
			return err
		}
		if b.templates.states[c.config], err = os.ReadFile(w.path(stateFile)); err != nil {
			return err
		}
	}
	_, instance, err := b.templates.states[userConfig].parse()
	if err != nil {
		return err
	}
	// b.last is the sandbox (a local fake of the API) of the apply above. Console calls it directly, with no sign-in.
	status, body := b.last.Console(http.MethodGet, "/users/"+instance.id, "")
	if status != http.StatusOK {
		return fmt.Errorf("reading the template's member from the sandbox: %d %s", status, body)
	}
	b.templates.member = template{string(body), instance.id}
	return nil
}
