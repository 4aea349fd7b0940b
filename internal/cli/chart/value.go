package chart

// planValue is part of a resource's attributes in a plan's JSON, with the matching parts of the parallel trees that flag what
// is unknown or sensitive. Read data only through the methods, which hide sensitive values.
type planValue struct {
	data, unknown any
	// sensitive has the flags from before and after the change. As in Terraform's own output, a value that is sensitive in either is hidden in both.
	sensitive [2]any
}

func isTrue(tree any) bool {
	flag, _ := tree.(bool)
	return flag
}

func (v planValue) isUnknown() bool   { return isTrue(v.unknown) }
func (v planValue) isSensitive() bool { return isTrue(v.sensitive[0]) || isTrue(v.sensitive[1]) }
func (v planValue) exists() bool      { return v.data != nil }

// descend applies step to the data and to each tree of flags. A flag on a list or object applies to all that is in it.
func (v planValue) descend(step func(tree any) any) planValue {
	inherit := func(tree any) any {
		if isTrue(tree) {
			return true
		}
		return step(tree)
	}
	return planValue{step(v.data), inherit(v.unknown), [2]any{inherit(v.sensitive[0]), inherit(v.sensitive[1])}}
}

func (v planValue) get(name string) planValue {
	return v.descend(func(tree any) any {
		object, _ := tree.(map[string]any)
		return object[name]
	})
}

// items returns a list's elements. If the list itself is unknown or sensitive, it returns one element with the same flag.
func (v planValue) items() []planValue {
	if v.isUnknownOrSensitive() {
		return []planValue{{unknown: v.unknown, sensitive: v.sensitive}}
	}
	list, _ := v.data.([]any)
	items := make([]planValue, len(list))
	for i := range list {
		items[i] = v.descend(func(tree any) any {
			if entries, _ := tree.([]any); i < len(entries) {
				return entries[i]
			}
			return nil
		})
	}
	return items
}

func scalar[T any](v planValue) (result T, ok bool) {
	if !v.isSensitive() {
		result, ok = v.data.(T)
	}
	return result, ok
}

// stringOrEmpty returns "" for a string that is null, unknown or sensitive.
func (v planValue) stringOrEmpty() string {
	text, _ := scalar[string](v)
	return text
}

func (v planValue) displayText(l Language) string {
	switch {
	case v.isSensitive():
		return l.translate(textSensitive)
	case v.isUnknown():
		return l.translate(textUnknown)
	default:
		return v.stringOrEmpty()
	}
}

// equalsBool is false for a value that is null, unknown or sensitive, whichever boolean is expected.
func (v planValue) equalsBool(expected bool) bool {
	flag, ok := scalar[bool](v)
	return ok && flag == expected
}

func (v planValue) isUnknownOrSensitive() bool { return v.isUnknown() || v.isSensitive() }

func (v planValue) number() int {
	number, _ := scalar[float64](v)
	return int(number)
}

// objectID returns the object's ID, even if it is sensitive, since it is used for matching objects.
func (v planValue) objectID() string {
	id, _ := v.get("id").data.(string)
	return id
}
