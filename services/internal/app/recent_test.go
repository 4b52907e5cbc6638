package app

import "testing"

func TestRecentKeepsWhatWasUsedLast(t *testing.T) {
	var r recent[string, int]
	want := func(what string, got, want int) {
		t.Helper()
		if got != want {
			t.Errorf("%s: got %d, want %d", what, got, want)
		}
	}
	r.use("a", 1, 2)
	r.use("b", 2, 2)
	want("a kept value", r.use("a", 10, 2), 1)
	r.use("c", 3, 2)
	want("the one that was used again", r.use("a", 10, 2), 1)
	want("the oldest, which has gone", r.use("b", 20, 2), 20)
	want("one that no longer serves", r.useIf("b", 21, 2, func(kept int) bool { return kept != 20 }), 21)
	r.forget("b")
	want("one that is forgotten", r.use("b", 22, 2), 22)
}
