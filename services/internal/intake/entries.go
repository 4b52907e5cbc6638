package intake

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"tolchain/internal/entry"
	"tolchain/model"
)

// An object is a JSON object that keeps its order.
type object []member

type member struct {
	key   string
	value any
}

func (o object) json() []byte {
	data := []byte{'{'}
	for i, m := range o {
		key, _ := json.Marshal(m.key)
		value, _ := json.Marshal(m.value) // texts, finite numbers and objects
		if i > 0 {
			data = append(data, ',')
		}
		data = append(append(append(data, key...), ':'), value...)
	}
	return append(data, '}')
}

// MarshalJSON implements json.Marshaler.
func (o object) MarshalJSON() ([]byte, error) { return o.json(), nil }

// idOf turns a label into an id, or "".
func idOf(label string) string {
	words := strings.FieldsFunc(norm.NFC.String(label), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
	id := []rune(strings.Join(words, "_"))
	if len(id) > 0 && unicode.IsDigit(id[0]) {
		id = slices.Insert(id, 0, 'd')
	}
	return string(id[:min(len(id), 40)])
}

// A namer gives out ids that are not yet taken.
type namer struct {
	taken func(id string) bool
	given map[string]bool
	last  map[string]int // the suffix of each stem
}

func newNamer(m *model.Model, sections ...entry.Section) *namer {
	taken := func(id string) bool {
		return m != nil && slices.ContainsFunc(sections, func(section entry.Section) bool { return m.Has(string(section.Path(id))) })
	}
	return &namer{taken, map[string]bool{"pi": true, model.Origin: true}, map[string]int{}}
}

func (n *namer) free(label, otherwise string) string {
	stem := cmp.Or(idOf(label), otherwise)
	id := stem
	for n.given[id] || n.taken(id) {
		n.last[stem] = max(n.last[stem], 1) + 1
		id = stem + "_" + strconv.Itoa(n.last[stem])
	}
	n.given[id] = true
	return id
}
