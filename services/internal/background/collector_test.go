package background

import "testing"

func TestRareCollectionsTakeABoundedAmountOfMemory(t *testing.T) {
	for live, want := range map[uint64]int{0: 300, 100 << 20: 300, 256 << 20: 200, 1 << 30: 125, 1 << 40: 100} {
		if got := percentFor(live); got != want {
			t.Errorf("a heap of %d bytes may grow by %d %%, want %d", live, got, want)
		}
	}
}
