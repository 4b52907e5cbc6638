package docs_test

import (
	"bufio"
	"context"
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"
)

const (
	asProgram   = "MANUAL_TEST_AS_PROGRAM" // the variable that makes the test binary run as tolchain
	demoToken   = "a-token-for-the-tests-of-the-manual"
	badInput    = 2 // the exit code
	anyFreePort = "127.0.0.1:0"
)

// process prepares a command that has a deadline, and none of the variables of whoever runs the tests.
func process(t *testing.T, folder, name string, args ...string) *exec.Cmd {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	t.Cleanup(cancel)
	if name == "tolchain" {
		var err error
		if name, err = os.Executable(); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = folder
	cmd.Env = []string{asProgram + "=1", "HOME=" + folder, "TMPDIR=" + os.TempDir(), "TOLCHAIN_LISTEN=" + anyFreePort, "GORACE=atexit_sleep_ms=0"}
	return cmd
}

// finish runs a command to its end, and returns its exit code and what it printed on the streams that lead nowhere else.
func finish(t *testing.T, cmd *exec.Cmd) (printed string, exitCode int) {
	t.Helper()
	var out strings.Builder
	cmd.Stderr = &out
	if cmd.Stdout == nil {
		cmd.Stdout = &out
	}
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return out.String(), cmd.ProcessState.ExitCode()
}

var loopbackURL = regexp.MustCompile(`http://127\.0\.0\.1:\d+`)

// startDemo runs a demo server until the end of the test, and returns its URL.
func startDemo(t *testing.T) string {
	t.Helper()
	cmd := process(t, t.TempDir(), "tolchain", "serve", "--demo")
	cmd.Env = append(cmd.Env, "TOLCHAIN_ADMIN_TOKEN="+demoToken)
	var log strings.Builder
	cmd.Stderr = &log
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // The end of the test's context has killed it.
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if url := loopbackURL.FindString(lines.Text()); url != "" {
			return url
		}
	}
	t.Fatalf("the demo server ended with %v:\n%s", cmd.Wait(), &log)
	return ""
}
