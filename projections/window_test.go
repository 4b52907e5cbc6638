package projections_test

import (
	"fmt"
	"strings"
	"testing"

	"tolchain/events"
)

func TestARevisionThatOthersHaveJustPassedIsNotFoldedAgain(t *testing.T) {
	f := setUp(t, 3, "")
	third := must(f.Model("p", 3))
	must(f.Apply([]events.Record{record("p", 4, ""), record("p", 5, "")}))
	same(t, "it is the very same model", true, third == must(f.Model("p", 3)))
}

func TestPastRevisionsAreRightInAnyOrder(t *testing.T) {
	for name, reason := range map[string]string{"without checkpoints": "", "with checkpoints": strings.Repeat("x", 6000)} {
		f := setUp(t, 600, reason)
		for _, revision := range []int{100, 99, 101, 340, 2, 1, 300, 599, 345, 344, 600, 43, 44, 45} {
			d := must(must(f.Model("p", revision)).Dimension("a"))
			same(t, fmt.Sprint(name, ", at ", revision), float64(revision), d.Size.Nominal)
		}
	}
}
