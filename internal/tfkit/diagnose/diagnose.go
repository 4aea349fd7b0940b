// Package diagnose builds the diagnostics that the LINE WORKS and SuperOffice providers have in common.
package diagnose

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// AsWarnings turns the errors of the steps after a create into warnings. An error would taint the object, and the next apply would delete it.
func AsWarnings(object string, diags diag.Diagnostics) diag.Diagnostics {
	var warnings diag.Diagnostics
	for _, d := range diags {
		if d.Severity() != diag.SeverityError {
			warnings.Append(d)
			continue
		}
		var warning diag.Diagnostic = diag.NewWarningDiagnostic(d.Summary(),
			fmt.Sprintf("%s\n\nState holds %s all the same. The next plan shows this step again.", d.Detail(), object))
		if located, ok := d.(diag.DiagnosticWithPath); ok {
			warning = diag.WithPath(located.Path(), warning)
		}
		warnings.Append(warning)
	}
	return warnings
}

var notInIdentifier = regexp.MustCompile(`[^a-z0-9]+`)

// ImportBlock returns the block that adopts an object. A provider is not told
// a resource's address, so the name in it is made from label.
func ImportBlock(typeName, label string, id jsonfield.Text) string {
	name := strings.Trim(notInIdentifier.ReplaceAllString(strings.ToLower(label), "_"), "_")
	// A Terraform name cannot start with a digit.
	if name == "" || name[0] <= '9' {
		name = "this"
	}
	return fmt.Sprintf("  import {\n    to = %s.%s # this resource's address\n    id = %q\n  }", typeName, name, id)
}

// minMaskedLength exists because masking a short value such as "4" would garble a status code.
const minMaskedLength = 4

// MaskPersonalData masks birthdays, phone numbers and private addresses that the server quotes back.
func MaskPersonalData(err error, values ...jsonfield.Text) error {
	text := err.Error()
	for _, value := range values {
		if len(value) >= minMaskedLength {
			text = strings.NewReplacer(string(value), "***", string(value.Lower()), "***").Replace(text)
		}
	}
	return maskedError{err, text}
}

type maskedError struct {
	error
	text string
}

func (e maskedError) Error() string { return e.text }
func (e maskedError) Unwrap() error { return e.error }
