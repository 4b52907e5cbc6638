package manual

import (
	"encoding/json"
	"io/fs"
	"slices"
	"strings"
	"testing"

	tables "github.com/yuin/goldmark/extension/ast"
)

// catalogue returns every Russian text of the product.
func catalogue(t *testing.T) (texts []block) {
	t.Helper()
	messages, _ := fs.Glob(repository, "services/internal/language/ru/*.json")
	screens, _ := fs.Glob(repository, "services/internal/language/ru/screens/*.json")
	for _, file := range slices.Concat(messages, screens) {
		var translations map[string]string
		data, err := fs.ReadFile(repository, file)
		if err == nil {
			err = json.Unmarshal(data, &translations)
		}
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range translations {
			texts = append(texts, newBlock(text))
		}
	}
	return texts
}

// A term may stand in the catalogue in any of its grammatical cases. A term in italics is one that the product does not show.
func TestTheRussianTermsOfTheGlossaryAreThoseOfTheProduct(t *testing.T) {
	glossary, texts, count := documents(t)["docs/glossary.md"], catalogue(t), 0
	for row := range nodes[*tables.TableRow](glossary.root) {
		cell := row.FirstChild().NextSibling()
		for written := range strings.SplitSeq(string(cell.Lines().Value(glossary.source)), "; ") {
			terms := termsOf(written)
			if !strings.HasPrefix(written, "*") && !slices.ContainsFunc(texts, func(b block) bool { return b.hasPhrase(terms) }) {
				t.Errorf("%s: the catalogue does not say %q", placeOf("docs/glossary.md", glossary, cell), written)
			}
			count++
		}
	}
	if count < 100 {
		t.Errorf("only %d terms were read", count)
	}
}
