package formulas

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mathext"
)

// A term is a part of a formula, together with what a spreadsheet makes of it. Both are built in one step, so a formula
// cannot be written without being evaluated.
type term struct {
	text   string
	rank   rank
	value  float64 // a truth is 1 or 0
	word   string
	isWord bool
}

// A rank says how loosely a term holds together, and so where it needs brackets.
type rank int

const (
	ofAtom rank = iota
	ofPower
	ofProduct
	ofSum
	ofComparison
)

// exists is false of the zero term, which stands for a cell that is empty.
func (t term) exists() bool { return t.text != "" }

// within returns the text, in brackets if it holds together more loosely than a rank.
func (t term) within(loosest rank) string {
	if t.rank > loosest {
		return "(" + t.text + ")"
	}
	return t.text
}

func number(value float64) term {
	t := term{text: strconv.FormatFloat(value, 'G', 15, 64), value: value}
	if value < 0 {
		t.rank = ofSum
	}
	return t
}

// word is for the product's own words. What users have typed never enters a formula.
func word(text string) term {
	return term{text: `"` + strings.ReplaceAll(text, `"`, `""`) + `"`, word: text, isWord: true}
}

var (
	zero, one, two = number(0), number(1), number(2)
	nothing        = word("")
	pi             = term{text: "PI()", value: math.Pi}
)

// total adds some terms, and leaves out those that do not exist.
func total(terms ...term) term {
	sum, texts := term{rank: ofSum}, []string{}
	for _, t := range terms {
		if t.exists() {
			sum.value, texts = sum.value+t.value, append(texts, t.within(ofSum))
		}
	}
	if len(texts) == 1 {
		return terms[slices.IndexFunc(terms, term.exists)]
	}
	sum.text = strings.ReplaceAll(strings.Join(texts, "+"), "+-", "-")
	return sum
}

func (t term) plus(u term) term { return total(t, u) }

func (t term) minus(u term) term {
	return term{text: t.within(ofSum) + "-" + u.within(ofProduct), rank: ofSum, value: t.value - u.value}
}

func (t term) negated() term { return term{text: "-" + t.within(ofAtom), rank: ofSum, value: -t.value} }

func (t term) times(u term) term {
	return term{text: t.within(ofProduct) + "*" + u.within(ofProduct), rank: ofProduct, value: t.value * u.value}
}

func (t term) over(u term) term {
	return term{text: t.within(ofProduct) + "/" + u.within(ofPower), rank: ofProduct, value: t.value / u.value}
}

func (t term) toThe(u term) term {
	return term{text: t.within(ofAtom) + "^" + u.within(ofAtom), rank: ofPower, value: math.Pow(t.value, u.value)}
}

func (t term) squared() term { return t.toThe(two) }

// weighted is weight·t, with no factor written for a weight of 1 or -1.
func weighted(weight float64, t term) term {
	switch weight {
	case 1:
		return t
	case -1:
		return t.negated()
	}
	return number(weight).times(t)
}

func compared(t term, sign string, u term, holds bool) term {
	truth := term{text: t.within(ofSum) + sign + u.within(ofSum), rank: ofComparison}
	if holds {
		truth.value = 1
	}
	return truth
}

func (t term) above(u term) term   { return compared(t, ">", u, t.value > u.value) }
func (t term) atLeast(u term) term { return compared(t, ">=", u, t.value >= u.value) }

// call writes a function. Only the names of Excel 2007 are used, which every spreadsheet knows.
func call(name string, value float64, arguments ...term) term {
	texts := make([]string, len(arguments))
	for i, argument := range arguments {
		texts[i] = argument.text
	}
	return term{text: name + "(" + strings.Join(texts, ",") + ")", value: value}
}

func choose(condition, then, otherwise term) term {
	chosen := otherwise
	if condition.value != 0 {
		chosen = then
	}
	t := call("IF", chosen.value, condition, then, otherwise)
	t.word, t.isWord = chosen.word, chosen.isWord
	return t
}

func extreme(name string, pick func(a, b float64) float64, terms []term) term {
	if len(terms) == 1 {
		return terms[0]
	}
	value := terms[0].value
	for _, t := range terms {
		value = pick(value, t.value)
	}
	return call(name, value, terms...)
}

func least(terms ...term) term    { return extreme("MIN", math.Min, terms) }
func greatest(terms ...term) term { return extreme("MAX", math.Max, terms) }

func abs(t term) term  { return call("ABS", math.Abs(t.value), t) }
func sqrt(t term) term { return call("SQRT", math.Sqrt(t.value), t) }
func exp(t term) term  { return call("EXP", math.Exp(t.value), t) }
func ln(t term) term   { return call("LN", math.Log(t.value), t) }

// tidied rounds to nine decimals, so that a value on a limit passes whatever the rounding of its sum.
func tidied(t term) term { return call("ROUND", math.Round(t.value*1e9)/1e9, t, number(9)) }

// normalBelow is Φ, the share of a standard normal distribution below a score.
func normalBelow(z term) term { return call("NORMSDIST", math.Erfc(-z.value/math.Sqrt2)/2, z) }

// normalScore is the inverse of Φ.
func normalScore(share term) term {
	return call("NORMSINV", mathext.NormalQuantile(min(max(share.value, 0), 1)), share)
}

// normalDensity is φ.
func normalDensity(z term) term {
	return call("NORMDIST", math.Exp(-z.value*z.value/2)/math.Sqrt(2*math.Pi), z, zero, one, term{text: "FALSE"})
}

// gamma is Γ.
func gamma(t term) term {
	logarithm, _ := math.Lgamma(t.value)
	return exp(call("GAMMALN", logarithm, t))
}

// gammaQuantile is the quantile of a gamma distribution with a scale of one.
func gammaQuantile(share, shape term) term {
	return call("GAMMAINV", mathext.GammaIncRegInv(shape.value, min(max(share.value, 0), 1)), share, shape, one)
}
