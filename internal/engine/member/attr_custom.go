package member

import (
	"maps"
	"math/big"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/rest/jsonfield"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// customKind owns custom properties key by key. A key that neither state nor
// the configuration names is someone else's. None of this depends on the
// definitions, so a plan is the same whether or not they can be read.
func (f ruleContext) customKind() mapping.ValueRules[types.Dynamic, lineworks.CustomValues] {
	return mapping.ValueRules[types.Dynamic, lineworks.CustomValues]{
		Unknown: types.DynamicUnknown(),
		ToAPI:   customToAPI, FromAPI: customFromAPI, Check: checkCustomShape,
		Same: f.sameCustom, Equivalent: f.equivalentCustom, Complete: f.completeCustom, Merge: f.mergeCustom, NormalizeReply: f.respellCustom,
	}
}

func (f ruleContext) spares(key string) bool { return f.unmanaged.LeavesKeyAlone(AttrCustom, key) }

// sameCustom reports whether going from prior to planned needs no write.
func (f ruleContext) sameCustom(prior, planned lineworks.CustomValues) bool {
	for key, value := range planned {
		held, owned := prior[key]
		// A null for a key that state does not name removes what someone else has set.
		if !sameCustomValue(held, value) || !owned && slices.Contains(f.CustomKeys, key) {
			return false
		}
	}
	return !slices.ContainsFunc(f.dropped(prior, planned), func(key string) bool { return !prior[key].IsEmpty() })
}

// equivalentCustom also wants state to give up a null key that the configuration no longer names.
func (f ruleContext) equivalentCustom(prior, planned lineworks.CustomValues) bool {
	return f.sameCustom(prior, planned) && len(f.dropped(prior, planned)) == 0
}

// dropped returns the keys that planned no longer names, and does not spare.
func (f ruleContext) dropped(prior, planned lineworks.CustomValues) []string {
	return slices.DeleteFunc(slices.Collect(maps.Keys(prior)), func(key string) bool {
		_, named := planned[key]
		return named || f.spares(key)
	})
}

// completeCustom plans the spared keys, where the attribute is omitted. In a configured value Terraform allows no more keys.
func (f ruleContext) completeCustom(config, prior types.Dynamic) types.Dynamic {
	if !config.IsNull() {
		return config
	}
	spared := customToAPI(prior)
	maps.DeleteFunc(spared, func(key string, _ lineworks.CustomValue) bool { return !f.spares(key) })
	return customFromAPI(spared)
}

// mergeCustom is right whether the server merges keys or replaces them all:
// it holds every key that should stay, and null for each that should go.
func (f ruleContext) mergeCustom(prior, planned, current lineworks.CustomValues) lineworks.CustomValues {
	merged := current.WithoutEmpty()
	remove := func(key string) {
		if !merged[key].IsEmpty() || !prior[key].IsEmpty() {
			merged[key] = lineworks.CustomValue{}
		}
	}
	for key, value := range planned {
		switch held, owned := prior[key]; {
		case shownAs(value, merged[key]) && !value.IsEmpty():
			value.Multi = merged[key].Multi
			merged[key] = keepItemSpelling(value, merged[key])
		case owned && sameCustomValue(held, value) && !merged[key].IsEmpty():
			// Changed on the server since the plan, which does not change it.
		case value.IsEmpty():
			remove(key)
		default:
			merged[key] = keepItemSpelling(value, merged[key])
		}
	}
	for _, key := range f.dropped(prior, planned) {
		if !prior[key].IsEmpty() {
			remove(key)
		}
	}
	return merged
}

func keepItemSpelling(planned, current lineworks.CustomValue) lineworks.CustomValue {
	planned.Items = slices.Clone(planned.Items)
	for i, item := range planned.Items {
		if j := slices.IndexFunc(current.Items, func(held lineworks.CustomItem) bool { return itemShownAs(item, held) }); j >= 0 {
			planned.Items[i] = current.Items[j]
		}
	}
	return planned
}

func (f ruleContext) respellCustom(held, reply lineworks.CustomValues) lineworks.CustomValues {
	if f.readsAllKeys {
		return reply.WithoutEmpty()
	}
	owned := lineworks.CustomValues{}
	for key, value := range held {
		switch {
		case shownAs(value, reply[key]):
			owned[key] = value
		case !reply[key].IsEmpty():
			owned[key] = reply[key]
		}
	}
	return owned
}

// sameCustomValue ignores order, and one item against a list of one.
func sameCustomValue(a, b lineworks.CustomValue) bool { return pairUp(a, b, sameItem) }

// shownAs is sameCustomValue against a reply, which tells that the property is a number.
func shownAs(written, reply lineworks.CustomValue) bool { return pairUp(written, reply, itemShownAs) }

func pairUp(a, b lineworks.CustomValue, same func(a, b lineworks.CustomItem) bool) bool {
	left := slices.Clone(b.Items)
	for _, item := range a.Items {
		i := slices.IndexFunc(left, func(other lineworks.CustomItem) bool { return same(item, other) })
		if i < 0 {
			return false
		}
		left = slices.Delete(left, i, i+1)
	}
	return len(left) == 0
}

// sameItem takes "3" for 3, and a URL for a link without text.
func sameItem(a, b lineworks.CustomItem) bool {
	return a.Value.Same(b.Value) && a.LinkText.Same(b.LinkText)
}

// itemShownAs takes "003" for 3 too. As text, those two differ.
func itemShownAs(written, reply lineworks.CustomItem) bool {
	digits, ok := wholeNumber(written.Value)
	return sameItem(written, reply) || ok && reply.Kind == lineworks.ItemNumber && digits == reply.Value
}

// wholeNumber returns an integer's digits in their shortest form.
func wholeNumber(digits jsonfield.Text) (jsonfield.Text, bool) {
	number, ok := new(big.Int).SetString(string(digits), 10)
	if !ok {
		return "", false
	}
	return jsonfield.Text(number.String()), true
}
