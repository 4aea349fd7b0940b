package chart

import (
	"strconv"
	"strings"
)

// Language is the language of a chart's own words. The names of teams and members are never translated.
type Language string

const (
	English  Language = "en"
	Japanese Language = "ja"
	Korean   Language = "ko"
)

// phrase is one text in every language. {1} and {2} stand for values, and "(s)" for the ending of an English plural.
type phrase struct{ en, ja, ko string }

func (l Language) translate(p phrase, values ...string) string {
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

func (l Language) translateCount(p phrase, n int) string {
	return l.translate(p.inflected(n), strconv.Itoa(n))
}

func (p phrase) inflected(count int) phrase {
	ending := "s"
	if count == 1 {
		ending = ""
	}
	p.en = strings.ReplaceAll(p.en, "(s)", ending)
	return p
}

func (l Language) joinList(items []string) string { return strings.Join(items, l.translate(textComma)) }
