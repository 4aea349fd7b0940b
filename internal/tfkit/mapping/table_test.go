package mapping_test

import (
	"encoding/json"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

type model struct{ Note, Zone types.String }

type api struct {
	Note jsonfield.Field[jsonfield.Text] `json:"note,omitzero"`
	Zone jsonfield.Field[jsonfield.Text] `json:"zone,omitzero"`
}

type textField = jsonfield.Field[jsonfield.Text]

var (
	table = mapping.Table[model, api]{
		mapping.Bind("note", mapping.CaseInsensitiveText(), func(m *model, a *api) (*types.String, *textField) { return &m.Note, &a.Note }),
		mapping.Bind("zone", mapping.Text().KeepIfOmitted(), func(m *model, a *api) (*types.String, *textField) { return &m.Zone, &a.Zone }),
	}
	null, unknown = types.StringNull(), types.StringUnknown()
	text          = types.StringValue
)

func unmanagedList(values ...attr.Value) mapping.Unmanaged {
	return mapping.NewUnmanaged(types.ListValueMust(types.StringType, values))
}

func TestPlanAndBody(t *testing.T) {
	inState := model{text("a"), text("z")}
	for name, c := range map[string]struct {
		prior, config, plan model
		unmanaged           mapping.Unmanaged
		body                string
	}{
		"unchanged is absent":            {prior: inState, config: inState, plan: inState, body: `{}`},
		"changed is sent":                {prior: inState, config: model{text("b"), text("y")}, plan: model{text("b"), text("y")}, body: `{"note":"b","zone":"y"}`},
		"omitted is null, or left alone": {prior: inState, config: model{null, null}, plan: model{null, text("z")}, body: `{"note":null}`},
		"empty is omitted":               {prior: inState, config: model{text(""), text("")}, plan: model{text(""), text("z")}, body: `{"note":null}`},
		"another case keeps the prior":   {prior: inState, config: model{text("A"), null}, plan: inState, body: `{}`},
		"a null prior cannot be kept":    {prior: model{null, null}, config: model{text(""), text("")}, plan: model{text(""), text("")}, body: `{}`},
		"unmanaged keeps the prior":      {prior: inState, config: model{null, null}, unmanaged: unmanagedList(text("note")), plan: inState, body: `{}`},
		"maybe unmanaged is unknown":     {prior: inState, config: model{null, null}, unmanaged: unmanagedList(unknown), plan: model{unknown, text("z")}, body: `{}`},
	} {
		t.Run(name, func(t *testing.T) {
			plan := table.Plan(c.config, &c.prior, c.unmanaged)
			prior, planned := table.ToAPI(c.prior), table.ToAPI(plan)
			// Body's last argument is the server's object, which matters only for lists.
			body, err := json.Marshal(table.Changed(prior, planned).Body(prior, planned, api{}))
			if plan != c.plan || string(body) != c.body || err != nil {
				t.Errorf("planned %v and sent %s (%v), want %v and %s", plan, body, err, c.plan, c.body)
			}
		})
	}
}

// U+FA10 is an old form of the kanji U+585A, and Unicode normalization makes them equal.
func TestRefresh(t *testing.T) {
	for reply, want := range map[string]model{
		`{}`:                               {text("Aa"), text("\u585a")},
		`{"note": "aa", "zone": "\ufa10"}`: {text("Aa"), text("\u585a")},
		`{"note": "b", "zone": null}`:      {text("b"), null},
		`{"note": ""}`:                     {null, text("\u585a")},
	} {
		var decoded api
		if err := json.Unmarshal([]byte(reply), &decoded); err != nil {
			t.Fatal(err)
		}
		state := model{text("Aa"), text("\u585a")}
		if table.Refresh(&state, decoded); state != want {
			t.Errorf("after %s state is %v, want %v", reply, state, want)
		}
	}
}
