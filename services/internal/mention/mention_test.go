package mention_test

import (
	"slices"
	"testing"

	"tolchain/services/internal/mention"
)

func TestFind(t *testing.T) {
	names := []string{"Anna", "Anna Maria", "Пётр Ильич", "bo", "bo@example.com"}
	for name, c := range map[string]struct {
		text string
		want []string
	}{
		"a name before a full stop":   {"Ask @Anna.", []string{"Anna"}},
		"the longest name":            {"@anna maria, look", []string{"Anna Maria"}},
		"the shorter before a word":   {"@Anna Marianne left", []string{"Anna"}},
		"Cyrillic in another case":    {"(@ПЁТР ИЛЬИЧ)", []string{"Пётр Ильич"}},
		"a letter in two parts":       {"@Пе\u0308тр Ильич", []string{"Пётр Ильич"}},
		"each once, in order":         {"@bo @Anna @bo", []string{"bo", "Anna"}},
		"a name that is an address":   {"@bo@example.com please", []string{"bo@example.com"}},
		"the start of a longer word":  {"@bore and @bo.lee", nil},
		"an e-mail address":           {"write to shop@anna", nil},
		"a name without the sign":     {"Anna and bo", nil},
		"the sign at the end of text": {"5 @", nil},
	} {
		t.Run(name, func(t *testing.T) {
			if got := mention.Find(c.text, names); !slices.Equal(got, c.want) {
				t.Fatalf("got %q, want %q", got, c.want)
			}
		})
	}
}
