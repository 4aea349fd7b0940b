package attribute

import (
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
	"terraform-provider-lineworks/internal/tfkit/validate"
)

// Translation is an entry of an i18nNames array.
type Translation interface {
	// LanguageCode returns the language, or "" if the entry has no name.
	LanguageCode() jsonfield.Text
}

// HiddenLanguages are languages that a write set and its reply omitted: a tenant returns only the languages that it has enabled.
// They are kept in private state to tell a hidden entry, which is not drift, from a removed one, which is.
type HiddenLanguages []jsonfield.Text

// UpdateHiddenLanguages adds to hidden the languages that a write added, and removes those that the reply shows. sent is
// what the write sent, and before is what the server showed before it. Both are nil for a read.
func UpdateHiddenLanguages[E Translation](hidden HiddenLanguages, sent, before, reply []E) HiddenLanguages {
	hidden = slices.Clone(hidden)
	for _, entry := range sent {
		if !hasLanguage(before, entry.LanguageCode()) && !slices.Contains(hidden, entry.LanguageCode()) {
			hidden = append(hidden, entry.LanguageCode())
		}
	}
	return slices.DeleteFunc(hidden, func(language jsonfield.Text) bool { return hasLanguage(reply, language) })
}

// AddedLanguages returns the entries of sent whose language is in reply and was not in before.
func AddedLanguages[E Translation](sent, before, reply []E) []E {
	return slices.DeleteFunc(slices.Clone(sent), func(e E) bool { return hasLanguage(before, e.LanguageCode()) || !hasLanguage(reply, e.LanguageCode()) })
}

func hasLanguage[E Translation](list []E, language jsonfield.Text) bool {
	return slices.ContainsFunc(list, func(e E) bool { return e.LanguageCode() == language })
}

// Translated describes a map from language to V, which the API represents as an array of E.
type Translated[V attr.Value, E Translation] struct {
	Element attr.Type
	ToAPI   func(language jsonfield.Text, value V) E
	FromAPI func(E) V
	Same    func(a, b E) bool
	// Merge returns the entry to send, from those in state, in the plan and now on the server.
	Merge func(prior, planned, current E) E
	Check func(prior, planned V, at path.Path) diag.Diagnostics
}

// Rules says how the map is converted, compared, merged and validated. Entries in a hidden language keep their value from state.
func (t Translated[V, E]) Rules(hidden HiddenLanguages) mapping.ValueRules[types.Map, jsonfield.List[E]] {
	entries := mapping.Entries[E, jsonfield.Text]{Key: E.LanguageCode, SameEntry: t.Same, MergeEntry: t.Merge}
	return mapping.ValueRules[types.Map, jsonfield.List[E]]{
		Unknown: types.MapUnknown(t.Element),
		ToAPI:   t.mapToAPI,
		FromAPI: t.mapFromAPI,
		Same:    entries.Same,
		Check:   t.checkMap,
		Merge: func(prior, planned, current jsonfield.List[E]) jsonfield.List[E] {
			return entries.Merge(prior, planned, withoutEmpty(current))
		},
		NormalizeReply: func(inState, reply jsonfield.List[E]) jsonfield.List[E] {
			reply = withoutEmpty(reply)
			for _, entry := range inState {
				if slices.Contains(hidden, entry.LanguageCode()) && !hasLanguage(reply, entry.LanguageCode()) {
					reply = append(reply, entry)
				}
			}
			return reply
		},
	}
}

func withoutEmpty[E Translation](list []E) []E {
	return slices.DeleteFunc(slices.Clone(list), func(e E) bool { return e.LanguageCode() == "" })
}

func (t Translated[V, E]) mapToAPI(v types.Map) jsonfield.List[E] {
	values := mapping.Values[V](v)
	var list []E
	for _, language := range slices.Sorted(maps.Keys(values)) {
		list = append(list, t.ToAPI(jsonfield.Text(language), values[language]))
	}
	return withoutEmpty(list)
}

func (t Translated[V, E]) mapFromAPI(list jsonfield.List[E]) types.Map {
	if len(list) == 0 {
		return types.MapNull(t.Element)
	}
	values := map[string]attr.Value{}
	for _, entry := range list {
		values[string(entry.LanguageCode())] = t.FromAPI(entry)
	}
	return types.MapValueMust(t.Element, values)
}

func (t Translated[V, E]) checkMap(prior, planned types.Map, at path.Path) diag.Diagnostics {
	var diags diag.Diagnostics
	before := mapping.Values[V](prior)
	for language, value := range mapping.Values[V](planned) {
		if _, inState := before[language]; !inState {
			diags.Append(validate.Value(language, at.AtMapKey(language), LanguageRule)...)
		}
		diags.Append(t.Check(before[language], value, at.AtMapKey(language))...)
	}
	return diags
}

// I18nNames is Rules for a map from language to name.
func I18nNames(hidden HiddenLanguages, nameChecks ...validate.Rule) mapping.ValueRules[types.Map, jsonfield.List[lineworks.I18nName]] {
	return Translated[types.String, lineworks.I18nName]{
		Element: types.StringType,
		ToAPI: func(language jsonfield.Text, v types.String) lineworks.I18nName {
			return lineworks.I18nName{Language: language, Name: mapping.ToText(v)}
		},
		FromAPI: func(n lineworks.I18nName) types.String { return mapping.FromText(n.Name) },
		Same:    func(a, b lineworks.I18nName) bool { return a.Name.Same(b.Name) },
		Merge: func(prior, planned, current lineworks.I18nName) lineworks.I18nName {
			planned.Name = mapping.MergeText(prior.Name, planned.Name, current.Name)
			return planned
		},
		Check: mapping.Text(nameChecks...).Check,
	}.Rules(hidden)
}
