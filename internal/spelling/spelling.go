// Package spelling finds the word that a user probably meant.
package spelling

import (
	"iter"
	"strings"

	"tolchain/internal/message"
)

// Suggest returns `; did you mean "x"?` for the nearest of the words, or an empty message if none is near.
func Suggest(typed string, words iter.Seq[string]) message.Message {
	letters := []rune(strings.ToLower(typed))
	if len(letters) > 100 {
		return message.Message{}
	}
	best, least := "", 2+len(letters)/4
	for word := range words {
		other := []rune(strings.ToLower(word))
		if max(len(other)-len(letters), len(letters)-len(other)) >= least {
			continue
		}
		if d := distance(letters, other); d < least && d < len(letters) {
			best, least = word, d
		}
	}
	if best == "" {
		return message.Message{}
	}
	return message.New("model.did_you_mean", "; did you mean %q?", best)
}

// distance counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			replace := last[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
