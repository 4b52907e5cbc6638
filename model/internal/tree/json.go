package tree

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"
	"unicode/utf8"
)

// ReadJSON parses a JSON document.
func ReadJSON(data []byte) (*Node, error) { return ReadJSONUpTo(data, MaxValues) }

// ReadJSONUpTo is ReadJSON with another limit on the number of values.
func ReadJSONUpTo(data []byte, most int) (*Node, error) {
	if !json.Valid(data) {
		var syntax *json.SyntaxError
		if errors.As(json.Unmarshal(data, new(struct{})), &syntax) {
			line := 1 + bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n"))
			if isDepthLimit(syntax.Error()) {
				return nil, tooDeep(line)
			}
			return nil, errorAt(line, "file.bad_json", "this is not valid JSON: %v", libraryMessage(syntax.Error()))
		}
		return nil, errorAt(1, "file.not_json", "this is not valid JSON")
	}
	w := jsonWalker{data: data, most: most, line: 1}
	return w.value(0)
}

// A jsonWalker walks a document already known to be valid. It keeps what encoding/json drops: order, lines and the
// text of numbers.
type jsonWalker struct {
	data             []byte
	at, values, most int
	line             int32
}

func (w *jsonWalker) skip() byte {
	for ; ; w.at++ {
		switch c := w.data[w.at]; c {
		case '\n':
			w.line++
		case ' ', '\t', '\r', ',', ':':
		default:
			return c
		}
	}
}

func (w *jsonWalker) value(depth int) (*Node, error) {
	c := w.skip()
	if w.values++; w.values > w.most {
		return nil, tooManyValues()
	}
	n := &Node{Line: w.line}
	switch c {
	case '"':
		n.Kind, n.Text = Text, w.text()
	case '{':
		n.Kind = Map
		return n, w.members(n, depth)
	case '[':
		n.Kind = List
		return n, w.members(n, depth)
	default:
		start := w.at
		for w.at < len(w.data) && strings.IndexByte(",]} \t\r\n", w.data[w.at]) < 0 {
			w.at++
		}
		if c != 'n' {
			n.Kind, n.Text = Literal, string(w.data[start:w.at])
		}
	}
	return n, nil
}

func (w *jsonWalker) members(n *Node, depth int) error {
	if depth >= MaxDepth {
		return tooDeep(int(w.line))
	}
	w.at++
	for c := w.skip(); c != '}' && c != ']'; c = w.skip() {
		key, line := "", w.line
		if n.Kind == Map {
			key = w.text()
		}
		item, err := w.value(depth + 1)
		if err != nil {
			return err
		}
		item.Key, item.Line = key, line
		n.Items = append(n.Items, item)
	}
	w.at++
	if n.Kind == Map {
		return checkKeys(n.Items)
	}
	return nil
}

func (w *jsonWalker) text() string {
	start, escaped := w.at, false
	for w.at++; w.data[w.at] != '"'; w.at++ {
		if w.data[w.at] == '\\' {
			escaped = true
			w.at++
		}
	}
	w.at++
	quoted := w.data[start:w.at]
	if !escaped && utf8.Valid(quoted) {
		return string(quoted[1 : len(quoted)-1])
	}
	var text string
	_ = json.Unmarshal(quoted, &text) // The text is valid, as the whole document is.
	return text
}

// JSON returns the value as compact JSON, and nil for a nil node.
func (n *Node) JSON() []byte {
	if n == nil {
		return nil
	}
	return n.AppendJSON(nil)
}

// AppendJSON appends the value as compact JSON.
func (n *Node) AppendJSON(out []byte) []byte {
	switch n.Kind {
	case Null:
		return append(out, "null"...)
	case Literal:
		return append(out, n.Text...)
	case Text:
		return appendQuoted(out, n.Text)
	}
	brackets := "[]"
	if n.Kind == Map {
		brackets = "{}"
	}
	out = append(out, brackets[0])
	for i, item := range n.Items {
		if i > 0 {
			out = append(out, ',')
		}
		if n.Kind == Map {
			out = append(appendQuoted(out, item.Key), ':')
		}
		out = item.AppendJSON(out)
	}
	return append(out, brackets[1])
}

// Measure returns the length of the value as compact JSON, and the number of values in it, itself included.
func (n *Node) Measure() (length, values int) {
	switch n.Kind {
	case Null:
		return len("null"), 1
	case Literal:
		return len(n.Text), 1
	case Text:
		return quotedLength(n.Text), 1
	}
	length, values = len("[]")+max(len(n.Items)-1, 0), 1
	for _, item := range n.Items {
		itemLength, itemValues := item.Measure()
		length, values = length+itemLength, values+itemValues
		if n.Kind == Map {
			length += quotedLength(item.Key) + len(":")
		}
	}
	return length, values
}

func quotedLength(text string) int {
	if needsEscapes(text) {
		return len(appendQuoted(nil, text))
	}
	return len(text) + len(`""`)
}

func needsEscapes(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' || r == utf8.RuneError })
}

func appendQuoted(out []byte, text string) []byte {
	if needsEscapes(text) {
		quoted, _ := json.Marshal(text)
		return append(out, quoted...)
	}
	return append(append(append(out, '"'), text...), '"')
}
