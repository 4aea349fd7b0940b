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
	member memberJSONTemplate
}

// memberJSONTemplate is JSON about member 0, whose ID is id.
type memberJSONTemplate struct{ json, id string }

func (t memberJSONTemplate) copyFor(number int) string {
	id := fmt.Sprintf("bench000-0000-4000-8000-%012d", number)
	return strings.NewReplacer(t.id, id, memberKey(0), memberKey(number)).Replace(t.json)
}

// stateFileJSON is the format of a state file. The terraform-json module describes only what `terraform show` prints.
type stateFileJSON struct {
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

// stateTemplate is a state file that holds member 0. Private state is copied as it is: it has only teams and property names, which all members share.
type stateTemplate []byte

func (s stateTemplate) parse() (stateFileJSON, memberJSONTemplate, error) {
	var file stateFileJSON
	if err := json.Unmarshal(s, &file); err != nil {
		return file, memberJSONTemplate{}, err
	}
	if len(file.Resources) != 1 || len(file.Resources[0].Instances) != 1 {
		return file, memberJSONTemplate{}, errors.New("the template's state should hold one instance")
	}
	raw := file.Resources[0].Instances[0]
	var instance struct{ Attributes struct{ ID string } }
	err := json.Unmarshal(raw, &instance)
	return file, memberJSONTemplate{string(raw), instance.Attributes.ID}, err
}

// copyForMembers returns a state file that holds the given members.
func (s stateTemplate) copyForMembers(numbers []int) ([]byte, error) {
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
	b.memberTemplates.states = map[string]stateTemplate{}
	// A variant is one way to manage the members. The one with terraform_data resources is the baseline for the provider.
	for _, v := range []variant{b.terraformDataVariant(), b.builtProviderVariant()} {
		// The workspace starts with no members, in its state (nil) or in its sandbox.
		w, err := b.newWorkspace(v, "template", nil, emptyTenantSize)
		if err != nil {
			return err
		}
		if err := w.writeUsersJSON(newMembers(firstMemberNumbers(1))); err != nil {
			return err
		}
		if _, err := b.measureCommand(ctx, w, "apply", w.applyAndRefresh); err != nil {
			return err
		}
		if b.memberTemplates.states[v.config], err = os.ReadFile(w.path(stateFile)); err != nil {
			return err
		}
	}
	_, instance, err := b.memberTemplates.states[userResourceHCL].parse()
	if err != nil {
		return err
	}
	// The last sandbox is that of the built provider's apply above. CallAsAdmin needs no sign-in.
	status, body := b.lastSandbox.CallAsAdmin(http.MethodGet, "/users/"+instance.id, "")
	if status != http.StatusOK {
		return fmt.Errorf("reading the template's member from the sandbox: %d %s", status, body)
	}
	b.memberTemplates.member = memberJSONTemplate{string(body), instance.id}
	return nil
}
