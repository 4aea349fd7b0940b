package chart

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/roster"
)

func visitSyntax(t *testing.T, fileGlob string, visit func(ast.Node)) {
	t.Helper()
	paths, _ := filepath.Glob(fileGlob) // The patterns are valid.
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			visit(node)
		}
	}
}

func stringLiterals(expressions []ast.Expr) []string {
	var texts []string
	for _, e := range expressions {
		if literal, ok := e.(*ast.BasicLit); ok && literal.Kind == token.STRING {
			text, _ := strconv.Unquote(literal.Value)
			texts = append(texts, text)
		}
	}
	return texts
}

func isNamed(e ast.Expr, name string) bool {
	identifier, ok := e.(*ast.Ident)
	return ok && identifier.Name == name
}

// reconcileConstants reads the source, so that a constant which is added later is tested too.
func reconcileConstants(t *testing.T, typeName string) []string {
	t.Helper()
	var values []string
	visitSyntax(t, "../../reconcile/*.go", func(node ast.Node) {
		if spec, ok := node.(*ast.ValueSpec); ok && isNamed(spec.Type, typeName) {
			values = append(values, stringLiterals(spec.Values)...)
		}
	})
	if len(values) == 0 {
		t.Fatalf("found no constant of type reconcile.%s", typeName)
	}
	return values
}

var (
	japaneseText = regexp.MustCompile(`[\p{Han}\p{Hiragana}\p{Katakana}]`)
	koreanText   = regexp.MustCompile(`\p{Hangul}`)
	englishText  = regexp.MustCompile(`^[a-z][a-z ,'()]*$`)
	placeholder  = regexp.MustCompile(`\{\d\}`)
)

func assertTranslated(t *testing.T, what string, p phrase) {
	t.Helper()
	if !englishText.MatchString(p.en) || !japaneseText.MatchString(p.ja) || !koreanText.MatchString(p.ko) {
		t.Errorf("%s lacks words in some language: %q", what, p)
	}
}

func TestEveryKindSubjectAndFieldHasWords(t *testing.T) {
	for _, subject := range reconcileConstants(t, "Subject") {
		assertTranslated(t, "subject "+subject, subjectWords[reconcile.Subject(subject)])
		for _, kind := range reconcileConstants(t, "Kind") {
			words, _ := wordsForKind(reconcile.Subject(subject), reconcile.Kind(kind))
			assertTranslated(t, "kind "+kind, words.name)
		}
	}
	for _, field := range roster.Fields {
		assertTranslated(t, "field "+field, fieldPhrase(field))
	}
}

func TestTranslationsHaveTheSameValues(t *testing.T) {
	checked := 0
	visitSyntax(t, "words*.go", func(node ast.Node) {
		literal, ok := node.(*ast.CompositeLit)
		if !ok || !isNamed(literal.Type, "phrase") {
			return
		}
		values := func(text string) []string { return slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))) }
		texts := stringLiterals(literal.Elts)
		for _, text := range texts {
			if checked++; text == "" || !slices.Equal(values(text), values(texts[0])) {
				t.Errorf("%q is no translation of %q", text, texts[0])
			}
		}
	})
	if checked == 0 {
		t.Error("found no phrase")
	}
}

func TestEveryKindIsARow(t *testing.T) {
	r := reorganisationReview()
	r.Changes = nil
	for _, kind := range append(reconcileConstants(t, "Kind"), "from_a_newer_provider") {
		r.Changes = append(r.Changes, reconcile.Change{Subject: reconcile.SubjectMember, Key: "E1", Name: "青木 葵", Kind: reconcile.Kind(kind)})
	}
	for _, l := range []Language{English, Japanese, Korean} {
		listed := mustChartOfChanges(t, l, directoryChangeJSON(t, "company", "update", r)).changeTable(defaultMemberFilter)
		names := map[string]bool{}
		for _, row := range listed.Rows {
			names[row.Kind] = true
		}
		if want := len(r.Changes); len(names) != want || len(listed.Counts) != want || !names["from_a_newer_provider"] {
			t.Errorf("%s: want %d kinds, each under a name of its own, got %v", l, want, listed.Counts)
		}
	}
}

func TestMermaidAndMarkdownHaveNoEnglishLeft(t *testing.T) {
	// "about" is the Mermaid ID of the box that has the chart's title and summary.
	syntax := regexp.MustCompile(`(?m)^  class.*|</?[bi]>|<br/>|about|flowchart LR|mermaid|example\.com`)
	for _, l := range []Language{Japanese, Korean} {
		text := mustChartOfChanges(t, l, directoryChangeJSON(t, "company", "update", reorganisationReview())).Markdown(ManagersAndChanged)
		words := regexp.MustCompile(`[a-z]{2,}`).FindAllString(syntax.ReplaceAllString(strings.Replace(text, "| all |", "", 1), ""), -1)
		if len(words) > 0 {
			t.Errorf("%s: %q in:\n%s", l, words, text)
		}
	}
}
