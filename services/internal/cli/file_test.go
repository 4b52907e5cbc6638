package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheFlagsOfASheetDoNotHideTheFaultOfAFile(t *testing.T) {
	for name, c := range map[string]struct{ content, want string }{
		"damaged.csv": {"Name,Nominal,Tol\nA\x00b,1,0.1\n", "this is not a text file"},
		"model.yaml":  {"tolchain: 1\n", "the flags for a sheet do not apply"},
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, said, code := run(t, "check", path, "--limits", "0..2", "--lang", "en"); code != 2 || !strings.Contains(said, c.want) {
			t.Errorf("%s: it exits with %d, and says %q", name, code, said)
		}
	}
}
