package docs_test

import (
	"encoding/json"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tolchain/services"
)

var update = flag.Bool("update", false, "write into the pages what the program prints now")

// TestMain lets the test binary stand in for the program, so that each command has a folder and variables of its own.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(services.Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

// TestManual runs the code blocks of each page, in order, in an empty folder that has a copy of examples/.
//
//	go test ./docs -run 'Manual/^closing$'            one page
//	go test ./docs -run 'Manual/^closing$' -update    also rewrites its console blocks with what is printed now
//
// The words after the opening fence say how a block is checked:
//
//	yaml             A block that begins with "tolchain: 1" is a whole model, and must solve with no error.
//	                 Any other is a fragment, whose keys must be those of one place in the model file.
//	yaml invalid     A model with a deliberate mistake, which must be refused.
//	yaml foreign     The YAML of another program, which is not checked.
//	title=NAME       The block, in any language, is saved under that name for the page's later commands.
//	console          Each "$ tolchain", "$ cat FILE" and "$ echo $?" is run, with "> FILE" if it has that, and must print
//	                 the lines below it. A line "..." skips any lines, and "…" within a line skips any text.
//	                 -update leaves alone a command with either of those, and one that ends in an error.
//	console server   The same, on a demo server of the page's own. "$ curl" is run too, at $TOLCHAIN_SERVER with $TOLCHAIN_TOKEN.
//	sh               Nothing is run. The commands and flags of tolchain, and the routes of curl, must exist.
//
// A command of tolchain that is quoted in a sentence or a table must exist too, with its flags.
func TestManual(t *testing.T) {
	t.Parallel()
	for _, path := range testedPages(t) {
		t.Run(strings.TrimSuffix(strings.Replace(path, "../", "top-", 1), ".md"), func(t *testing.T) {
			t.Parallel()
			text := readText(t, path)
			r := newReader(t, path)
			blocks := codeBlocks(text)
			for _, b := range blocks {
				r.follow(b)
			}
			r.checkQuotedCommands(text)
			if rewritten := withBlocks(text, blocks); *update && rewritten != text {
				writeText(t, path, rewritten)
			}
		})
	}
}

// A change to the fences or to their parser must not leave TestManual with nothing to check.
func TestThePagesHaveBlocksToRun(t *testing.T) {
	t.Parallel()
	found := map[string]int{}
	for _, path := range testedPages(t) {
		for _, b := range codeBlocks(readText(t, path)) {
			found[b.language]++
			if b.isModel() {
				found["model"]++
			}
		}
	}
	for kind, least := range map[string]int{"model": 20, "yaml": 30, "console": 20, "sh": 30} {
		if found[kind] < least {
			t.Errorf("found %d blocks of the kind %q; the manual has at least %d", found[kind], kind, least)
		}
	}
}

// testedPages returns the paths of the manual's pages, and of those at the top of the repository.
func testedPages(t *testing.T) []string {
	t.Helper()
	inside, _ := filepath.Glob("*.md") // Only a malformed pattern is an error.
	above, _ := filepath.Glob("../*.md")
	if len(inside) == 0 || len(above) == 0 {
		t.Fatalf("found %d pages in docs and %d above it", len(inside), len(above))
	}
	return slices.Concat(inside, above)
}

// A reader follows one page in a folder of its own.
type reader struct {
	*testing.T
	path     string
	folder   string
	server   string            // the URL of the page's demo server, once it runs
	exitCode int               // of the last command
	assigned map[string]string // the shell variables that the page has set
}

func newReader(t *testing.T, path string) *reader {
	r := &reader{T: t, path: filepath.Join("docs", path), folder: t.TempDir(), assigned: map[string]string{}}
	if err := os.CopyFS(filepath.Join(r.folder, "examples"), os.DirFS("../examples")); err != nil {
		t.Fatal(err)
	}
	return r
}

// failAt reports a fault at a line of the page.
func (r *reader) failAt(line int, format string, args ...any) {
	r.Helper()
	r.Errorf("%s:%d: "+format, append([]any{r.path, line}, args...)...)
}

func (r *reader) follow(b *codeBlock) {
	if name := b.title(); name != "" {
		if !fs.ValidPath(name) {
			r.failAt(b.line, "the title %q is not the name of a file in the reader's folder", name)
			return
		}
		writeText(r.T, filepath.Join(r.folder, name), b.text())
	}
	switch {
	case b.has("foreign"):
	case b.isModel():
		r.solveModel(b)
	case b.language == "yaml":
		r.checkFragment(b)
	case b.language == "console":
		r.runConsole(b)
	case b.language == "sh":
		r.checkScript(b.line+1, b.text())
	case strings.HasPrefix(b.text(), "$ "):
		r.failAt(b.line, "a block of commands with their output opens with ```console, so that it is run")
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func writeText(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func readJSON(t *testing.T, path string, value any) {
	t.Helper()
	if err := json.Unmarshal([]byte(readText(t, path)), value); err != nil {
		t.Fatalf("%s: %v", path, err)
	}
}
