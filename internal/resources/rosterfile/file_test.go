package rosterfile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-lineworks/internal/provider"
	"terraform-provider-lineworks/internal/tfkit/fastpath"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// newReadRequest writes content to a file, and returns a request that reads it with the data source typeName, and the type of the state.
func newReadRequest(t testing.TB, typeName, content string) (*tfprotov6.ReadDataSourceRequest, tftypes.Type) {
	file := filepath.Join(t.TempDir(), "list.csv")
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	server := fastpath.NewServer(provider.New("test"))
	stateType := must(server.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})).DataSourceSchemas[typeName].ValueType().(tftypes.Object)
	attributes := map[string]tftypes.Value{}
	for attribute, attributeType := range stateType.AttributeTypes {
		attributes[attribute] = tftypes.NewValue(attributeType, nil)
	}
	attributes["path"] = tftypes.NewValue(tftypes.String, file)
	config := must(tfprotov6.NewDynamicValue(stateType, tftypes.NewValue(stateType, attributes)))
	return &tfprotov6.ReadDataSourceRequest{TypeName: typeName, Config: &config}, stateType
}

// newDataSourceReader returns a function that reads content with the data source typeName, on a provider that was never configured.
func newDataSourceReader(t testing.TB, typeName, content string) (func() *tfprotov6.ReadDataSourceResponse, tftypes.Type) {
	req, stateType := newReadRequest(t, typeName, content)
	server := fastpath.NewServer(provider.New("test"))
	return func() *tfprotov6.ReadDataSourceResponse {
		return must(server.ReadDataSource(t.Context(), req))
	}, stateType
}

// flattenState spells each null and each primitive value of a state as "path=value".
func flattenState(t *testing.T, typeName, content string) map[string]bool {
	read, stateType := newDataSourceReader(t, typeName, content)
	resp := read()
	if len(resp.Diagnostics) > 0 {
		t.Fatal(resp.Diagnostics[0])
	}
	stripTypeSyntax := strings.NewReplacer("AttributeName", "", "ElementKeyString", "", "ElementKeyInt", "", "tftypes.String", "", "tftypes.Bool", "", "tftypes.Number", "",
		"(", "", ")", "", `"`, "", "<", "", ">", "")
	all := map[string]bool{}
	// Walk returns only an error, so must gets a dummy value.
	must(0, tftypes.Walk(must(resp.State.Unmarshal(stateType)), func(at *tftypes.AttributePath, v tftypes.Value) (bool, error) {
		if v.IsNull() {
			all[stripTypeSyntax.Replace(at.String())+"=null"] = true
		} else {
			all[stripTypeSyntax.Replace(at.String()+"="+v.String())] = true
		}
		return true, nil
	}))
	return all
}

func TestFilesBecomeState(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{
			"lineworks_user_file", "key,email,org_units,position,alias_emails,SNS,SNS_ID,status,custom_properties.desk\n1,a@x.jp,s;t,;部長,b@x.jp,LINE,a,,\n2,c@x.jp,,,,,,left,7\n",
			"users.1.email=a@x.jp users.1.last_name=null users.1.org_units.0.position=null users.1.org_units.1.position=部長 users.1.org_units.1.is_manager=null " +
				"users.1.alias_emails.0=b@x.jp users.1.messenger.protocol=LINE users.1.messenger.custom_protocol=null users.1.custom_properties.desk=null " +
				"former_users.2.org_units=null former_users.2.alias_emails=null former_users.2.messenger=null former_users.2.custom_properties.desk=7 fields.2=position",
		},
		{
			"lineworks_user_file", "key,email,org_units,is_manager\n1,a@x.jp,s;t,true\n",
			"users.1.org_units.0.is_manager=true users.1.org_units.1.is_manager=false users.1.custom_properties=null",
		},
		{
			"lineworks_org_unit_file", "key,name,parent,display_order\na,A,,\nb,B,A,2\n",
			"org_units.a.parent=null org_units.a.display_order=null org_units.b.name=B org_units.b.parent=a org_units.b.display_order=2",
		},
	} {
		got := flattenState(t, c.name, c.content)
		for leaf := range strings.FieldsSeq(c.want) {
			if !got[leaf] {
				t.Errorf("%s of %q lacks %s", c.name, c.content, leaf)
			}
		}
	}
}

// The fastpath server answers a data source read directly, bypassing terraform-plugin-framework for speed.
func TestTheDirectAnswerIsTheFrameworks(t *testing.T) {
	for _, content := range []string{"key,email,部署,x\n1,a@x.jp,s,\n", "key,email\n1,a\n"} {
		req, stateType := newReadRequest(t, "lineworks_user_file", content)
		viaFastPath := must(fastpath.NewServer(provider.New("test")).ReadDataSource(t.Context(), req))
		viaFramework := must(providerserver.NewProtocol6(provider.New("test"))().ReadDataSource(t.Context(), req))
		if diff := cmp.Diff(viaFramework.Diagnostics, viaFastPath.Diagnostics); diff != "" {
			t.Error(diff)
		}
		if !must(viaFastPath.State.Unmarshal(stateType)).Equal(must(viaFramework.State.Unmarshal(stateType))) {
			t.Errorf("the states of %q differ", content)
		}
	}
}

func TestWarningsAndErrorsComeAsOneDiagnosticEach(t *testing.T) {
	read, _ := newDataSourceReader(t, "lineworks_user_file", "key,email,x,y\n1,a,,\n2,b,,\n")
	diags := read().Diagnostics
	if len(diags) != 2 || strings.Count(diags[0].Detail, `2 columns are not used: C "x", D "y"`) != 1 || strings.Count(diags[1].Detail, "has no @") != 2 ||
		diags[0].Severity != tfprotov6.DiagnosticSeverityWarning || diags[1].Severity != tfprotov6.DiagnosticSeverityError {
		t.Errorf("the diagnostics are %v", diags)
	}
}

func BenchmarkUserFile(b *testing.B) {
	var content strings.Builder
	content.WriteString("社員番号,氏名,メールアドレス,部署コード,入社日\n")
	for i := range 50_000 {
		fmt.Fprintf(&content, "%06d,髙橋 一郎,u%d@example.com,t%d,2009/4/1\n", i, i, i%500)
	}
	read, _ := newDataSourceReader(b, "lineworks_user_file", content.String())
	b.ReportAllocs()
	for b.Loop() {
		if diags := read().Diagnostics; len(diags) > 0 {
			b.Fatal(diags[0])
		}
	}
}
