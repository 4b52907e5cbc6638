package search

import (
	"slices"
	"strings"
	"unicode"

	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/english"
	"github.com/blevesearch/snowballstem/russian"
	"golang.org/x/text/width"
)

// A word is the unit that is indexed and looked for.
type word struct {
	form       string // in lower case, with е for ё and a point for a decimal comma
	start, end int    // in the code points of its text
}

const (
	maxWordLength = 64 // past which a word is cut
	// maxClassLetters is the most letters that make one word with the digits after them, as in H7, js6 and M8.
	maxClassLetters = 2
	// maxWholeDigits is the most digits before a decimal point. With more, the point divides a part number such as 715412.003.
	maxWholeDigits = 4
)

// fold maps each code point to one, so that a place in the result is the same place in the text.
func fold(text string) []rune {
	runes := []rune(text)
	for i, r := range runes {
		if r > unicode.MaxASCII && width.LookupRune(r).Kind() == width.EastAsianFullwidth {
			r = width.LookupRune(r).Narrow()
		}
		if runes[i] = unicode.ToLower(r); runes[i] == 'ё' {
			runes[i] = 'е'
		}
	}
	return runes
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// isIdeograph reports whether a letter is of a script that has no spaces between its words.
func isIdeograph(r rune) bool {
	return r >= 0x2E80 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana)
}

func isLetter(r rune) bool { return (unicode.IsLetter(r) || unicode.IsMark(r)) && !isIdeograph(r) }

func isDiameterSign(r rune) bool { return r == 'ø' || r == '⌀' || r == '∅' }

// A scanner reads a folded text.
type scanner []rune

// at returns a space beyond either end.
func (s scanner) at(i int) rune {
	if i < 0 || i >= len(s) {
		return ' '
	}
	return s[i]
}

// skip returns the end of the run of some class that begins at a place.
func (s scanner) skip(i int, class func(rune) bool) int {
	for class(s.at(i)) {
		i++
	}
	return i
}

// number returns the end of the number that begins at a place, with its decimals.
func (s scanner) number(start int) int {
	end := s.skip(start, isDigit)
	if point := s.at(end); (point == '.' || point == ',') && isDigit(s.at(end+1)) && end-start <= maxWholeDigits {
		return s.skip(end+1, isDigit)
	}
	return end
}

// wordEnd returns the end of the word that begins at a place, or that place if none does.
func (s scanner) wordEnd(start int) int {
	first, before := s.at(start), s.at(start-1)
	switch {
	case isDiameterSign(first) && !isLetter(s.at(start+1)) && !isLetter(before):
		return start
	case isDigit(first), first == '.' && isDigit(s.at(start+1)) && !isLetter(before) && !isDigit(before) && before != '.':
		return s.number(start)
	case isLetter(first):
		end := s.skip(start, isLetter)
		if end-start <= maxClassLetters && isDigit(s.at(end)) {
			return s.number(end)
		}
		return end
	}
	return start
}

// wordsOf splits a text. A run of ideographs gives each pair of neighbours. A text that is to be found also gives each single
// one, which a query does only for one that stands alone.
func wordsOf(text string, isQuery bool) (words []word) {
	s := scanner(fold(text))
	add := func(start, end int) {
		form := strings.ReplaceAll(string(s[start:min(end, start+maxWordLength)]), ",", ".")
		if form[0] == '.' { // An inch size is written as .005.
			form = "0" + form
		}
		words = append(words, word{form, start, end})
	}
	for i := 0; i < len(s); {
		end := s.wordEnd(i)
		if end > i {
			add(i, end)
		} else if isIdeograph(s[i]) {
			paired := isIdeograph(s.at(i + 1))
			if !isQuery || !paired && !isIdeograph(s.at(i-1)) {
				add(i, i+1)
			}
			if paired {
				add(i, i+2)
			}
		}
		i = max(end, i+1)
	}
	return words
}

// lookalikes gives the Latin letter for a Cyrillic one that is typed in its place in a class or a thread, such as Н7 or М8.
var lookalikes = strings.NewReplacer("а", "a", "в", "b", "е", "e", "к", "k", "м", "m", "н", "h", "р", "p", "с", "c", "т", "t", "х", "x")

// stemOf returns what the forms of one word have in common. For a number, that is its value.
func stemOf(form string) string {
	runes := []rune(form)
	switch {
	case slices.ContainsFunc(runes, isDigit):
		if strings.Contains(form, ".") {
			form = strings.TrimSuffix(strings.TrimRight(form, "0"), ".")
		}
		return lookalikes.Replace(form)
	case unicode.Is(unicode.Cyrillic, runes[0]):
		// Snowball takes the end of some nouns for that of a verb, and only in some cases: "детали" gives "дета", and "деталь"
		// gives "детал". A second pass over a stem that ends in a consonant brings those together.
		stem := []rune(snowball(form, russian.Stem))
		if strings.ContainsRune("аеиоуыэюя", scanner(stem).at(len(stem)-1)) {
			return string(stem)
		}
		return snowball(string(stem), russian.Stem)
	case unicode.Is(unicode.Latin, runes[0]):
		return snowball(form, english.Stem)
	}
	return form
}

func snowball(form string, stem func(*snowballstem.Env) bool) string {
	env := snowballstem.NewEnv(form)
	stem(env)
	return env.Current()
}
