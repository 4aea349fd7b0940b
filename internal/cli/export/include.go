package export

import (
	"fmt"
	"strings"
)

// Include selects the optional parts of an export. It is a flag.Value, and the flag can be repeated.
type Include struct {
	Groups, Birthdays, PrivateAddresses bool
	// Restrictions exports the org chart restrictions even in a large tenant, where that takes many requests.
	Restrictions bool
}

// Set adds a list of names, ignoring case, separators and plurals.
func (i *Include) Set(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		switch strings.TrimSuffix(strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name)), "s") {
		case "":
		case "group":
			i.Groups = true
		case "birthday", "birthdate":
			i.Birthdays = true
		// One final s has been cut off, also from "address" and "addresses".
		case "private", "privateaddres", "privateaddresse", "privateemail", "privatemail", "privateemailaddres", "privateemailaddresse":
			i.PrivateAddresses = true
		case "restriction", "orgchartrestriction":
			i.Restrictions = true
		case "all":
			*i = Include{Groups: true, Birthdays: true, PrivateAddresses: true, Restrictions: true}
		default:
			return fmt.Errorf("%q is none of groups, birthdays, private-addresses, restrictions and all", name)
		}
	}
	return nil
}

// String implements flag.Value. It returns "" so that the help shows no default.
func (i *Include) String() string { return "" }

// omittedParts names the parts that were not asked for. Restrictions are not among them, since a small tenant's may be exported anyway.
func (i *Include) omittedParts() []string {
	var names []string
	if !i.Groups {
		names = append(names, "groups")
	}
	if !i.Birthdays {
		names = append(names, "birthdays")
	}
	if !i.PrivateAddresses {
		names = append(names, "private-addresses")
	}
	return names
}

// excludedAttributes returns the member attributes that were not asked for. The columns of the exported CSV file have the same names.
func (i *Include) excludedAttributes() []string {
	var attributes []string
	if !i.Birthdays {
		attributes = append(attributes, "birthday")
	}
	if !i.PrivateAddresses {
		attributes = append(attributes, fieldPrivateEmail)
	}
	return attributes
}
