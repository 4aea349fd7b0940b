package chart

import (
	"strconv"
	"strings"
)

// Language is that of a chart's own words. Names are never translated.
type Language string

// The values of Language.
const (
	English  Language = "en"
	Japanese Language = "ja"
	Korean   Language = "ko"
)

// phrase is one text in every language. {1} and {2} stand for values, and "(s)" for the ending of an English plural.
type phrase struct{ en, ja, ko string }

// say returns a phrase in this language, with the values filled in.
func (l Language) say(p phrase, values ...string) string {
	text := p.en
	switch l {
	case Japanese:
		text = p.ja
	case Korean:
		text = p.ko
	default:
	}
	if len(values) == 0 {
		return text
	}
	var pairs []string
	for i, value := range values {
		pairs = append(pairs, "{"+strconv.Itoa(i+1)+"}", value)
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

// count is like say, for a phrase whose one value is a number of things.
func (l Language) count(p phrase, n int) string {
	return l.say(p.inflected(n), strconv.Itoa(n))
}

// inflected returns the phrase in the form for n things.
func (p phrase) inflected(n int) phrase {
	ending := "s"
	if n == 1 {
		ending = ""
	}
	p.en = strings.ReplaceAll(p.en, "(s)", ending)
	return p
}

func (l Language) list(items []string) string { return strings.Join(items, l.say(textComma)) }
