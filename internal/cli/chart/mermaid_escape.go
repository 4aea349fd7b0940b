package chart

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxLabelRunes is where a label is cut. It is longer than any LINE WORKS name, and far below Mermaid's limit on a chart's size.
const maxLabelRunes = 240

// mermaidKeywords must be escaped too: Mermaid takes "direction TB" anywhere in a line for a command, and Markdown turns "www." into a link.
var mermaidKeywords = regexp.MustCompile(`(?i)direction|www`)

// mermaidSequenceBreaker puts an invisible word joiner into what Mermaid looks for after it has decoded entities:
// maths, a line break, an icon, and its internal encoding of an entity.
var mermaidSequenceBreaker = strings.NewReplacer("$", "$\u2060", `\n`, "\\\u2060n", ":fa-", ":\u2060fa-", "ﬂ°", "ﬂ\u2060°", "¶ß", "¶\u2060ß")

// escapeMermaid makes text inert in a quoted label, for Mermaid's parser and for the Markdown, HTML, maths and icons that it then looks for.
func escapeMermaid(text string) string {
	runes := []rune(mermaidSequenceBreaker.Replace(oneLine(text)))
	if len(runes) > maxLabelRunes {
		runes = append(runes[:maxLabelRunes], '…')
	}
	var b strings.Builder
	for i, r := range runes {
		// These need no escaping after a letter, where they cannot be Markdown syntax such as "1." or "---".
		inWord := i > 0 && unicode.IsLetter(runes[i-1]) && strings.ContainsRune(".-)", r)
		if inWord || r >= utf8.RuneSelf || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" ,(", r) {
			b.WriteRune(r)
		} else {
			// This is Mermaid's form of an HTML entity, which has no &.
			fmt.Fprintf(&b, "#%d;", r)
		}
	}
	return mermaidKeywords.ReplaceAllStringFunc(b.String(), func(word string) string { return fmt.Sprintf("#%d;%s", word[0], word[1:]) })
}
