package chart

import (
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// trace follows an expression through variables and outputs to the resources that have unknown values.
type trace struct {
	*origins
	followed map[visit]bool
	sources  []*resource
	// opaque says that the trail ends at something, such as a local, that may hold anything.
	opaque bool
}

type visit struct {
	scope      string
	expression *tfjson.Expression
}

// repetition is what each.key and each.value stand for. The key is spelled as in an address.
type repetition struct {
	forEach *tfjson.Expression
	key     string
}

// references drops the prefixes that Terraform lists after each reference.
func references(e *tfjson.Expression) []string {
	var whole []string
	for i, reference := range e.References {
		if i == 0 || !strings.HasPrefix(e.References[i-1], reference+".") && !strings.HasPrefix(e.References[i-1], reference+"[") {
			whole = append(whole, reference)
		}
	}
	return whole
}

func (t *trace) follow(scope string, e *tfjson.Expression, each repetition) {
	if e == nil || e.ExpressionData == nil || t.followed[visit{scope, e}] {
		return
	}
	t.followed[visit{scope, e}] = true
	all := references(e)
	for i, reference := range all {
		switch root, rest, _ := strings.Cut(reference, "."); root {
		case "count", "path", "terraform":
		case "each":
			if rest != "key" {
				t.follow(scope, each.forEach, repetition{})
			}
		case "var":
			t.followVariable(scope, rest[:strings.IndexAny(rest+".", ".[")])
		case "module":
			t.followOutput(scope, reference)
		case "local", "ephemeral":
			t.opaque = true
		default:
			address := scope + resourceInText.FindString(reference)
			// A block and each.key, with nothing else, is block[each.key].
			if own := t.pending[address+each.key]; i == 0 && len(all) == 2 && all[1] == "each.key" && len(own) == 1 {
				address += each.key
			}
			t.sources = append(t.sources, t.pending[address]...)
		}
	}
}

// followVariable has nothing to do in the root module, whose variables are known.
func (t *trace) followVariable(scope, name string) {
	if match := lastCall.FindStringSubmatch(scope); match != nil {
		outer := strings.TrimSuffix(scope, match[0])
		if module := t.modules[withoutKeys(outer)]; module != nil && module.ModuleCalls[match[1]] != nil {
			call := module.ModuleCalls[match[1]]
			t.follow(outer, call.Expressions[name], repetition{call.ForEachExpression, match[2]})
		}
	}
}

func (t *trace) followOutput(scope, reference string) {
	if match := outputInText.FindStringSubmatch(reference); match != nil {
		inner := scope + "module." + match[1] + match[2] + "."
		if module := t.modules[withoutKeys(inner)]; module != nil && module.Outputs[match[3]] != nil {
			t.follow(inner, module.Outputs[match[3]].Expression, repetition{})
			return
		}
	}
	t.opaque = true
}
