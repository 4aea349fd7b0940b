// Package loops implements provider::lineworks::loops, which finds cycles in a map such as team to parent. HCL cannot, since it has no recursion.
package loops

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/reconcile"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

type loopsFunction struct{}

func NewCycleFinder() function.Function { return loopsFunction{} }

func (loopsFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "loops"
}

func (loopsFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary:             "Finds the loops among links, such as those from teams to their parents.",
		MarkdownDescription: "Returns each loop as the list of its keys, beginning with the least. A chain ends at null, and at a value that is no key.",
		Parameters:          []function.Parameter{function.MapParameter{Name: "links", ElementType: types.StringType, MarkdownDescription: "The key that each key points at."}},
		Return:              function.ListReturn{ElementType: types.ListType{ElemType: types.StringType}},
	}
}

func (loopsFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var argument types.Map
	if resp.Error = req.Arguments.Get(ctx, &argument); resp.Error != nil {
		return
	}
	links := map[string]string{}
	for key, next := range mapping.Values[types.String](argument) {
		if !next.IsNull() {
			links[key] = next.ValueString()
		}
	}
	resp.Error = resp.Result.Set(ctx, reconcile.Loops(links))
}
