package manual

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/english"
	"github.com/blevesearch/snowballstem/russian"
	"github.com/yuin/goldmark/ast"
	tables "github.com/yuin/goldmark/extension/ast"
)

const (
	longestQuery  = 100 // characters
	mostTerms     = 8
	mostHits      = 30
	excerptWords  = 36
	wordsOfLeadIn = 8 // An excerpt starts this many words before its first match.
)

// A passage is what stands under one heading, as far as the next. A search finds the passages that have all its words.
type passage struct {
	url           string
	page, heading block // The heading is empty at the top of a page.
	blocks        []block
}

// A block is a heading, a paragraph, a row of a table or a piece of code.
type block struct {
	text  string
	words []string
}

var wordPattern = regexp.MustCompile(`[\pL\pN]+`)

func newBlock(text string) block {
	return block{text, wordPattern.FindAllString(fold(text), -1)}
}

func fold(text string) string {
	return strings.ReplaceAll(strings.ToLower(text), "ё", "е")
}

func passagesOf(d document, p *page) []passage {
	title := newBlock(p.Title)
	passages := []passage{{url: p.URL, page: title}}
	for node := range nodes[ast.Node](d.root) {
		switch node := node.(type) {
		case *ast.Heading:
			if node.Level > 1 {
				passages = append(passages, passage{url: p.URL + "#" + anchorOf(node), page: title, heading: newBlock(d.text(node))})
			}
		case *ast.Paragraph, *ast.TextBlock, *ast.FencedCodeBlock, *tables.TableRow:
			last := &passages[len(passages)-1]
			last.blocks = append(last.blocks, newBlock(d.text(node)))
		}
	}
	return passages
}

// A term is the start that the forms of a word share, such as "assembl".
type term string

func termsOf(query string) (terms []term) {
	for _, word := range wordPattern.FindAllString(fold(query), mostTerms) {
		stemmer := snowballstem.NewEnv(word)
		english.Stem(stemmer)
		stemmer = snowballstem.NewEnv(stemmer.Current())
		russian.Stem(stemmer)
		stem := stemmer.Current()
		for !strings.HasPrefix(word, stem) { // A stemmer may change the last letters, as in "assembli".
			_, size := utf8.DecodeLastRuneInString(stem)
			stem = stem[:len(stem)-size]
		}
		if utf8.RuneCountInString(stem) < shortestStart {
			stem = word
		}
		terms = append(terms, term(stem))
	}
	return terms
}

// A term of fewer letters than this, such as "Cp", matches only a whole word.
const shortestStart = 3

func (t term) matches(word string) bool {
	return strings.HasPrefix(word, string(t)) && (len(word) == len(t) || utf8.RuneCountInString(string(t)) >= shortestStart)
}

func (b block) count(t term) (count int) {
	for _, word := range b.words {
		if t.matches(word) {
			count++
		}
	}
	return count
}

// closeness is the number of terms that a block has, with a bonus if they stand together as in the query.
func (b block) closeness(terms []term) (closeness int) {
	for _, t := range terms {
		closeness += min(b.count(t), 1)
	}
	if b.hasPhrase(terms) {
		return 2 * closeness
	}
	return closeness
}

func (b block) hasPhrase(terms []term) bool {
	for start := range len(b.words) - len(terms) + 1 {
		if slices.EqualFunc(terms, b.words[start:start+len(terms)], term.matches) {
			return true
		}
	}
	return false
}

// score is zero if a passage lacks a term. A match in a heading outweighs several in the text.
func (p passage) score(terms []term) (score int, best block) {
	for _, t := range terms {
		inText := 0
		for _, b := range p.blocks {
			inText += b.count(t)
		}
		if inText+p.heading.count(t)+p.page.count(t) == 0 {
			return 0, block{}
		}
		score += min(inText, 5)
	}
	closest := -1
	for _, b := range p.blocks {
		if closeness := b.closeness(terms); closeness > closest {
			best, closest = b, closeness
		}
	}
	score += 2*max(closest, 0) + 4*p.heading.closeness(terms) + p.page.closeness(terms)
	if p.heading.text == "" {
		score += 5 * p.page.closeness(terms)
	}
	// A section that is headed by the query starts with its definition, which need not repeat the words.
	if len(p.blocks) > 0 && len(p.heading.words) == len(terms) && p.heading.hasPhrase(terms) {
		best = p.blocks[0]
	}
	return score, best
}

type hit struct {
	URL, Page, Heading string
	Excerpt            []run
}

// A run is a part of an excerpt.
type run struct {
	Text    string
	Matches bool
}

// search returns the best passages for a query, and the number of all that match.
func (m *manual) search(query string) (hits []hit, total int) {
	type match struct {
		passage
		score int
		best  block
	}
	var matches []match
	terms := termsOf(query)
	for _, p := range m.passages {
		if score, best := p.score(terms); score > 0 {
			matches = append(matches, match{p, score, best})
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Compare(b.score, a.score) })
	for _, found := range matches[:min(len(matches), mostHits)] {
		hits = append(hits, hit{found.url, found.page.text, found.heading.text, excerpt(found.best.text, terms)})
	}
	return hits, len(matches)
}

// excerpt cuts a text around its first match, and marks the words that match.
func excerpt(text string, terms []term) (runs []run) {
	places := wordPattern.FindAllStringIndex(text, -1)
	matches := func(place []int) bool {
		return slices.ContainsFunc(terms, func(t term) bool { return t.matches(fold(text[place[0]:place[1]])) })
	}
	first := max(min(slices.IndexFunc(places, matches)-wordsOfLeadIn, len(places)-excerptWords), 0)
	last := min(first+excerptWords, len(places))
	at := 0
	if first > 0 {
		runs, at = []run{{Text: "… "}}, places[first][0]
	}
	for _, place := range places[first:last] {
		if matches(place) {
			runs = append(runs, run{Text: text[at:place[0]]}, run{text[place[0]:place[1]], true})
			at = place[1]
		}
	}
	if last < len(places) {
		return append(runs, run{Text: text[at:places[last-1][1]] + " …"})
	}
	return append(runs, run{Text: text[at:]})
}
