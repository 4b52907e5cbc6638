package model

import (
	"cmp"
	"errors"
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/charset"
	"tolchain/model/internal/tree"
)

const formatVersion = "1"

// Read reads a model file, in YAML or JSON and in any usual encoding. The error is Problems.
func Read(data []byte) (*Model, error) {
	if len(data) > MaxBytes {
		return nil, tooLarge()
	}
	data, guess, err := charset.Decode(data)
	if err != nil {
		return nil, refusal(1, "", err)
	}
	m, err := readText(data)
	if guess == "" {
		return m, err
	}
	assumed := message.Errorf("file.encoding_guessed", "the file is not UTF-8, and was read as %s", guess)
	if problems, ok := errors.AsType[Problems](err); ok {
		advice := message.Errorf("file.save_as_utf8", "%w; if that is wrong, save it as UTF-8", assumed)
		return nil, append(problems, newProblem(1, "", advice))
	}
	m.warnings = []Problem{newProblem(1, "", assumed)}
	return m, nil
}

// DecodeText returns a text file as UTF-8, as Read takes it. If the file does not mark its encoding and a code page had to
// be guessed, guess names it.
func DecodeText(data []byte) (text []byte, guess string, err error) { return charset.Decode(data) }

func readText(data []byte) (*Model, error) {
	document, err := tree.Read(data)
	if err != nil {
		return nil, treeProblem(err)
	}
	return readDocument(document)
}

func readDocument(document *tree.Node) (*Model, error) {
	if document.Get("tolchain") == nil {
		return nil, refusal(1, "", message.Errorf("file.not_a_model", `this is not a model: it must start with "tolchain: 1"`))
	}
	m, edits, p := build(document)
	problems := p.problems
	if len(problems) == 0 || len(p.faulty) > 0 && !p.faulty[projectPath] && !p.faulty[defaultsPath] {
		problems = append(problems, m.check(edits, p.faulty)...)
	}
	if len(problems) > 0 {
		slices.SortStableFunc(problems, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
		return nil, problems[:min(len(problems), maxProblems)]
	}
	return m, nil
}

func build(document *tree.Node) (*Model, []edit, *patcher) {
	p := &patcher{base: &Model{}, file: true}
	p.document(document)
	m := p.base.draft()
	for _, e := range p.edits {
		if err := m.apply(e); err != nil {
			p.problems.addError(0, string(e.path), err)
		}
	}
	return m, p.edits, p
}

func tooLarge() error {
	return refusal(0, "", message.Errorf("file.too_large", "the document is past the limit of %d MiB", MaxBytes>>20))
}

func treeProblem(err error) error {
	if placed, ok := errors.AsType[*tree.Error](err); ok {
		return refusal(int32(placed.Line), "", err)
	}
	return refusal(0, "", err)
}

// MarshalJSON returns the model as a file in JSON, with every entry as an object and every size as it was typed.
func (m *Model) MarshalJSON() ([]byte, error) { return m.document(false).JSON(), nil }

// YAML returns the model as a file in YAML, which Read turns into the same model. If only its layout would take it past the
// limits of a file, it is written as JSON, which is YAML too.
func (m *Model) YAML() ([]byte, error) {
	text, err := m.document(true).YAML()
	if err == nil && (len(text)+envelope.bytes > MaxBytes || tree.Crowded(text)) && m.checkGrowth(&Model{}) == nil {
		return m.MarshalJSON()
	}
	return text, err
}

// ReadExport reads what MarshalJSON wrote, also if it is past the limits of a file, as the model of a project that an earlier
// release let grow may be. It is not for input that cannot be trusted.
func ReadExport(data []byte) (*Model, error) {
	document, err := tree.ReadJSONUpTo(data, len(data))
	if err != nil {
		return nil, treeProblem(err)
	}
	return readDocument(document)
}

func (m *Model) document(short bool) *tree.Node { return m.documentOf(fileSections(), short) }

func (m *Model) documentOf(sections []*kind, short bool) *tree.Node {
	out := &tree.Node{Kind: tree.Map, Items: []*tree.Node{{Key: "tolchain", Kind: tree.Literal, Text: formatVersion}}}
	out.Items = append(out.Items, m.fields(projectPath).Members()...)
	out.Items = append(out.Items, m.sections("", sections, short)...)
	return out
}

func (m *Model) sections(parent entry.Path, among []*kind, short bool) []*tree.Node {
	var out []*tree.Node
	for _, k := range among {
		section := &tree.Node{Key: k.key, Kind: tree.Map}
		if k.single {
			path := entry.Path(k.key)
			section.Items = slices.Concat(m.fields(path).Members(), m.sections(path, k.children, short))
		}
		for _, e := range m.section(k.section(parent)) {
			item := &tree.Node{Key: e.id, Kind: tree.Map, Items: slices.Concat(e.fields.Items, m.sections(e.path(), k.children, short))}
			if short && len(item.Items) == 1 && item.Items[0].Key == k.short {
				item = item.Items[0].Keyed(e.id)
			}
			section.Items = append(section.Items, item)
		}
		if len(section.Items) > 0 {
			out = append(out, section)
		}
	}
	return out
}
