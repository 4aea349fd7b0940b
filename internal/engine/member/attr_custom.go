package member

import (
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-lineworks/internal/lineworks"
	"terraform-provider-lineworks/internal/tfkit/mapping"
)

// customPropertyRules manages custom_properties key by key: a key that is in neither state nor the configuration is left alone.
// The rules do not use the property definitions, so a plan is the same whether or not those can be read. rc describes the member and the operation.
func (rc ruleContext) customPropertyRules() mapping.ValueRules[types.Dynamic, lineworks.CustomValues] {
	return mapping.ValueRules[types.Dynamic, lineworks.CustomValues]{
		Unknown: types.DynamicUnknown(),
		ToAPI:   customToAPI, FromAPI: customFromAPI, Check: checkCustomShape,
		Same: rc.sameCustom, Equivalent: rc.equivalentCustom, PlanValue: rc.completeCustom, Merge: rc.mergeCustom, NormalizeReply: rc.normalizeCustom,
	}
}

// isUnmanagedKey reports whether unmanaged_attributes lists a key, so that omitting it from the configuration keeps the server's value.
func (rc ruleContext) isUnmanagedKey(key string) bool {
	return rc.unmanagedAttributes.LeavesKeyAlone(AttrCustomProperties, key)
}

// sameCustom reports whether going from prior to planned needs no write.
func (rc ruleContext) sameCustom(prior, planned lineworks.CustomValues) bool {
	for key, value := range planned {
		inState, managed := prior[key]
		// rc.CustomKeysOnServer are the keys with a value on the server. Configuring one that state lacks needs a write even if it is null, to remove that value.
		if !inState.Same(value) || !managed && slices.Contains(rc.CustomKeysOnServer, key) {
			return false
		}
	}
	return !slices.ContainsFunc(rc.droppedKeys(prior, planned), func(key string) bool { return !prior[key].IsEmpty() })
}

// equivalentCustom is sameCustom, but false if a null key has left the configuration, so that it leaves state too.
func (rc ruleContext) equivalentCustom(prior, planned lineworks.CustomValues) bool {
	return rc.sameCustom(prior, planned) && len(rc.droppedKeys(prior, planned)) == 0
}

// droppedKeys returns the keys of prior that planned lacks, except those in unmanaged_attributes.
func (rc ruleContext) droppedKeys(prior, planned lineworks.CustomValues) []string {
	return slices.DeleteFunc(slices.Collect(maps.Keys(prior)), func(key string) bool {
		_, named := planned[key]
		return named || rc.isUnmanagedKey(key)
	})
}

// completeCustom plans the prior values of unmanaged keys if the attribute is omitted. Terraform allows no extra keys in a configured value.
func (rc ruleContext) completeCustom(config, prior types.Dynamic) types.Dynamic {
	if !config.IsNull() {
		return config
	}
	unmanaged := customToAPI(prior)
	maps.DeleteFunc(unmanaged, func(key string, _ lineworks.CustomValue) bool { return !rc.isUnmanagedKey(key) })
	return customFromAPI(unmanaged)
}

// mergeCustom returns the value to send: every key that should stay, and null for each that should go. That is correct
// whether the server merges keys or replaces them all.
func (rc ruleContext) mergeCustom(prior, planned, current lineworks.CustomValues) lineworks.CustomValues {
	merged := current.WithoutEmpty()
	remove := func(key string) {
		if !merged[key].IsEmpty() || !prior[key].IsEmpty() {
			merged[key] = lineworks.CustomValue{}
		}
	}
	for key, value := range planned {
		switch inState, managed := prior[key]; {
		// The server has this value already ("003" matches the number 3), so keep its form. Multi says whether it is written as a JSON array.
		case value.MatchesReply(merged[key]) && !value.IsEmpty():
			value.Multi = merged[key].Multi
			merged[key] = keepServerItems(value, merged[key])
		case managed && inState.Same(value) && !merged[key].IsEmpty():
			// The plan does not change this key, so keep the value that the server has got since.
		case value.IsEmpty():
			remove(key)
		default:
			merged[key] = keepServerItems(value, merged[key])
		}
	}
	for _, key := range rc.droppedKeys(prior, planned) {
		if !prior[key].IsEmpty() {
			remove(key)
		}
	}
	return merged
}

// keepServerItems returns planned, with the server's form of each item that is equal to a planned one.
func keepServerItems(planned, current lineworks.CustomValue) lineworks.CustomValue {
	planned.Items = slices.Clone(planned.Items)
	for i, item := range planned.Items {
		if j := slices.IndexFunc(current.Items, item.MatchesReply); j >= 0 {
			planned.Items[i] = current.Items[j]
		}
	}
	return planned
}

// normalizeCustom returns the reply's values for the keys in state, as state writes them where they are equal. An import or a data source gets all keys.
func (rc ruleContext) normalizeCustom(inState, reply lineworks.CustomValues) lineworks.CustomValues {
	if rc.readsAllCustomProperties {
		return reply.WithoutEmpty()
	}
	managed := lineworks.CustomValues{}
	for key, value := range inState {
		switch {
		case value.MatchesReply(reply[key]):
			managed[key] = value
		case !reply[key].IsEmpty():
			managed[key] = reply[key]
		}
	}
	return managed
}
