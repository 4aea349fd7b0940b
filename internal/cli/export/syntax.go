package export

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"terraform-provider-lineworks/internal/engine/settings"
)

// expression is HCL source, with a comment for the end of its line.
type expression struct{ source, comment string }

type argument struct {
	name string
	expression
}

// line ends the expression's line. The comment comes from the tenant's data, so line breaks are removed from it.
func (e expression) line(separator string) string {
	comment := strings.Join(strings.FieldsFunc(e.comment, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }), " ")
	if comment != "" {
		comment = " # " + comment
	}
	return e.source + separator + comment + "\n"
}

// wideSpace is the full-width space, common in Japanese names. It is kept as is, though hclwrite would escape it.
const wideSpace = "\u3000"

// quote returns an HCL string literal, with template sequences escaped.
func quote[T ~string](text T) expression {
	parts := strings.Split(string(text), wideSpace)
	for i, part := range parts {
		literal := hclwrite.TokensForValue(cty.StringVal(part)).Bytes()
		parts[i] = string(literal[1 : len(literal)-1])
	}
	return expression{source: `"` + strings.Join(parts, wideSpace) + `"`}
}

var plainName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

func (a argument) source() string {
	if !plainName.MatchString(a.name) || slices.Contains([]string{"for", "null", "true", "false"}, a.name) {
		return quote(a.name).source + " = " + a.expression.source
	}
	return a.name + " = " + a.expression.source
}

func argumentLines(arguments []argument) string {
	var text strings.Builder
	for _, a := range arguments {
		text.WriteString(expression{source: a.source(), comment: a.comment}.line(""))
	}
	return text.String()
}

func joinIfShort(items []expression) (string, bool) {
	const width = 90
	var sources []string
	for _, item := range items {
		if item.comment != "" {
			return "", false
		}
		sources = append(sources, item.source)
	}
	joined := strings.Join(sources, ", ")
	return joined, len(joined) <= width && !strings.Contains(joined, "\n")
}

func objectOf(arguments []argument) expression {
	var items []expression
	for _, a := range arguments {
		items = append(items, expression{source: a.source(), comment: a.comment})
	}
	if joined, ok := joinIfShort(items); ok {
		return expression{source: "{" + joined + "}"}
	}
	return multilineObjectOf(arguments)
}

func multilineObjectOf(arguments []argument) expression {
	if len(arguments) == 0 {
		return expression{source: "{}"}
	}
	return expression{source: "{\n" + argumentLines(arguments) + "}"}
}

func listOf(items []expression) expression {
	if len(items) == 1 && items[0].comment == "" {
		return expression{source: "[" + items[0].source + "]"}
	}
	if joined, ok := joinIfShort(items); ok {
		return expression{source: "[" + joined + "]"}
	}
	var text strings.Builder
	for _, item := range items {
		text.WriteString(item.line(","))
	}
	return expression{source: "[\n" + text.String() + "]"}
}

// addTerraformFile adds a file of blocks, unless there are none.
func (j *exportJob) addTerraformFile(name string, blocks ...string) {
	for i, block := range blocks {
		if i > 0 {
			j.outputFiles[name] = append(j.outputFiles[name], '\n')
		}
		j.outputFiles[name] = append(j.outputFiles[name], hclwrite.Format([]byte(block+"\n"))...)
	}
}

func mainFileBlocks(domain int32, format Format) []string {
	provider := fmt.Sprintf("domain_id = %d\n", domain)
	// The setting is about lineworks_user, which an export with a lineworks_directory does not use.
	if format != Directory {
		provider += `
			# A member who is taken out of the configuration is suspended, and keeps their chats.
			user_on_destroy = "suspend"
		`
	}
	return []string{
		fmt.Sprintf(`terraform {
			required_version = ">= 1.11"

			required_providers {
				lineworks = { source = %q }
			}
		}`, settings.SourceAddress),
		"# The credentials come from the LINEWORKS_* environment variables.\nprovider \"lineworks\" {\n" + provider + "}",
	}
}
