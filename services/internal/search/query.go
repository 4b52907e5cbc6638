package search

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"tolchain/internal/message"
)

// The limits of a query.
const (
	maxQueryLength = 200 // in characters
	maxQueryWords  = 32
)

// A Query is some words, all of which a document must have.
type Query struct{ terms []term }

// A term is one word of a query.
type term struct {
	form, stem string
	isPrefix   bool // it may not have been typed to its end
}

// A word of a document counts in full if it is a term as typed, and for less if it only has its stem, or begins with it.
const (
	exactShare  = 1
	stemShare   = 0.8
	prefixShare = 0.5
)

// fillers are left out of a query that goes on after them, so that "play of the shaft" finds "Shaft play".
var fillers = strings.Fields("the of in on at for to and with в во на для и с со по из у к от")

// Parse reads a query. Its last word is also a prefix, unless something follows it or it is a diameter.
func Parse(text string) (Query, error) {
	if utf8.RuneCountInString(text) > maxQueryLength {
		return Query{}, message.Errorf("search.query_too_long", "the query is past the limit of %d characters", maxQueryLength)
	}
	text = norm.NFC.String(text)
	var q Query
	folded, words := scanner(fold(text)), wordsOf(text, true)
	for i, w := range words {
		t := term{w.form, stemOf(w.form), w.end == len(folded) && !isDiameterSign(folded.at(w.start-1))}
		if isFiller := i < len(words)-1 && slices.Contains(fillers, w.form); !isFiller && !slices.Contains(q.terms, t) {
			q.terms = append(q.terms, t)
		}
	}
	if len(q.terms) > maxQueryWords {
		return Query{}, message.Errorf("search.too_many_words", "the query is past the limit of %d words", maxQueryWords)
	}
	return q, nil
}

// IsEmpty reports whether the query has no word, and so finds nothing.
func (q Query) IsEmpty() bool { return len(q.terms) == 0 }

// A lookup is the beginning of the keys of some postings, with the share of their weight that counts.
type lookup struct {
	prefix []byte
	share  float32
}

func (t term) lookups() []lookup {
	all := []lookup{{[]byte(formPrefix + t.form + "\x00"), exactShare}, {[]byte(stemPrefix + t.stem + "\x00"), stemShare}}
	if t.stem != t.form {
		all = append(all, lookup{[]byte(formPrefix + t.stem + "\x00"), stemShare})
	}
	if t.isPrefix {
		all = append(all, lookup{[]byte(formPrefix + t.form), prefixShare})
	}
	return all
}

// matches reports whether a word, given as its form and its stem, is one that the lookups of a term find.
func (t term) matches(form, stem string) bool {
	return form == t.stem || stem == t.stem || t.isPrefix && strings.HasPrefix(form, t.form)
}
