package docs_test

import (
	"cmp"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

// A usage is what the help of one command lists.
type usage struct{ commands, flags []string }

var (
	usages        sync.Map // by the command's words
	listedCommand = regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`)
	listedFlag    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)`)
	writtenFlag   = regexp.MustCompile(`^\[?(--?[a-z][\w-]*)`)
	commandWord   = regexp.MustCompile(`^[a-z]+$`)
	assignment    = regexp.MustCompile(`(?s)^(\w+)=(.*)$`)
	quotedCommand = regexp.MustCompile("`(tolchain [^`]+)`")
)

func usageOf(t *testing.T, command ...string) usage {
	t.Helper()
	key := strings.Join(command, " ")
	if known, ok := usages.Load(key); ok {
		return known.(usage)
	}
	help, exitCode := finish(t, process(t, t.TempDir(), "tolchain", slices.Concat(command, []string{"--help"})...))
	if exitCode != 0 {
		t.Fatalf("tolchain %s --help: %s", key, help)
	}
	var u usage
	for _, match := range listedCommand.FindAllStringSubmatch(help, -1) {
		u.commands = append(u.commands, match[1])
	}
	for _, match := range listedFlag.FindAllStringSubmatch(help, -1) {
		u.flags = append(u.flags, strings.Fields(match[1]+" "+match[2])...)
	}
	usages.Store(key, u)
	return u
}

// checkScript checks the calls of tolchain and of curl in a script that is not run.
func (r *reader) checkScript(firstLine int, script string) {
	for _, command := range shellCommands(script) {
		line, words := firstLine+command.line, command.words
		for len(words) > 0 && (assignment.MatchString(words[0]) || slices.Contains([]string{"export", "sudo", "time", "{"}, words[0])) {
			if match := assignment.FindStringSubmatch(words[0]); match != nil {
				r.assigned[match[1]] = match[2]
			}
			words = words[1:]
		}
		switch {
		case len(words) == 0:
		case path.Base(words[0]) == "tolchain":
			r.checkArguments(line, words[1:])
		case strings.HasPrefix(strings.Join(words, " "), "go run . "):
			r.checkArguments(line, words[3:])
		case words[0] == "curl":
			r.checkRoute(line, curlRequest(words))
		}
	}
}

// checkQuotedCommands checks the calls of tolchain that stand in sentences and tables.
func (r *reader) checkQuotedCommands(page string) {
	for i, line := range strings.Split(page, "\n") {
		for _, match := range quotedCommand.FindAllStringSubmatch(line, -1) {
			r.checkArguments(i+1, strings.Fields(strings.ReplaceAll(match[1], `\|`, " "))[1:])
		}
	}
}

func (r *reader) checkArguments(line int, args []string) {
	var command []string
	if len(args) > 1 && args[0] == "--lang" {
		args = args[2:]
	}
	u := usageOf(r.T)
	for ; len(u.commands) > 0 && len(args) > 0; args = args[1:] {
		if writtenFlag.MatchString(args[0]) {
			break
		}
		if !commandWord.MatchString(args[0]) {
			return // A placeholder stands for the command.
		}
		if command = append(command, args[0]); !slices.Contains(u.commands, args[0]) {
			r.failAt(line, "there is no command tolchain %s", strings.Join(command, " "))
			return
		}
		u = usageOf(r.T, command...)
	}
	for _, arg := range args {
		if flag := writtenFlag.FindStringSubmatch(arg); flag != nil && !slices.Contains(u.flags, flag[1]) {
			r.failAt(line, "tolchain %s has no flag %s", strings.Join(command, " "), flag[1])
		}
	}
}

type httpRequest struct{ method, url string }

var (
	curlFlagWithValue = regexp.MustCompile(`^(-[a-zA-Z]*[HXdoTFuwbcD]|--(header|request|data.*|json|output|upload-file|form|cacert))$`)
	curlFlagWithBody  = regexp.MustCompile(`^(-[a-zA-Z]*[dF]|--(data.*|json|form))$`)
	serverOfURL       = regexp.MustCompile(`^(https?://[^/]+|\$TOLCHAIN_SERVER)`)
)

func curlRequest(words []string) (request httpRequest) {
	implied := "GET"
	for i := 1; i < len(words); i++ {
		word := words[i]
		switch {
		case !strings.HasPrefix(word, "-"):
			request.url = word
		case curlFlagWithBody.MatchString(word):
			implied = "POST"
		case word == "-G":
			request.method = "GET"
		case (strings.HasSuffix(word, "X") || word == "--request") && i+1 < len(words):
			request.method = words[i+1]
		}
		if curlFlagWithValue.MatchString(word) {
			i++
		}
	}
	request.method = cmp.Or(request.method, implied)
	return request
}

// checkRoute looks a request up in the OpenAPI document. A variable that the page has not set stands for any text.
func (r *reader) checkRoute(line int, request httpRequest) {
	url := os.Expand(request.url, func(name string) string {
		if value := r.assigned[name]; strings.Contains(value, "/") {
			return value
		}
		return "$" + name
	})
	route, _, _ := strings.Cut(serverOfURL.ReplaceAllString(url, ""), "?")
	if !strings.HasPrefix(route, "/") {
		r.failAt(line, "the URL %q of curl names no server that the page has set", request.url)
		return
	}
	var document struct{ Paths map[string]map[string]any }
	readJSON(r.T, "../services/internal/gateway/openapi.json", &document)
	for pattern, methods := range document.Paths {
		if routeFits(pattern, route) && (methods[strings.ToLower(request.method)] != nil || strings.HasPrefix(request.method, "$")) {
			return
		}
	}
	r.failAt(line, "there is no route %s %s", request.method, route)
}

func routeFits(pattern, route string) bool {
	return slices.EqualFunc(strings.Split(pattern, "/"), strings.Split(route, "/"), func(wanted, given string) bool {
		return wanted == given || strings.HasPrefix(wanted, "{") || strings.HasPrefix(given, "$")
	})
}
