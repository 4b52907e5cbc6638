package docs_test

import (
	"reflect"
	"strings"
	"testing"
)

// A shellCommand is one simple command of a script, with its quotes removed and its variables as they are written.
type shellCommand struct {
	line  int // within the script, from 0
	words []string
}

// shellCommands splits a script at its pipes, lists, groups and substitutions, and drops its comments.
func shellCommands(script string) []shellCommand {
	commands, _ := splitScript(script)
	return commands
}

func endsInQuotes(script string) bool {
	_, open := splitScript(script)
	return open
}

func splitScript(script string) (commands []shellCommand, inQuotes bool) {
	var (
		command                 shellCommand
		word                    strings.Builder
		quote                   rune
		line                    int
		inWord, escaped, remark bool
	)
	endWord := func() {
		if inWord {
			command.words = append(command.words, word.String())
		}
		word.Reset()
		inWord = false
	}
	for _, c := range script + "\n" {
		if !inWord && command.words == nil {
			command.line = line
		}
		if c == '\n' {
			line++
			remark = false
		}
		switch {
		case remark:
		case escaped:
			if escaped = false; c != '\n' {
				word.WriteRune(c)
				inWord = true
			}
		case c == '\\' && quote != '\'':
			escaped = true
		case c == quote:
			quote = 0
		case quote != 0:
			word.WriteRune(c)
		case c == '\'' || c == '"':
			quote, inWord = c, true
		case c == '#' && !inWord:
			remark = true
		case c == ' ' || c == '\t':
			endWord()
		case strings.ContainsRune("\n|;&()", c):
			if endWord(); command.words != nil {
				commands = append(commands, command)
			}
			command = shellCommand{}
		default:
			word.WriteRune(c)
			inWord = true
		}
	}
	return commands, quote != 0
}

func TestAScriptIsSplitAsAShellWould(t *testing.T) {
	t.Parallel()
	got := shellCommands("tolchain push a.yaml \\\n  -m \"Open; the bore\"  # it's why\n\nid=$(curl -d '{\"a\":\n1}' $api | jq)\n")
	want := []shellCommand{
		{0, []string{"tolchain", "push", "a.yaml", "-m", "Open; the bore"}},
		{3, []string{"id=$"}},
		{3, []string{"curl", "-d", "{\"a\":\n1}", "$api"}},
		{4, []string{"jq"}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
