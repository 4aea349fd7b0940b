package reconcile

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestEachLoopIsFoundOnceWithoutTheChainsThatLeadIntoIt(t *testing.T) {
	got := Loops(map[string]string{"a": "z", "z": "m", "m": "z", "b": "a", "self": "self", "c": "d", "d": "outside", "e": "", "": "top"})
	if diff := cmp.Diff([][]string{{"m", "z"}, {"self"}}, got); diff != "" {
		t.Error(diff)
	}
}
