package intake

import (
	"cmp"
	"embed"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"tolchain/internal/units"
)

//go:embed words/*.txt
var wordFiles embed.FS

// A vocabulary sorts the words of tables into classes. words/README.md describes them.
type vocabulary struct {
	words map[string][]string
	stems map[string][]string
}

var knownWords = sync.OnceValue(func() vocabulary {
	v := vocabulary{map[string][]string{}, map[string][]string{}}
	files, _ := wordFiles.ReadDir("words")
	for _, file := range files {
		data, _ := wordFiles.ReadFile("words/" + file.Name())
		for line := range strings.Lines(string(data)) {
			classes, words, _ := strings.Cut(line, ":")
			for word := range strings.FieldsSeq(folded(words)) {
				into := v.words
				if stem, isStem := strings.CutSuffix(word, "*"); isStem && stem != "" {
					into, word = v.stems, stem
				}
				into[word] = append(into[word], strings.Fields(classes)...)
			}
		}
	}
	return v
})

var umlauts = strings.NewReplacer("ß", "ss", "ä", "ae", "ö", "oe", "ü", "ue")

// folded gives a text one case, and spells its German letters as a keyboard without them does.
func folded(text string) string { return umlauts.Replace(strings.ToLower(text)) }

// classesOf returns the classes of a folded word, and of each stem that it starts with.
func classesOf(word string) []string {
	v := knownWords()
	classes := slices.Clip(v.words[word])
	for end := range word + " " {
		classes = append(classes, v.stems[word[:end]]...)
	}
	return classes
}

// isWord reports whether a whole cell is a word of a class.
func isWord(cell, class string) bool {
	return len(cell) < 40 && slices.Contains(knownWords().words[folded(cell)], class)
}

// isMissing reports whether a cell is empty, or says that it has no value.
func isMissing(cell string) bool { return cell == "" || isWord(cell, "missing") }

// A phrase is what the words of a heading or of a label say.
type phrase struct {
	classes []string
	first   []string // the classes of its first word
	unknown int      // counts the words that have no class
	digits  bool
	unit    units.Unit
}

func (p phrase) has(classes ...string) bool {
	return slices.ContainsFunc(classes, func(class string) bool { return slices.Contains(p.classes, class) })
}

// is reports whether all its words are known, and one is of some classes.
func (p phrase) is(classes ...string) bool { return p.unknown == 0 && p.has(classes...) }

func (p phrase) startsWith(classes ...string) bool { return phrase{classes: p.first}.has(classes...) }

const maxPhrase = 160 // bytes

var (
	camel      = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})`)
	hyphenated = regexp.MustCompile(`([\pL\d.])(?:-| - )([\pL\d])`)
	token      = regexp.MustCompile(`\p{Han}+|[^\P{L}\p{Han}]+|\d+|[-+±%°#№^²∑∆]`)
	bothSigns  = strings.NewReplacer("+/-", "±", "+-", "±", "+ / -", "±", "-/+", "±", "plus/minus", "±", "plus_minus", "±", "plusminus", "±")
	// contractions are written with marks that would otherwise part them.
	contractions = strings.NewReplacer("кол-во", "кол", "п/п", "пп", "s/n", "sn", "o.tol.", "otol", "u.tol.", "unt tol", "x-bar", "xbar", "x bar", "xbar", "sub-total", "subtotal", "stack-up", "stackup")
)

func readPhrase(text string) (p phrase) {
	if len(text) > maxPhrase {
		return phrase{unknown: 1}
	}
	plain := contractions.Replace(bothSigns.Replace(folded(camel.ReplaceAllString(text, "$1 $2"))))
	words := wordsOf(hyphenated.ReplaceAllString(plain, "$1 $2"))
	for i, word := range words {
		classes := classesOf(word)
		named := units.Named(word)
		for _, class := range classes {
			named = cmp.Or(named, units.Named(class))
		}
		switch {
		case named.Name != "" && isUnitAt(plain, word, i == len(words)-1):
			p.unit = named
		case word[0] >= '0' && word[0] <= '9':
			p.digits = true
		case classes == nil:
			p.unknown++
		}
		if p.classes = append(p.classes, classes...); i == 0 {
			p.first = classes
		}
	}
	return p
}

// isUnitAt tells a unit from a word that is spelt like one: the "in" of "Size in mm", or the letter of "Dim M".
func isUnitAt(text, word string, last bool) bool {
	if letters := []rune(word); len(letters) == 1 && unicode.IsLetter(letters[0]) {
		return strings.Contains(text, "("+word+")") || strings.Contains(text, "["+word+"]") || strings.HasSuffix(text, ", "+word)
	}
	return word != "in" || last
}

// wordsOf parts a folded text into words. Chinese has no spaces, so there the longest known word is taken each time.
func wordsOf(text string) (words []string) {
	for _, word := range token.FindAllString(text, -1) {
		letters := []rune(word)
		if !unicode.Is(unicode.Han, letters[0]) {
			words = append(words, word)
			continue
		}
		for len(letters) > 0 {
			length := min(len(letters), 6)
			for length > 1 && knownWords().words[string(letters[:length])] == nil {
				length--
			}
			words, letters = append(words, string(letters[:length])), letters[length:]
		}
	}
	return words
}

// directionOf returns +1 or -1 for a cell that names a direction, or else 0.
func directionOf(cell string) float64 {
	p := phrase{classes: knownWords().words[folded(cell)]}
	if p.classes == nil && !strings.ContainsAny(cell, "0123456789") {
		p = readPhrase(cell)
	}
	switch {
	case p.is("increasing") && !p.has("decreasing"):
		return 1
	case p.is("decreasing") && !p.has("increasing"):
		return -1
	}
	return 0
}

func isDirection(cell string) bool { return directionOf(cell) != 0 }

// initialsOf returns the directions of some cells that are all initials of one pair of words, as A and S are. It returns nil
// for any others.
func initialsOf(cells []string) map[string]float64 {
	for word, classes := range knownWords().words {
		up, down, _ := strings.Cut(word, "/")
		isOther := func(cell string) bool { return !strings.EqualFold(cell, up) && !strings.EqualFold(cell, down) }
		if slices.Contains(classes, "pair") && len(cells) > 0 && !slices.ContainsFunc(cells, isOther) {
			return map[string]float64{up: 1, down: -1}
		}
	}
	return nil
}
