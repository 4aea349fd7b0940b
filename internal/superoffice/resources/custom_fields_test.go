package resources

import "testing"

// SuperOffice may spell a value with its type, as in [I:5] for an integer, [F:1.5] for a float and [D:04/01/2030] for a date.
func TestTypedSpellingsAreOneValue(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"5", "[I:5]"}: true, {"", "[I:0]"}: true, {"true", "[I:1]"}: true, {"true", "True"}: true, {"1", "True"}: true, {"1.5", "[F:1.50]"}: true,
		{"2030-04-01", "[D:04/01/2030]"}: true, {"", "[D:01/01/0001]"}: true, {"2030-04-01T09:00:00", "[DT:04/01/2030 09:00:00]"}: true,
		{"6", "[I:5]"}: false, {"", "[I:5]"}: false, {"007", "7"}: false, {"0", ""}: false, {"a", "A"}: false, {"x", "[I:0]"}: false,
		{"2030-01-04", "[D:04/01/2030]"}: false, {"", "[D:04/01/2030]"}: false, {"false", "True"}: false,
	} {
		if sameCustomValue(pair[0], pair[1]) != want || sameCustomValue(pair[1], pair[0]) != want {
			t.Errorf("%q: want %t", pair, want)
		}
	}
}
