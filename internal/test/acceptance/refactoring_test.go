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
	superofficesandbox "terraform-provider-lineworks/internal/sandbox/superoffice"
	superoffice "terraform-provider-lineworks/internal/superoffice/provider"
	"terraform-provider-lineworks/internal/test/tftest"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

// refactoring is a change that makes Terraform destroy and create objects that the user means to keep.
// It starts from a resource "x" whose count covers the first three of the four names in the package's instanceNames.
type refactoring struct {
	name string
	// newName, if set, replaces the name "x". instanceNames, if set, are the instances that it then declares.
	newName       string
	instanceNames []string
	usesForEach   bool
	// usesOtherProvider moves the resource to another provider block, and addsImports adds import blocks for it.
	usesOtherProvider, addsImports bool

	usesReplaceFlag, taint, createBeforeDestroy, noRefresh, renamesObject bool
	usesSavedPlan                                                         bool
	parallelism                                                           int
}

func refactorings() []refactoring {
	all := []refactoring{
		{name: "imported at a new address", newName: "y", addsImports: true},
		{name: "imported under another provider", newName: "y", addsImports: true, usesOtherProvider: true, parallelism: 1},
		{name: "count becomes for_each", usesForEach: true},
		{name: "count loses its first", instanceNames: instanceNames[1:3]},
		{name: "count gains a first", instanceNames: append(instanceNames[3:4:4], instanceNames[:3]...)},
		{name: "count is reversed", instanceNames: []string{instanceNames[2], instanceNames[1], instanceNames[0]}},
		{name: "a new address without refresh", newName: "y", noRefresh: true},
		{name: "a saved plan replaces", usesReplaceFlag: true, usesSavedPlan: true},
		{name: "a saved plan replaces a taint", taint: true, noRefresh: true, usesSavedPlan: true},
	}
	for _, parallelism := range []int{1, 30} {
		for _, change := range []refactoring{
			{name: "a new address", newName: "y"},
			{name: "a new address in a saved plan", newName: "y", usesSavedPlan: true},
			{name: "another provider", newName: "y", usesOtherProvider: true},
			{name: "count shifts", instanceNames: instanceNames[1:]},
			{name: "for_each shifts in a saved plan", instanceNames: instanceNames[1:], usesForEach: true, usesSavedPlan: true},
		} {
			change.name, change.parallelism = fmt.Sprint(change.name, " at parallelism ", parallelism), parallelism
			all = append(all, change)
		}
	}
	// Each of the four bits switches one option, so that every combination is covered.
	for bits := range 16 {
		change := refactoring{usesReplaceFlag: bits&8 == 0, taint: bits&8 != 0, createBeforeDestroy: bits&4 != 0, noRefresh: bits&2 != 0, renamesObject: bits&1 != 0}
		change.name = fmt.Sprintf("taint=%t create_before_destroy=%t refresh=%t renamed=%t",
			change.taint, change.createBeforeDestroy, !change.noRefresh, change.renamesObject)
		all = append(all, change)
	}
	return all
}

func originalHCL(d resourceDeclaration) string {
	var noImportIDs []string
	return refactoring{}.hcl(d, noImportIDs)
}

// hcl returns the configuration after the refactoring. ids are the instances' IDs, for import blocks. ${it} in d's arguments stands for an instance's name.
func (change refactoring) hcl(d resourceDeclaration, ids []string) string {
	arguments, name, declared := maps.Clone(d.arguments), "x", d.initialInstances()
	if change.newName != "" {
		name = change.newName
	}
	if change.instanceNames != nil {
		declared = change.instanceNames
	}
	var more []string
	for attribute, value := range d.renamedArguments {
		if before, ok := arguments[attribute]; change.renamesObject && ok {
			arguments[attribute] = "count.index == 0 ? " + value + " : " + before
		} else if change.renamesObject {
			arguments[attribute] = value
		}
	}
	list := `["` + strings.Join(declared, `", "`) + `"]`
	instanceExpr := list + "[count.index]"
	if change.usesForEach {
		more, instanceExpr = append(more, "for_each = { for i, word in "+list+" : i => word }"), "each.value"
	} else {
		more = append(more, fmt.Sprint("count = ", len(declared)))
	}
	vendor, _, _ := strings.Cut(d.typeName, "_")
	if change.usesOtherProvider {
		more = append(more, "provider = "+vendor+".other")
	}
	if change.createBeforeDestroy {
		more = append(more, "lifecycle { create_before_destroy = true }")
	}
	config := fmt.Sprintf("provider %[1]q {}\nprovider %[1]q { alias = \"other\" }", vendor) +
		strings.ReplaceAll(resourceHCL(d.typeName, name, arguments, more), "${it}", "${"+instanceExpr+"}")
	for i, id := range ids {
		if change.addsImports {
			config += importHCL(fmt.Sprintf("%s.%s[%d]", d.typeName, name, i), id)
		}
	}
	return config
}

// lineworksAndSuperOffice runs the built providers against the LINE WORKS and SuperOffice sandboxes.
// It needs the binaries, because the checks across provider blocks work between provider processes.
type lineworksAndSuperOffice struct {
	*testRun
	superOffice *superofficesandbox.Server
}

func startLineworksAndSuperOffice(t *testing.T) lineworksAndSuperOffice {
	// Each command is a new process, which knows nothing of the quota that those before it have used.
	r := startTestRun(t, sandbox.Options{RateLimit: 10_000})
	superOfficeSandbox, err := superofficesandbox.Start(superofficesandbox.Options{})
	r.must(err)
	t.Cleanup(superOfficeSandbox.Close)
	for name, value := range superOfficeSandbox.Environment() {
		r.providerEnv.Store(name, value)
	}
	r.useProviderBinary()
	r.writeFile("terraformrc", strings.Replace(tfbinary.DevOverride(settings.SourceAddress, binaryDir), "{\n    ",
		fmt.Sprintf("{\n    %q = %q\n    ", superoffice.Address, binaryDir), 1))
	r.writeFile("versions.tf", strings.Replace(requiredProvidersHCL, "lineworks =", fmt.Sprintf("superoffice = { source = %q }\nlineworks =", superoffice.Address), 1))
	return lineworksAndSuperOffice{testRun: r, superOffice: superOfficeSandbox}
}

// objectsOnServers returns every object of both sandboxes as JSON, by ID. A SuperOffice user's ID has the prefix "associate ".
func (s lineworksAndSuperOffice) objectsOnServers() map[string]string {
	all := map[string]string{}
	for path, keys := range map[string][2]string{
		"/users": {"users", "userId"}, "/orgunits": {"orgUnits", "orgUnitId"}, "/groups": {"groups", "groupId"},
		"/directory/levels": {"levels", "levelId"}, "/directory/positions": {"positions", "positionId"}, "/directory/user-types": {"userTypes", "userTypeId"},
	} {
		for _, o := range s.listFromServer(path, keys[0]) {
			all[o.stringField(keys[1])] = encodeJSON(s.testRun, o)
		}
	}
	for _, o := range decodeJSON[[]jsonObject](s.testRun, string(s.getFromServer("/directory/users/custom-properties")["customProperties"])) {
		all[o.stringField("customPropertyId")] = encodeJSON(s.testRun, o)
	}
	for _, account := range s.superOffice.Accounts() {
		all[fmt.Sprint("associate ", account.ID)] = encodeJSON(s.testRun, account)
	}
	return all
}

// applyRefactoring plans and applies a refactoring, and returns what Terraform printed and whether it succeeded.
func (s lineworksAndSuperOffice) applyRefactoring(change refactoring, declaration resourceDeclaration, ids []string) (tftest.Output, bool) {
	s.Helper()
	first := declaration.typeName + ".x[0]"
	s.writeConfig(change.hcl(declaration, ids))
	if change.taint {
		s.terraform(exitSuccess, "taint", first)
	}
	var commonFlags []string
	if change.parallelism > 0 {
		commonFlags = append(commonFlags, fmt.Sprint("-parallelism=", change.parallelism))
	}
	planFlags := append(slices.Clone(commonFlags), fmt.Sprint("-refresh=", !change.noRefresh))
	if change.usesReplaceFlag {
		planFlags = append(planFlags, "-replace="+first)
	}
	commands := [][]string{append([]string{"apply", "-auto-approve"}, planFlags...)}
	if change.usesSavedPlan {
		commands = [][]string{append([]string{"plan", "-out=saved"}, planFlags...), slices.Concat([]string{"apply"}, commonFlags, []string{"saved"})}
	}
	var printed string
	for _, args := range commands {
		command := s.startTerraform(args...)
		code := command.waitForExitCode()
		if printed += command.output.String(); code != exitSuccess {
			return s.assertableText(printed).AssertLacks("bug in the provider"), false
		}
	}
	return s.assertableText(printed), true
}

// assertRefusedWithoutChange requires that the refactoring fails with advice on how to proceed, and that neither server has changed.
func (s lineworksAndSuperOffice) assertRefusedWithoutChange(change refactoring, declaration resourceDeclaration, ids []string) {
	before := s.objectsOnServers()
	out, succeeded := s.applyRefactoring(change, declaration, ids)
	switch {
	case succeeded:
		s.Errorf("it was not refused:\n%s", out.Text)
	case change.usesReplaceFlag:
		out.AssertContains("cannot be replaced")
	case !change.taint:
		out.AssertContains("moved {")
	case !change.createBeforeDestroy || !change.noRefresh && !strings.Contains(out.WithoutLineWraps(), "successor"):
		out.AssertContains("terraform untaint")
	}
	after := s.objectsOnServers()
	// Without a refresh, or after a rename under OpenTofu, the replacement of a tainted object looks to the provider like an unrelated create and destroy.
	// So the replacement is created, and only the delete is refused.
	undetectable := change.noRefresh || change.renamesObject && strings.Contains(out.Text, "OpenTofu")
	if change.taint && change.createBeforeDestroy && undetectable && declaration.allowsRenamedCopy && len(after) > len(before) {
		out.AssertContains("its successor has been created already")
		for id := range after {
			if before[id] == "" {
				delete(after, id)
				s.deleteReplacement(declaration, id)
			}
		}
	}
	assertEqual(s.testRun, "the servers", after, before)
}

// deleteReplacement deletes the object that a replacement created, so that it does not collide with the next refactoring.
func (s lineworksAndSuperOffice) deleteReplacement(declaration resourceDeclaration, id string) {
	if number, inSuperOffice := strings.CutPrefix(id, "associate "); inSuperOffice {
		_, err := s.superOffice.CallAsAdmin("DELETE", "/User/"+number, noBody)
		s.must(err)
		return
	}
	s.callAsAdmin("DELETE", fmt.Sprintf(map[string]string{
		"lineworks_user": "/users/%s/forcedelete", "lineworks_org_unit": "/orgunits/%s", "lineworks_group": "/groups/%s", "lineworks_position": "/directory/positions/%s",
	}[declaration.typeName], id), noBody)
}

// assertLinksMatchConfig requires that the server has the links that the configuration declares, and no others.
// A link, such as a membership, only ties two objects together. The result says whether the links have changed, so that the caller must restore them.
func (s lineworksAndSuperOffice) assertLinksMatchConfig(change refactoring, declaration resourceDeclaration, ids []string) (changed bool) {
	declared := instanceNames[:3]
	if change.instanceNames != nil {
		declared = change.instanceNames
	}
	out, succeeded := s.applyRefactoring(change, declaration, ids)
	switch {
	case change.addsImports:
		out.AssertContains("that it also keeps", "removed block")
	case !succeeded && declaration.typeName == "lineworks_org_chart_restriction" && change.taint && change.createBeforeDestroy && change.renamesObject:
		// The create finds an existing restriction, and cannot know that the same apply is about to destroy it.
		out.AssertContains("terraform untaint")
	case !succeeded:
		s.Errorf("it failed:\n%s", textFromFirstError(out.Text))
	}
	for _, instance := range instanceNames {
		assertEqual(s.testRun, "the link of "+instance, declaration.linkExists(s.testRun, instance), slices.Contains(declared, instance))
	}
	if change.instanceNames == nil && !change.renamesObject && strings.Contains(strings.Join(s.writeRequests(), "\n"), "DELETE") {
		s.Errorf("a link was gone for a moment: %q", s.writeRequests())
	}
	return change.instanceNames != nil || change.renamesObject
}

func TestNothingIsLostOrHandedOver(t *testing.T) {
	t.Parallel()
	for _, declaration := range declarations {
		t.Run(strings.TrimSpace(declaration.typeName+" "+declaration.variant), func(t *testing.T) {
			s := startLineworksAndSuperOffice(t)
			s.addReferencedObjects()
			original := originalHCL(declaration)
			s.mustApply(original)
			state, stored := s.readFile("terraform.tfstate"), s.resourcesInState()
			var ids []string
			for i := range 3 {
				ids = append(ids, stored[fmt.Sprintf("%s.x[%d]", declaration.typeName, i)].stringField("id"))
			}
			for _, change := range refactorings() {
				t.Run(change.name, func(t *testing.T) {
					outer := s.T
					s.T = t
					defer func() { s.T = outer }()
					if declaration.linkExists == nil {
						s.assertRefusedWithoutChange(change, declaration, ids)
					} else if s.assertLinksMatchConfig(change, declaration, ids) {
						s.mustApply(original)
					}
					s.writeFile("terraform.tfstate", state)
				})
			}
			s.assertEmptyPlanFor(original)
			s.terraform(exitSuccess, "destroy", "-auto-approve")
			if declaration.linkExists != nil && slices.ContainsFunc(instanceNames, func(instance string) bool { return declaration.linkExists(s.testRun, instance) }) {
				t.Error("a plain destroy has left a link")
			}
		})
	}
}

func TestEveryResourceHasADeclaration(t *testing.T) {
	// fastpath serves a provider over the plugin protocol, wrapping the framework's own server.
	for _, p := range []fastpath.Provider{provider.New("test"), superoffice.New("test")} {
		schemas, err := fastpath.NewServer(p).GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
		if err != nil {
			t.Fatal(err)
		}
		for name := range schemas.ResourceSchemas {
			if !slices.ContainsFunc(append(declarations, directoryDeclaration), func(s resourceDeclaration) bool { return s.typeName == name }) {
				t.Errorf("%s is not in declarations, so nothing checks that it survives a new address, a shift or a taint", name)
			}
		}
	}
}
