package superoffice

import (
	"encoding/base64"
	"net/http"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/dev/tfbinary"
	"terraform-provider-lineworks/internal/sandbox/superoffice"
	"terraform-provider-lineworks/internal/superoffice/provider"
	"terraform-provider-lineworks/internal/test/tftest"
)

func TestEachBinaryLinksOnlyItsOwn(t *testing.T) {
	t.Parallel()
	dependenciesOf := func(dir string) tftest.Output {
		return tftest.Output{T: t, Text: string(must(exec.Command("go", "list", "-deps", dir).Output()))}
	}
	dependenciesOf("../../..").AssertContains("internal/rest/transport", "internal/tfkit/mapping").AssertLacks("superoffice", "kin-openapi")
	dependenciesOf(providerDir).AssertContains("internal/rest/transport", "internal/tfkit/mapping", "internal/superoffice/api").
		AssertLacks("internal/lineworks", "internal/engine", "internal/resources", "internal/sandbox", "tftest", "kin-openapi")
}

// The provider runs as a process of its own here, since only that shows its log.
func TestThePasswordIsSentOnlyWhenAskedAndKeptNowhere(t *testing.T) {
	const password = `s3cret-Passw0rd`
	withSandbox(t, superoffice.Options{}, func(w *workspace) {
		if text, err := exec.Command("go", "build", "-o", w.path("bin")+"/", providerDir).CombinedOutput(); err != nil {
			w.Fatalf("%v\n%s", err, text)
		}
		w.serveProviders(noOtherProviders) // This sets up the workspace. The next lines swap the in-process provider for the binary.
		w.writeFile("terraformrc", tfbinary.DevOverride(provider.Address, w.path("bin")))
		w.terraformEnv = slices.DeleteFunc(w.terraformEnv, func(v string) bool { return strings.HasPrefix(v, "TF_REATTACH_PROVIDERS=") })
		w.terraformEnv = append(w.terraformEnv, "TF_VAR_password="+password, "TF_LOG=TRACE", "TF_LOG_PATH="+w.path("log"))
		for name, value := range w.providerEnv {
			w.terraformEnv = append(w.terraformEnv, name+"="+value)
		}
		config := func(version, tooltip string) string {
			return "variable \"password\" {\n ephemeral = true\n}\n" + userHCL("a", "password_wo = var.password", "password_wo_version = "+version, `tooltip = "`+tooltip+`"`)
		}
		const operation = "POST /Agents/User/SetPassword"
		sent := operation + ` {"AssociateId":2,"Password":"` + password + `"}`

		w.server.Inject(superoffice.Fault{Operation: operation, Status: http.StatusBadRequest, Body: `{"Error": true, "ErrorMessage": "weak: ` + password + `"}`})
		w.mustRunTerraform(exitSuccess, config("null", "a"), "plan", "-out=saved").AssertLacks(password)
		plan := tftest.ReadSavedPlan(w.T, w.path("saved"))
		w.mustRunTerraform(exitSuccess, config("null", "a"), "apply", "saved").AssertContains("Warning: Cannot set the password", "weak: ***").AssertLacks(password)
		w.mustApply(config("null", "a"))
		w.assertLastCommandWrites(sent)
		assertEqual(w, "password", w.userOnServer("a").Password, password)

		w.server.Inject(superoffice.Fault{Operation: operation, Status: http.StatusOK, Body: "false"})
		w.mustFailToApply(config("1", "a")).AssertContains("the password was not set")
		w.mustApply(config("1", "a"))
		w.assertLastCommandWrites(sent)
		w.mustApply(config("1", "confidential"))
		w.assertLastCommandWrites(`PATCH /User/2 replace /Tooltip "confidential"`)
		state := readFiles(w.path("terraform.tfstate"))

		w.writeFile("terraform.tfstate", "")
		w.mustApply(config("1", "confidential") + importHCL("a", "2")).AssertContains("only records password_wo_version")
		w.assertLastCommandWrites()
		w.mustApply(config("2", "confidential"))
		w.assertLastCommandWrites(sent)

		log := readFiles(w.path("log"))
		for place, text := range map[string]string{"plan": plan, "state": state, "log": log} { // ADM and w.server.Password are the provider's own sign-in.
			for _, secret := range []string{password, w.server.Password, base64.StdEncoding.EncodeToString([]byte("ADM:" + w.server.Password))} {
				if strings.Contains(text, secret) {
					w.Errorf("the %s holds %q", place, secret)
				}
			}
		}
		// OpenTofu itself logs each value that a refresh has changed, as the one after an import does.
		if strings.Contains(log, "OpenTofu version") {
			log = regexp.MustCompile(`(?m)^ +- \.tooltip: was null, but now .*$`).ReplaceAllString(log, "")
		}
		if !strings.Contains(log, "PATCH /User/{id}") || strings.Contains(log, "confidential") {
			w.Error("the log should name the operation, and not its values")
		}
	})
}
