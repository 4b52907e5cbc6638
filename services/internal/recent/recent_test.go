package recent

import "testing"

func TestACacheKeepsWhatWasUsedLast(t *testing.T) {
	var c Cache[string, int]
	want := func(what string, got, want int) {
		t.Helper()
		if got != want {
			t.Errorf("%s: got %d, want %d", what, got, want)
		}
	}
	c.Use("a", 1, 2)
	c.Use("b", 2, 2)
	want("a kept value", c.Use("a", 10, 2), 1)
	c.Use("c", 3, 2)
	want("the one that was used again", c.Use("a", 10, 2), 1)
	want("the oldest, which has gone", c.Use("b", 20, 2), 20)
	want("one that no longer serves", c.UseIf("b", 21, 2, func(kept int) bool { return kept != 20 }), 21)
	c.Forget("b")
	want("one that is forgotten", c.Use("b", 22, 2), 22)
}
