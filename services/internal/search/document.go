package search

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"tolchain/internal/entry"
	"tolchain/services/internal/team"
)

// A Kind says what a hit is.
type Kind string

// The kinds. Entry is that of every entry of a model that has no kind of its own.
const (
	Project     Kind = "project"
	Part        Kind = "part"
	Size        Kind = "size"
	Requirement Kind = "requirement"
	Entry       Kind = "entry"
	Change      Kind = "change"
	Proposal    Kind = "proposal"
	Baseline    Kind = "baseline"
	Comment     Kind = "comment"
)

// Kinds lists them all. A posting holds a place in this list.
var Kinds = []Kind{Project, Part, Size, Requirement, Entry, Change, Proposal, Baseline, Comment}

// A document is one thing that can be found.
type document struct {
	Kind   Kind      `json:"k"`
	Path   string    `json:"p"`
	ID     string    `json:"i,omitempty"`
	Name   string    `json:"n,omitempty"`
	Codes  []string  `json:"c,omitempty"` // the size as typed, a part number and the like
	Texts  []string  `json:"t,omitempty"` // notes, reasons and comments
	Parts  []string  `json:"o,omitempty"` // the ids of those that it lies on
	Author string    `json:"a,omitempty"`
	Time   time.Time `json:"w,omitzero"`
}

// A field is one text of a document, with what a word in it counts for.
type field struct {
	text   string
	weight float64 // up to 255
}

func (d *document) fields() []field {
	all := []field{{d.Name, 240}, {d.ID, 200}}
	for _, code := range d.Codes {
		all = append(all, field{code, 220})
	}
	for _, text := range d.Texts {
		all = append(all, field{text, 80})
	}
	if d.Kind == Size {
		all = append(all, field{strings.Join(d.Parts, ", "), 40})
	}
	return all
}

// present returns the texts that are not empty, with each letter and its accent as one code point.
func present(texts ...string) (kept []string) {
	for _, text := range texts {
		if text != "" {
			kept = append(kept, norm.NFC.String(text))
		}
	}
	return kept
}

// The fields of an entry that are indexed, beside its name. No list of measured values is among them.
var (
	codeFields    = []string{"size", "limits", "number", "part_number", "drawing_number", "serial"}
	textFields    = []string{"note", "reason", "company", "customer", "conclusion"}
	surfaceFields = []string{"from", "to"}
	indexedFields = slices.Concat([]string{"name", "part"}, codeFields, textFields, surfaceFields)
)

const projectPath entry.Path = "project"

var kindOfSection = map[entry.Section]Kind{entry.Parts: Part, entry.Dimensions: Size, entry.Requirements: Requirement}

// numerous holds the keys of the sections whose ids are mostly made by a machine. An entry there is indexed only if someone has
// written something in it.
var numerous = []string{string(entry.Measurements), string(entry.Builds), string(entry.Correlations), entry.Stripdowns.Key(), "marks"}

// entryDocument returns the document of an entry of a project, given its fields as JSON. It is nil if there is nothing to find.
func entryDocument(project string, path entry.Path, data json.RawMessage) *document {
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(data, &fields) // An entry with no fields has only its id.
	texts := func(keys ...string) (found []string) {
		for _, key := range keys {
			found = append(found, present(scalar(fields[key]))...)
		}
		return found
	}
	section, id := path.Split()
	d := &document{
		Kind: cmp.Or(kindOfSection[section], Entry), Path: string(path), ID: id, Name: norm.NFC.String(scalar(fields["name"])),
		Codes: texts(codeFields...), Texts: texts(textFields...), Parts: texts("part"),
	}
	for _, surface := range texts(surfaceFields...) {
		if part, _, onPart := strings.Cut(surface, "."); onPart && (d.Kind == Size || section == entry.Joints) && !slices.Contains(d.Parts, part) {
			d.Parts = append(d.Parts, part)
		}
	}
	switch {
	case path == projectPath:
		d.Kind, d.ID = Project, project
	case section == "" && len(d.Codes) > 0:
		d.ID = ""
	case section == "" || slices.Contains(numerous, section.Key()):
		if d.Name == "" && len(d.Texts) == 0 {
			return nil
		}
	}
	return d
}

// scalar returns a JSON text or number as it was typed, and "" for anything else.
func scalar(value json.RawMessage) (text string) {
	if json.Unmarshal(value, &text) != nil && len(value) > 0 && bytes.ContainsAny(value[:1], "-0123456789") {
		return string(value)
	}
	return text
}

// The sections of the paths of what is no entry of a model.
const (
	changes   entry.Section = "changes"
	proposals entry.Section = "proposals"
	baselines entry.Section = "baselines"
	threads   entry.Section = "threads"
)

func signedDocument(kind Kind, section entry.Section, number int, by team.Signature, name string, texts ...string) *document {
	return &document{
		Kind: kind, Path: string(section.Path(strconv.Itoa(number))), Name: norm.NFC.String(name), Texts: present(texts...),
		Author: by.Author, Time: by.Time,
	}
}

func proposalDocument(p *team.Proposal) *document {
	texts := []string{p.Reason}
	if p.Decline != nil {
		texts = append(texts, p.Decline.Text)
	}
	return signedDocument(Proposal, proposals, p.Number, p.Signature, p.Title, texts...)
}

func baselineDocument(b *team.Baseline) *document {
	return signedDocument(Baseline, baselines, b.Number, b.Signature, b.Name, b.Note, b.Waiver)
}

// Each document has a label, under which it is replaced. That of an entry is its path, and all others begin with this sign.
const notAnEntry = "#"

// reasonLabels begins the label of each reason.
const reasonLabels = notAnEntry + string(changes) + "/"

// reasonLabel sorts as the revisions do.
func reasonLabel(revision int) string { return fmt.Sprintf("%s%012d", reasonLabels, revision) }
