package version

import (
	"os"
	"testing"
)

func TestTheStampOfAReleaseIsItsVersion(t *testing.T) {
	t.Cleanup(func() { stamp = "" })
	stamp = "v1.2.3"
	if got := Current().Version; got != "v1.2.3" {
		t.Errorf("the version is %q", got)
	}
}

func TestSourceWithNoRepositoryStillHasAVersion(t *testing.T) {
	before := commit
	t.Cleanup(func() { commit = before })
	for written, want := range map[string]string{"$" + "Format:%H$": number, "ce9ec48f01ab23cd": number + "+ce9ec48f01ab"} {
		commit = written
		if got := String(); got != want {
			t.Errorf("with the commit %q, the version is %q, not %q", written, got, want)
		}
	}
}

func TestTheVersionNamesItsCommit(t *testing.T) {
	for want, source := range map[string]Source{
		"v1.2.3":                       {Version: "v1.2.3"},
		"v1.2.3+ce9ec48f01ab":          {Version: "v1.2.3", Commit: "ce9ec48f01ab23cd"},
		"v1.2.3+ce9ec48f01ab.modified": {Version: "v1.2.3", Commit: "ce9ec48f01ab23cd", Modified: true},
		"v1.2.3+shop.ce9ec48f01ab":     {Version: "v1.2.3+shop", Commit: "ce9ec48f01ab23cd"},
	} {
		if got := source.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// A test's executable carries no commit.
func TestCodeWithNoCommitIsNamedByItsHash(t *testing.T) {
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	if sum, err := hashOfFile(path); err != nil || Code() != sum {
		t.Errorf("the code is named %q, and the hash is %q (%v)", Code(), sum, err)
	}
}
