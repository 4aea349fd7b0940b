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
	links := func(dir string) tftest.Output {
		return tftest.Output{T: t, Text: string(must(exec.Command("go", "list", "-deps", dir).Output()))}
	}
	links("../../..").Says("internal/rest/transport", "internal/tfkit/mapping").Lacks("superoffice", "kin-openapi")
	links(providerDir).Says("internal/rest/transport", "internal/tfkit/mapping", "internal/superoffice/api").
		Lacks("internal/lineworks", "internal/engine", "internal/resources", "internal/sandbox", "tftest", "kin-openapi")
}

// The provider runs as a process of its own here, since only that shows its log.
func TestThePasswordIsSentOnlyWhenAskedAndKeptNowhere(t *testing.T) {
	const password = `s3cret-Passw0rd`
	with(t, superoffice.Options{}, func(r *run) {
		if text, err := exec.Command("go", "build", "-o", r.path("bin")+"/", providerDir).CombinedOutput(); err != nil {
			r.Fatalf("%v\n%s", err, text)
		}
		r.prepare(nil)
		r.write("terraformrc", tfbinary.DevOverride(provider.Address, r.path("bin")))
		r.env = slices.DeleteFunc(r.env, func(v string) bool { return strings.HasPrefix(v, "TF_REATTACH_PROVIDERS=") })
		r.env = append(r.env, "TF_VAR_password="+password, "TF_LOG=TRACE", "TF_LOG_PATH="+r.path("log"))
		for name, value := range r.settings {
			r.env = append(r.env, name+"="+value)
		}
		config := func(version, tooltip string) string {
			return "variable \"password\" {\n ephemeral = true\n}\n" + userHCL("a", "password_wo = var.password", "password_wo_version = "+version, `tooltip = "`+tooltip+`"`)
		}
		const operation = "POST /Agents/User/SetPassword"
		sent := operation + ` {"AssociateId":2,"Password":"` + password + `"}`

		r.server.Inject(superoffice.Fault{Operation: operation, Status: http.StatusBadRequest, Body: `{"Error": true, "ErrorMessage": "weak: ` + password + `"}`})
		r.terraform(0, config("null", "a"), "plan", "-out=saved").Lacks(password)
		plan := tftest.Unzipped(r.T, r.path("saved"))
		r.terraform(0, config("null", "a"), "apply", "saved").Says("Warning: Cannot set the password", "weak: ***").Lacks(password)
		r.apply(config("null", "a"))
		r.wrote(sent)
		equal(r, "password", r.account("a").Password, password)

		r.server.Inject(superoffice.Fault{Operation: operation, Status: http.StatusOK, Body: "false"})
		r.applyFails(config("1", "a")).Says("the password was not set")
		r.apply(config("1", "a"))
		r.wrote(sent)
		r.apply(config("1", "confidential"))
		r.wrote(`PATCH /User/2 replace /Tooltip "confidential"`)
		state := content(r.path("terraform.tfstate"))

		r.write("terraform.tfstate", "")
		r.apply(config("1", "confidential") + importHCL("a", "2")).Says("only records password_wo_version")
		r.wrote()
		r.apply(config("2", "confidential"))
		r.wrote(sent)

		log := content(r.path("log"))
		for place, text := range map[string]string{"plan": plan, "state": state, "log": log} {
			for _, secret := range []string{password, r.server.Password, base64.StdEncoding.EncodeToString([]byte("ADM:" + r.server.Password))} {
				if strings.Contains(text, secret) {
					r.Errorf("the %s holds %q", place, secret)
				}
			}
		}
		// OpenTofu itself logs each value that a refresh has changed, as the one after an import does.
		if strings.Contains(log, "OpenTofu version") {
			log = regexp.MustCompile(`(?m)^ +- \.tooltip: was null, but now .*$`).ReplaceAllString(log, "")
		}
		if !strings.Contains(log, "PATCH /User/{id}") || strings.Contains(log, "confidential") {
			r.Error("the log should name the operation, and not its values")
		}
	})
}
