package acceptance

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-lineworks/internal/dev/tfbinary"
	"terraform-provider-lineworks/internal/engine/settings"
	"terraform-provider-lineworks/internal/provider"
	"terraform-provider-lineworks/internal/sandbox"
	crmsandbox "terraform-provider-lineworks/internal/sandbox/superoffice"
	superoffice "terraform-provider-lineworks/internal/superoffice/provider"
	"terraform-provider-lineworks/internal/test/tftest"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// refactoring is a change that makes Terraform destroy and create objects that the user means to keep.
// It starts from a resource "x" whose count covers the first three instanceNames.
type refactoring struct {
	name string
	// address, if set, is the resource's new name. instanceNames, if set, are the instances that it then declares.
	address       string
	instanceNames []string
	forEach       bool
	// otherProvider moves the resource to another provider block, and imports adds import blocks for it.
	otherProvider, imports bool

	replace, taint, createFirst, noRefresh, renamed bool
	saved                                           bool
	parallelism                                     int
}

func refactorings() []refactoring {
	all := []refactoring{
		{name: "imported at a new address", address: "y", imports: true},
		{name: "imported under another provider", address: "y", imports: true, otherProvider: true, parallelism: 1},
		{name: "count becomes for_each", forEach: true},
		{name: "count loses its first", instanceNames: instanceNames[1:3]},
		{name: "count gains a first", instanceNames: append(instanceNames[3:4:4], instanceNames[:3]...)},
		{name: "count is reversed", instanceNames: []string{instanceNames[2], instanceNames[1], instanceNames[0]}},
		{name: "a new address without refresh", address: "y", noRefresh: true},
		{name: "a saved plan replaces", replace: true, saved: true},
		{name: "a saved plan replaces a taint", taint: true, noRefresh: true, saved: true},
	}
	for _, parallelism := range []int{1, 30} {
		for _, a := range []refactoring{
			{name: "a new address", address: "y"},
			{name: "a new address in a saved plan", address: "y", saved: true},
			{name: "another provider", address: "y", otherProvider: true},
			{name: "count shifts", instanceNames: instanceNames[1:]},
			{name: "for_each shifts in a saved plan", instanceNames: instanceNames[1:], forEach: true, saved: true},
		} {
			a.name, a.parallelism = fmt.Sprint(a.name, " at parallelism ", parallelism), parallelism
			all = append(all, a)
		}
	}
	for bits := range 16 {
		a := refactoring{replace: bits&8 == 0, taint: bits&8 != 0, createFirst: bits&4 != 0, noRefresh: bits&2 != 0, renamed: bits&1 != 0}
		a.name = fmt.Sprintf("taint=%t create_before_destroy=%t refresh=%t renamed=%t", a.taint, a.createFirst, !a.noRefresh, a.renamed)
		all = append(all, a)
	}
	return all
}

// hcl returns the configuration after the refactoring.
func (a refactoring) hcl(s declaration, ids []string) string {
	arguments, name, declared := maps.Clone(s.arguments), "x", s.instances()
	if a.address != "" {
		name = a.address
	}
	if a.instanceNames != nil {
		declared = a.instanceNames
	}
	var more []string
	for attribute, value := range s.renamed {
		if before, ok := arguments[attribute]; a.renamed && ok {
			arguments[attribute] = "count.index == 0 ? " + value + " : " + before
		} else if a.renamed {
			arguments[attribute] = value
		}
	}
	list := `["` + strings.Join(declared, `", "`) + `"]`
	it := list + "[count.index]"
	if a.forEach {
		more, it = append(more, "for_each = { for i, word in "+list+" : i => word }"), "each.value"
	} else {
		more = append(more, fmt.Sprint("count = ", len(declared)))
	}
	vendor, _, _ := strings.Cut(s.typeName, "_")
	if a.otherProvider {
		more = append(more, "provider = "+vendor+".other")
	}
	if a.createFirst {
		more = append(more, "lifecycle { create_before_destroy = true }")
	}
	config := fmt.Sprintf("provider %[1]q {}\nprovider %[1]q { alias = \"other\" }", vendor) + strings.ReplaceAll(resourceHCL(s.typeName, name, arguments, more), "${it}", "${"+it+"}")
	for i, id := range ids {
		if a.imports {
			config += importHCL(fmt.Sprintf("%s.%s[%d]", s.typeName, name, i), id)
		}
	}
	return config
}

// bothSandboxes runs the built providers against the LINE WORKS and SuperOffice sandboxes.
// It needs the binaries, because the checks across provider blocks work between provider processes.
type bothSandboxes struct {
	*run
	crm *crmsandbox.Server
}

func startBothSandboxes(t *testing.T) bothSandboxes {
	// Each command is a new process, which knows nothing of the quota that those before it have used.
	r := start(t, sandbox.Options{RateLimit: 10_000})
	crm, err := crmsandbox.Start(crmsandbox.Options{})
	r.must(err)
	t.Cleanup(crm.Close)
	for name, value := range crm.Environment() {
		r.settings.Store(name, value)
	}
	r.useBinary()
	r.write("terraformrc", strings.Replace(tfbinary.DevOverride(settings.Address, binaryDir), "{\n    ", fmt.Sprintf("{\n    %q = %q\n    ", superoffice.Address, binaryDir), 1))
	r.write("versions.tf", strings.Replace(requiredProviders, "lineworks =", fmt.Sprintf("superoffice = { source = %q }\nlineworks =", superoffice.Address), 1))
	return bothSandboxes{r, crm}
}

// objects returns all that both servers hold, by ID.
func (s bothSandboxes) objects() map[string]string {
	all := map[string]string{}
	for path, keys := range map[string][2]string{
		"/users": {"users", "userId"}, "/orgunits": {"orgUnits", "orgUnitId"}, "/groups": {"groups", "groupId"},
		"/directory/levels": {"levels", "levelId"}, "/directory/positions": {"positions", "positionId"}, "/directory/user-types": {"userTypes", "userTypeId"},
	} {
		for _, o := range s.all(path, keys[0]) {
			all[o.text(keys[1])] = encode(s.run, o)
		}
	}
	for _, o := range decode[[]object](s.run, string(s.get("/directory/users/custom-properties")["customProperties"])) {
		all[o.text("customPropertyId")] = encode(s.run, o)
	}
	for _, account := range s.crm.Accounts() {
		all[fmt.Sprint("associate ", account.ID)] = encode(s.run, account)
	}
	return all
}

// applyRefactoring plans and applies a refactoring, and returns what Terraform printed and whether it succeeded.
func (s bothSandboxes) applyRefactoring(a refactoring, declaration declaration, ids []string) (tftest.Output, bool) {
	s.Helper()
	first := declaration.typeName + ".x[0]"
	s.configure(a.hcl(declaration, ids))
	if a.taint {
		s.terraform(0, "taint", first)
	}
	var both []string
	if a.parallelism > 0 {
		both = append(both, fmt.Sprint("-parallelism=", a.parallelism))
	}
	planning := append(slices.Clone(both), fmt.Sprint("-refresh=", !a.noRefresh))
	if a.replace {
		planning = append(planning, "-replace="+first)
	}
	commands := [][]string{append([]string{"apply", "-auto-approve"}, planning...)}
	if a.saved {
		commands = [][]string{append([]string{"plan", "-out=saved"}, planning...), slices.Concat([]string{"apply"}, both, []string{"saved"})}
	}
	var printed string
	for _, args := range commands {
		command := s.begin(args...)
		code := command.end()
		if printed += command.printed.String(); code != 0 {
			return s.output(printed).Lacks("bug in the provider"), false
		}
	}
	return s.output(printed), true
}

// checkObjects requires that the refactoring fails with advice on how to proceed, and that neither server has changed.
func (s bothSandboxes) checkObjects(a refactoring, declaration declaration, ids []string) {
	before := s.objects()
	out, succeeded := s.applyRefactoring(a, declaration, ids)
	switch {
	case succeeded:
		s.Errorf("it was not refused:\n%s", out.Text)
	case a.replace:
		out.Says("cannot be replaced")
	case !a.taint:
		out.Says("moved {")
	case !a.createFirst || !a.noRefresh && !strings.Contains(out.Flat(), "successor"):
		out.Says("terraform untaint")
	}
	after := s.objects()
	// To the provider, such a plan looks like an unrelated create and destroy. So the replacement is created, and only the delete is refused.
	undetectable := a.noRefresh || a.renamed && strings.Contains(out.Text, "OpenTofu")
	if a.taint && a.createFirst && undetectable && declaration.allowsDuplicate && len(after) > len(before) {
		out.Says("its successor has been created already")
		for id := range after {
			if before[id] == "" {
				delete(after, id)
				s.deleteReplacement(declaration, id)
			}
		}
	}
	equal(s.run, "the servers", after, before)
}

// deleteReplacement deletes the object that a replacement created, so that it does not collide with the next refactoring.
func (s bothSandboxes) deleteReplacement(declaration declaration, id string) {
	if number, inCRM := strings.CutPrefix(id, "associate "); inCRM {
		_, err := s.crm.Console("DELETE", "/User/"+number, "")
		s.must(err)
		return
	}
	s.console("DELETE", fmt.Sprintf(map[string]string{
		"lineworks_user": "/users/%s/forcedelete", "lineworks_org_unit": "/orgunits/%s", "lineworks_group": "/groups/%s", "lineworks_position": "/directory/positions/%s",
	}[declaration.typeName], id), "")
}

// checkLinks requires that the server has the links that the configuration declares, and no others.
func (s bothSandboxes) checkLinks(a refactoring, declaration declaration, ids []string) (changed bool) {
	declared := instanceNames[:3]
	if a.instanceNames != nil {
		declared = a.instanceNames
	}
	out, succeeded := s.applyRefactoring(a, declaration, ids)
	switch {
	case a.imports:
		out.Says("that it also keeps", "removed block")
	case !succeeded && declaration.typeName == "lineworks_org_chart_restriction" && a.taint && a.createFirst && a.renamed:
		// The create finds an existing restriction, and cannot know that the same apply is about to destroy it.
		out.Says("terraform untaint")
	case !succeeded:
		s.Errorf("it failed:\n%s", fromFirstError(out.Text))
	}
	for _, instance := range instanceNames {
		equal(s.run, "the link of "+instance, declaration.linked(s.run, instance), slices.Contains(declared, instance))
	}
	if a.instanceNames == nil && !a.renamed && strings.Contains(strings.Join(s.writes(), "\n"), "DELETE") {
		s.Errorf("a link was gone for a moment: %q", s.writes())
	}
	return a.instanceNames != nil || a.renamed
}

func TestNothingIsLostOrHandedOver(t *testing.T) {
	t.Parallel()
	for _, declaration := range declarations {
		t.Run(strings.TrimSpace(declaration.typeName+" "+declaration.variant), func(t *testing.T) {
			s := startBothSandboxes(t)
			s.addReferencedObjects()
			original := refactoring{}.hcl(declaration, nil)
			s.applyOnly(original)
			state, stored := s.read("terraform.tfstate"), s.state()
			var ids []string
			for i := range 3 {
				ids = append(ids, stored[fmt.Sprintf("%s.x[%d]", declaration.typeName, i)].text("id"))
			}
			for _, a := range refactorings() {
				t.Run(a.name, func(t *testing.T) {
					outer := s.T
					s.T = t
					defer func() { s.T = outer }()
					if declaration.linked == nil {
						s.checkObjects(a, declaration, ids)
					} else if s.checkLinks(a, declaration, ids) {
						s.applyOnly(original)
					}
					s.write("terraform.tfstate", state)
				})
			}
			s.plansEmptyFor(original)
			s.terraform(0, "destroy", "-auto-approve")
			if declaration.linked != nil && slices.ContainsFunc(instanceNames, func(instance string) bool { return declaration.linked(s.run, instance) }) {
				t.Error("a plain destroy has left a link")
			}
		})
	}
}

func TestEveryResourceHasADeclaration(t *testing.T) {
	for _, p := range []fastpath.Provider{provider.New("test"), superoffice.New("test")} {
		schemas, err := fastpath.NewServer(p).GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
		if err != nil {
			t.Fatal(err)
		}
		for name := range schemas.ResourceSchemas {
			if !slices.ContainsFunc(append(declarations, directoryDeclaration), func(s declaration) bool { return s.typeName == name }) {
				t.Errorf("%s is not in declarations, so nothing checks that it survives a new address, a shift or a taint", name)
			}
		}
	}
}
