package report

import (
	"cmp"
	_ "embed" // for the Russian texts
	"encoding/json"
	"strings"
	"sync"
	"time"
)

// A language is en or ru. What the solver says of a chain stays in English.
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
