package cli

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"tolchain/examples"
)

func TestCheckPrintsUnitsThatDoNotChangeItsExitCode(t *testing.T) {
	wrongShim := bytes.Replace(examples.File("numbered-gearboxes"), []byte("closed: {shim: 1.9}"), []byte("closed: {shim: 1.6}"), 1)
	printed, said, code := run(t, "check", saved(t, wrongShim))
	if code != 0 {
		t.Fatalf("the exit code is %d: %s", code, said)
	}
	for _, want := range []string{`Remark\nGB-1001 +FAIL +pass .*end_play: FAIL; shim = 1.6\nGB-1006 +pass`, `\nS11 +journal 0.003 +FAIL`} {
		if !regexp.MustCompile(want).MatchString(printed) {
			t.Errorf("%q is not in:\n%s", want, printed)
		}
	}
}

func TestTheBuildRecordOfAFile(t *testing.T) {
	file := saved(t, examples.File("numbered-gearboxes"))
	printed, said, _ := run(t, "report", file, "--build", "GB-1003")
	for _, want := range []string{"Build record", "H03", "82.027 mm", "0.108 mm", "judged by the design in the file"} {
		if !strings.Contains(printed, want) {
			t.Errorf("%q is not in the record: %s", want, said)
		}
	}
	if _, said, code := run(t, "report", file, "--build", "GB-9"); code != 2 || !strings.Contains(said, `there is no build "GB-9"`) {
		t.Errorf("an unknown build gives the code %d: %s", code, said)
	}
}
