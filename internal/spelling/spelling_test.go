package spelling

import (
	"slices"
	"testing"
)

func TestOnlyANearWordIsSuggested(t *testing.T) {
	words := slices.Values([]string{"dimensions", "requirements", "втулка", "x"})
	for typed, want := range map[string]string{
		"dimentions":  `; did you mean "dimensions"?`,
		"Reqiurement": `; did you mean "requirements"?`,
		"втлука":      `; did you mean "втулка"?`,
		"processes":   "",
		"y":           "",
	} {
		if got := Suggest(typed, words).String(); got != want {
			t.Errorf("for %q got %q, want %q", typed, got, want)
		}
	}
}
