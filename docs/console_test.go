package docs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// runConsole runs each command of a block, and compares what it prints with the lines below it.
func (r *reader) runConsole(b *codeBlock) {
	if b.has("server") && r.server == "" {
		r.server = startDemo(r.T)
	}
	var rewritten []string
	for start := 0; start < len(b.lines); {
		line := b.line + 1 + start
		if !strings.HasPrefix(b.lines[start], "$ ") {
			r.failAt(line, `a console block begins with "$ " and a command`)
			return
		}
		output := start + 1
		for output < len(b.lines) && (strings.HasSuffix(b.lines[output-1], `\`) || endsInQuotes(strings.Join(b.lines[start:output], "\n"))) {
			output++
		}
		end := output
		for end < len(b.lines) && !strings.HasPrefix(b.lines[end], "$ ") {
			end++
		}
		shown := r.checkOutput(line, strings.Join(b.lines[start:output], "\n")[2:], b.lines[output:end], b.has("server"))
		rewritten = slices.Concat(rewritten, b.lines[start:output], shown)
		start = end
	}
	b.lines = rewritten
}

// checkOutput runs one command, and returns the lines that the page is to show below it.
func (r *reader) checkOutput(line int, command string, shown []string, onServer bool) []string {
	printed, ran := r.run(line, command, onServer)
	switch {
	case !ran:
	case r.exitCode >= badInput && !slices.ContainsFunc(shown, showsText):
		r.failAt(line, "%s\nends with the exit code %d, and the page shows no error. It printed:\n%s", command, r.exitCode, printed)
	case outputMatches(shown, printed):
	case *update && r.exitCode < badInput && !slices.ContainsFunc(shown, skipsText):
		return linesOf(printed)
	default:
		r.failAt(line, "%s\nThe page shows:\n%s\n\nIt printed:\n%s", command, strings.Join(shown, "\n"), printed)
	}
	return shown
}

// run runs a command with no shell, so that a page can reach nothing but its own folder and its own server.
func (r *reader) run(line int, command string, onServer bool) (printed string, ran bool) {
	commands := shellCommands(command)
	if len(commands) != 1 {
		r.failAt(line, "%s\nis not one simple command; put it in an sh block", command)
		return "", false
	}
	words, target := commands[0].words, ""
	if n := len(words); n > 2 && words[n-2] == ">" {
		words, target = words[:n-2], filepath.Base(words[n-1])
	}
	var cmd *exec.Cmd
	switch {
	case slices.Equal(words, []string{"echo", "$?"}):
		printed, r.exitCode = strconv.Itoa(r.exitCode), 0
		return printed, true
	case words[0] == "cat" && len(words) == 2:
		r.exitCode = 0
		return readText(r.T, filepath.Join(r.folder, words[1])), true
	case words[0] == "tolchain" && !slices.ContainsFunc(words, servesOrConnects.MatchString):
		cmd = process(r.T, r.folder, "tolchain", words[1:]...)
	case words[0] == "curl" && onServer && strings.HasPrefix(curlRequest(words).url, "$TOLCHAIN_SERVER/"):
		if _, err := exec.LookPath("curl"); err != nil {
			r.Skip("the rest of the page needs curl")
		}
		cmd = process(r.T, r.folder, "curl", append([]string{"-sS"}, r.withServer(words[1:])...)...)
	default:
		r.failAt(line, "%s\ncannot be run here; see TestManual for what can, or put it in an sh block", command)
		return "", false
	}
	if onServer {
		cmd.Env = append(cmd.Env, "TOLCHAIN_SERVER="+r.server, "TOLCHAIN_TOKEN="+demoToken)
	}
	var redirected strings.Builder
	if target != "" {
		cmd.Stdout = &redirected
	}
	printed, r.exitCode = finish(r.T, cmd)
	if target != "" {
		writeText(r.T, filepath.Join(r.folder, target), redirected.String())
	}
	if onServer {
		printed = strings.ReplaceAll(printed, r.server, "http://127.0.0.1:8080")
	}
	return printed, true
}

var servesOrConnects = regexp.MustCompile(`^(serve$|--server|--nats)`)

// withServer fills in the variables that name the page's server and its token.
func (r *reader) withServer(words []string) (filled []string) {
	values := map[string]string{"TOLCHAIN_SERVER": r.server, "TOLCHAIN_TOKEN": demoToken, "TOLCHAIN_ADMIN_TOKEN": demoToken}
	for _, word := range words {
		filled = append(filled, os.Expand(word, func(name string) string { return values[name] }))
	}
	return filled
}

func skipsLines(line string) bool {
	return strings.TrimSpace(line) == "..." || strings.TrimSpace(line) == "…"
}

func skipsText(line string) bool { return skipsLines(line) || strings.Contains(line, "…") }

func showsText(line string) bool { return line != "" && !skipsLines(line) }

// linesOf splits a text into lines, without the white space at the end of each and of the whole.
func linesOf(text string) (lines []string) {
	for line := range strings.Lines(strings.TrimRight(text, " \n")) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return lines
}

var longNumber = regexp.MustCompile(`\d+\.\d{10,}(e-?\d+)?`)

// shortenNumbers drops the last digits of a long number, which differ among processors.
func shortenNumbers(line string) string {
	return longNumber.ReplaceAllStringFunc(line, func(number string) string {
		value, _ := strconv.ParseFloat(number, 64)
		return strconv.FormatFloat(value, 'g', 9, 64)
	})
}

func outputMatches(shown []string, printed string) bool {
	var pattern, text strings.Builder
	for _, line := range linesOf(strings.Join(shown, "\n")) {
		if skipsLines(line) {
			pattern.WriteString(`(.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(shortenNumbers(line)), "…", ".*") + `\n`)
		}
	}
	for _, line := range linesOf(printed) {
		text.WriteString(shortenNumbers(line) + "\n")
	}
	return regexp.MustCompile("^" + pattern.String() + "$").MatchString(text.String())
}

func TestOutputIsComparedLineByLine(t *testing.T) {
	t.Parallel()
	const printed = "play  pass\n  worst case 0.30000000000000004\n\nAll hold\n"
	for name, c := range map[string]struct {
		shown   string
		matches bool
	}{
		"all of it":                {"play  pass\n  worst case 0.3\n\nAll hold", true},
		"skipped lines":            {"play  pass\n...\nAll hold", true},
		"skipped text":             {"play …\n...", true},
		"a wrong figure":           {"...\n  worst case 0.31\n...", false},
		"a line that is left out":  {"play  pass\n\nAll hold", false},
		"an end that is left out":  {"play  pass", false},
		"lines in the wrong order": {"...\nAll hold\n...\nplay  pass\n...", false},
		"nothing":                  {"", false},
	} {
		if outputMatches(strings.Split(c.shown, "\n"), printed) != c.matches {
			t.Errorf("%s: a match should be %v", name, c.matches)
		}
	}
}
