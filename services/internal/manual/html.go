package manual

import (
	"fmt"
	"html"
	"html/template"
	"strings"

	"github.com/yuin/goldmark/ast"
	tables "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"
)

func (d document) render() (template.HTML, error) {
	for table := range nodes[*tables.Table](d.root) {
		table.SetAttributeString("tabindex", "0") // A wide table can then be scrolled from the keyboard.
	}
	var body strings.Builder
	err := markdown.Renderer().Render(&body, d.source, d.root)
	return template.HTML(body.String()), err
}

// A codeRenderer writes a fenced block under the name of its file, which is given as in "```yaml title=gap.yaml". In a
// console block, it sets the commands off from what they print.
type codeRenderer struct{}

func (codeRenderer) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	registry.Register(ast.KindFencedCodeBlock, renderCode)
}

func renderCode(w util.BufWriter, source []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	block, ok := node.(*ast.FencedCodeBlock)
	if !ok || !entering {
		return ast.WalkContinue, nil
	}
	var code strings.Builder
	isConsole := string(block.Language(source)) == "console"
	for line := range strings.Lines(html.EscapeString(string(block.Lines().Value(source)))) {
		if command, isCommand := strings.CutPrefix(line, "$ "); isConsole && isCommand {
			line = "<kbd>" + strings.TrimSuffix(command, "\n") + "</kbd>\n"
		}
		code.WriteString(line)
	}
	var caption string
	if block.Info != nil {
		if _, file, named := strings.Cut(string(block.Info.Value(source)), "title="); named {
			caption = "<figcaption>" + html.EscapeString(file) + "</figcaption>"
		}
	}
	_, err := fmt.Fprintf(w, "<figure>%s<pre tabindex=\"0\"><code>%s</code></pre></figure>\n", caption, code.String())
	return ast.WalkContinue, err
}
