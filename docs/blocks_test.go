package docs_test

import (
	"regexp"
	"slices"
	"strings"
)

// A codeBlock is a fenced block of a page.
type codeBlock struct {
	line, end int    // the lines of its two fences, from 1
	indent    string // of a block within a list
	language  string
	options   []string // the words after the language
	lines     []string
}

var (
	openingFence = regexp.MustCompile("^( *)```+([^`]*)$")
	startOfModel = regexp.MustCompile(`^(#.*\n)*tolchain: `)
)

func codeBlocks(page string) (blocks []*codeBlock) {
	var open *codeBlock
	for i, line := range strings.Split(page, "\n") {
		fence := openingFence.FindStringSubmatch(line)
		switch {
		case open == nil && fence != nil:
			open = &codeBlock{line: i + 1, indent: fence[1]}
			if words := strings.Fields(fence[2]); len(words) > 0 {
				open.language, open.options = words[0], words[1:]
			}
		case open != nil && fence != nil:
			open.end = i + 1
			blocks, open = append(blocks, open), nil
		case open != nil:
			open.lines = append(open.lines, strings.TrimPrefix(line, open.indent))
		}
	}
	return blocks
}

// withBlocks returns a page with the present lines of its blocks between their fences.
func withBlocks(page string, blocks []*codeBlock) string {
	lines := strings.Split(page, "\n")
	for _, b := range slices.Backward(blocks) {
		body := slices.Clone(b.lines)
		for i, line := range body {
			if line != "" {
				body[i] = b.indent + line
			}
		}
		lines = slices.Replace(lines, b.line, b.end-1, body...)
	}
	return strings.Join(lines, "\n")
}

func (b *codeBlock) text() string { return strings.Join(b.lines, "\n") + "\n" }

func (b *codeBlock) has(option string) bool { return slices.Contains(b.options, option) }

func (b *codeBlock) isModel() bool { return b.language == "yaml" && startOfModel.MatchString(b.text()) }

func (b *codeBlock) title() string {
	for _, option := range b.options {
		if name, ok := strings.CutPrefix(option, "title="); ok {
			return strings.Trim(name, `"`)
		}
	}
	return ""
}
