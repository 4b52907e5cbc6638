package manual

import (
	"iter"
	"strconv"
	"strings"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	tables "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// markdown reads CommonMark with GitHub's tables, and leaves out raw HTML. A cell is aligned by an attribute, because the
// server's content security policy forbids inline styles.
var markdown = goldmark.New(
	goldmark.WithExtensions(extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
	goldmark.WithRendererOptions(renderer.WithNodeRenderers(util.Prioritized(codeRenderer{}, 0))),
)

// A document is a parsed Markdown file, in which each heading has its anchor.
type document struct {
	root   ast.Node
	source []byte
}

func parse(source []byte) document {
	d := document{markdown.Parser().Parse(text.NewReader(source)), source}
	taken := map[string]bool{}
	for heading := range nodes[*ast.Heading](d.root) {
		plain := slug(d.text(heading))
		anchor := plain
		for repeat := 1; taken[anchor]; repeat++ {
			anchor = plain + "-" + strconv.Itoa(repeat)
		}
		taken[anchor] = true
		heading.SetAttributeString("id", anchor)
	}
	return d
}

// slug returns the anchor that GitHub gives a heading: small letters, a hyphen for each space, and no other punctuation.
func slug(heading string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ' || r == '-':
			return '-'
		case unicode.In(r, unicode.Letter, unicode.Mark, unicode.Nd, unicode.Nl, unicode.Pc):
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

func anchorOf(heading *ast.Heading) string {
	value, _ := heading.AttributeString("id")
	anchor, _ := value.(string)
	return anchor
}

// nodes lists the nodes of one type in a tree, in the order of the text.
func nodes[T ast.Node](root ast.Node) iter.Seq[T] {
	return func(yield func(T) bool) {
		_ = ast.Walk(root, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
			if found, ok := node.(T); ok && entering && !yield(found) {
				return ast.WalkStop, nil
			}
			return ast.WalkContinue, nil
		})
	}
}

// text returns the words of a node as its reader sees them, with no markup.
func (d document) text(root ast.Node) string {
	var plain strings.Builder
	for node := range nodes[ast.Node](root) {
		switch node := node.(type) {
		case *tables.TableCell:
			if node.PreviousSibling() != nil && node.HasChildren() {
				plain.WriteString(" · ")
			}
		case *ast.FencedCodeBlock:
			plain.Write(node.Lines().Value(d.source))
		case *ast.AutoLink:
			plain.Write(node.Label(d.source))
		case *ast.Text:
			value := node.Value(d.source)
			if !node.IsRaw() {
				value = util.ResolveEntityNames(util.ResolveNumericReferences(util.UnescapePunctuations(value)))
			}
			plain.Write(value)
			if node.SoftLineBreak() || node.HardLineBreak() {
				plain.WriteByte(' ')
			}
		}
	}
	return plain.String()
}

// startsRow reports whether a node is in the first cell of a table's row.
func startsRow(node ast.Node) bool {
	cell, ok := node.Parent().(*tables.TableCell)
	return ok && cell.PreviousSibling() == nil
}
