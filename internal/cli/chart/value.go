package chart

// value is part of a resource's attributes in a plan's JSON, with the matching parts of the parallel trees that flag what
// is unknown or sensitive. Read data only through the methods, which hide sensitive values.
type value struct {
	data, unknown any
	// sensitive has the flags from before and after the change. As in Terraform's own output, a value that is sensitive in either is hidden in both.
	sensitive [2]any
}

func flagged(tree any) bool {
	flag, _ := tree.(bool)
	return flag
}

func (v value) isUnknown() bool   { return flagged(v.unknown) }
func (v value) isSensitive() bool { return flagged(v.sensitive[0]) || flagged(v.sensitive[1]) }
func (v value) exists() bool      { return v.data != nil }

// descend takes one step in each tree. A flag on a list or object applies to all that is in it.
func (v value) descend(step func(tree any) any) value {
	inherit := func(tree any) any {
		if flagged(tree) {
			return true
		}
		return step(tree)
	}
	return value{step(v.data), inherit(v.unknown), [2]any{inherit(v.sensitive[0]), inherit(v.sensitive[1])}}
}

func (v value) get(name string) value {
	return v.descend(func(tree any) any {
		object, _ := tree.(map[string]any)
		return object[name]
	})
}

// items returns a list's elements. If the list itself is unknown or sensitive, it returns one element with the same flag.
func (v value) items() []value {
	if v.isUnknownOrSensitive() {
		return []value{{unknown: v.unknown, sensitive: v.sensitive}}
	}
	list, _ := v.data.([]any)
	items := make([]value, len(list))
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

func scalar[T any](v value) (result T, ok bool) {
	if !v.isSensitive() {
		result, ok = v.data.(T)
	}
	return result, ok
}

// plain is "" for a text that is null, unknown or sensitive.
func (v value) plain() string {
	text, _ := scalar[string](v)
	return text
}

// text returns the string to display, which is a placeholder if it is unknown or sensitive.
func (v value) text(l Language) string {
	switch {
	case v.isSensitive():
		return l.say(textSensitive)
	case v.isUnknown():
		return l.say(textUnknown)
	default:
		return v.plain()
	}
}

// is reports whether the value is that boolean. It is false for one that is null, unknown or sensitive.
func (v value) is(expected bool) bool {
	flag, ok := scalar[bool](v)
	return ok && flag == expected
}

func (v value) isUnknownOrSensitive() bool { return v.isUnknown() || v.isSensitive() }

func (v value) number() int {
	number, _ := scalar[float64](v)
	return int(number)
}

// identity returns the object's ID, even if it is sensitive, since it is used for matching objects.
func (v value) identity() string {
	id, _ := v.get("id").data.(string)
	return id
}
