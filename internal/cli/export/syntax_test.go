package export

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"
	"pgregory.net/rapid"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

func TestTextStaysTextAsKeyValueAndRemark(t *testing.T) {
	pieces := []string{"$", "%", "{", "}", "${", "%{", "~", `"`, `\`, "u3000", "\u3000", "\n", "\r", "\t", "\x00", "\u2028", "\u202e", "\ufa10", "\u3099", "か", "😀", "for", "#", "/*", " "}
	text := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 8), func(parts []string) string { return strings.Join(parts, "") })
	for seed := range 3000 {
		s := text.Example(seed)
		source := hclwrite.Format([]byte(objectOf([]argument{{s, expression{source: quote(s).source, comment: s}}}).source))
		parsed, diags := hclsyntax.ParseExpression(source, "", hcl.InitialPos)
		if diags.HasErrors() {
			t.Fatalf("%q as %s: %v", s, source, diags)
		}
		if got, diags := parsed.Value(nil); diags.HasErrors() || !got.RawEquals(cty.ObjectVal(map[string]cty.Value{s: cty.StringVal(s)})) {
			t.Fatalf("%q as %s reads as %#v: %v", s, source, got, diags)
		}
	}
}

func TestResourceNamesAreASCIIAndUnique(t *testing.T) {
	names := uniqueNames{}
	var got []string
	for _, candidates := range [][]jsonfield.Text{{"", "R&D Café"}, {"r-d-cafe"}, {"ＩＴ"}, {"第1課", "Sales"}, {"007"}, {"総務"}, {"Team 6"}} {
		got = append(got, names.reserveIdentifier("team", candidates...))
	}
	if diff := cmp.Diff([]string{"r_d_cafe", "r_d_cafe_2", "it", "sales", "team_007", "team_6", "team_6_2"}, got); diff != "" {
		t.Error(diff)
	}
}

// Each object is an ID and what could be its key in the exported file, best first.
func TestAKeyNamesOneRowOnly(t *testing.T) {
	got := assignKeys("team", []keyCandidates{
		{"own key", []jsonfield.Text{"007", "営業"}}, {"twin", []jsonfield.Text{"", "営業"}}, {"in the way", []jsonfield.Text{"営業_1"}},
		{"separator", []jsonfield.Text{"a;b"}}, {"upper", []jsonfield.Text{"IT", "情報"}}, {"lower", []jsonfield.Text{"it", "it"}},
	})
	if diff := cmp.Diff(keysByID{"own key": "007", "twin": "営業_2", "in the way": "営業_1", "separator": "team_1", "upper": "情報", "lower": "it_1"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestIncludeTakesOtherSpellings(t *testing.T) {
	for list, want := range map[string]Include{
		"groups,birthdays,private-addresses": {Groups: true, Birthdays: true, PrivateAddresses: true},
		"Group, birthday,":                   {Groups: true, Birthdays: true},
		"private_address":                    {PrivateAddresses: true},
		"private_email,restrictions":         {PrivateAddresses: true, Restrictions: true},
		"private-emails":                     {PrivateAddresses: true},
		"all":                                {Groups: true, Birthdays: true, PrivateAddresses: true, Restrictions: true},
	} {
		var got Include
		for name := range strings.SplitAfterSeq(list, ",") {
			if err := got.Set(name); err != nil {
				t.Error(err)
			}
		}
		if got != want {
			t.Errorf("%q gives %+v", list, got)
		}
	}
}
