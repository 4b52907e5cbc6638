package report

import (
	"cmp"
	_ "embed" // for the Russian texts
	"encoding/json"
	"strings"
	"sync"
	"time"

	messages "tolchain/services/internal/language"
)

// A language is en or ru.
type language string

//go:embed ru.json
var russianFile []byte

var russian = sync.OnceValue(func() (texts map[string]string) {
	_ = json.Unmarshal(russianFile, &texts) // a test reads it
	return texts
})

func (l language) t(english string) string {
	if l == "ru" {
		return cmp.Or(russian()[english], english)
	}
	return english
}

// said sets one error, warning or cause of the solver.
func (l language) said(english string) string {
	if l == "ru" {
		return messages.Russian(english)
	}
	return english
}

func (l language) allSaid(english []string) []string {
	texts := make([]string, len(english))
	for i, text := range english {
		texts[i] = l.said(text)
	}
	return texts
}

var signs = strings.NewReplacer(" .. ", " … ", ">=", "≥", "<=", "≤", "e-", "e-", "-", "−")

// number sets a text that holds only figures.
func (l language) number(text string) string {
	if text = signs.Replace(text); l == "ru" {
		return strings.ReplaceAll(text, ".", ",")
	}
	return text
}

func (l language) date(t time.Time) string {
	if l == "ru" {
		return t.UTC().Format("02.01.2006 15:04 UTC")
	}
	return t.UTC().Format("2006-01-02 15:04 UTC")
}
