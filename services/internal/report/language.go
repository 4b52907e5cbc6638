package report

import (
	"regexp"
	"strings"
	"time"

	"tolchain/internal/message"
	"tolchain/services/internal/figures"
	"tolchain/services/internal/language"
)

// A typesetter writes words, figures and dates in the language of a document.
type typesetter struct{ language language.Language }

func (s typesetter) say(m message.Message) string { return s.language.Say(m) }

// text writes one of the document's own texts.
func (s typesetter) text(code, format string, args ...any) string {
	return s.say(message.New(code, format, args...))
}

// term writes a value of a model or of its results, such as a unit or the name of a method.
func (s typesetter) term(name string) string { return s.say(figures.Term(name)) }

// sayCoded writes an error or a cause of the solver.
func (s typesetter) sayCoded(english string, coded *message.Message) string {
	return s.say(message.OfText(english, coded))
}

// sayAllCoded writes some warnings of the solver.
func (s typesetter) sayAllCoded(english []string, coded []message.Message) []string {
	texts := make([]string, len(english))
	for i, m := range figures.AllCoded(english, coded) {
		texts[i] = s.say(m)
	}
	return texts
}

// signs gives a figure its typographic signs. The minus of an exponent stays as it is.
var signs = strings.NewReplacer(" .. ", " … ", ">=", "≥", "<=", "≤", "e-", "e-", "-", "−")

// looseMinus finds a minus before a figure, where it is no hyphen.
var looseMinus = regexp.MustCompile(`(^|[\s(])-(\d)`)

// signed gives the figures within a sentence their typographic signs.
func (typesetter) signed(text string) string {
	return looseMinus.ReplaceAllString(strings.ReplaceAll(text, " .. ", " … "), "$1−$2")
}

// number writes a text that holds only figures.
func (s typesetter) number(text string) string { return s.say(message.Number(signs.Replace(text))) }

func (s typesetter) date(t time.Time) string {
	if s.language == language.Russian {
		return t.UTC().Format("02.01.2006 15:04 UTC")
	}
	return t.UTC().Format("2006-01-02 15:04 UTC")
}
