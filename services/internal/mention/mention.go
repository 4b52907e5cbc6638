// Package mention finds the people whom a text names with an @.
package mention

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Find returns which of some names a text mentions, each once, in the order of the text. Case does not matter. A name
// may hold spaces, so the longest that fits is taken: "@Anna Maria" does not also mention Anna. The @ of an e-mail address
// mentions no one.
func Find(text string, names []string) (found []string) {
	if !strings.Contains(text, "@") {
		return nil
	}
	text = fold(text)
	folded := make([]string, len(names))
	for i, name := range names {
		folded[i] = fold(name)
	}
	for at := 0; at < len(text); at++ {
		if text[at] != '@' {
			continue
		}
		if before, _ := utf8.DecodeLastRuneInString(text[:at]); inWord(before) {
			continue
		}
		best := longestAtStart(text[at+1:], folded)
		if best < 0 {
			continue
		}
		if !slices.Contains(found, names[best]) {
			found = append(found, names[best])
		}
		at += len(folded[best])
	}
	return found
}

func fold(text string) string { return strings.ToLower(norm.NFC.String(text)) }

// longestAtStart returns the index of the longest name with which a text starts, as whole words, or -1.
func longestAtStart(text string, names []string) int {
	best := -1
	for i, name := range names {
		if rest, starts := strings.CutPrefix(text, name); starts && name != "" && !goesOn(rest) && (best < 0 || len(name) > len(names[best])) {
			best = i
		}
	}
	return best
}

// goesOn reports whether a text continues the word before it, as ".lee" continues "ann" and a full stop alone does not.
func goesOn(rest string) bool {
	next, size := utf8.DecodeRuneInString(rest)
	if next == '.' || next == '-' || next == '@' {
		next, _ = utf8.DecodeRuneInString(rest[size:])
	}
	return inWord(next)
}

func inWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '_'
}
