package cli

import (
	"strings"
	"testing"

	"tolchain/services/internal/version"
)

func TestVersionGivesANumberAndSpeaksOfTheCommit(t *testing.T) {
	printed, _, code := run(t, "version", "--lang", "en")
	if code != 0 || !strings.HasPrefix(printed, "tolchain v") || !strings.Contains(printed, "\ncommit ") {
		t.Errorf("it exits with %d, and prints %q", code, printed)
	}
}

func TestTheCommitIsNotClaimedForOtherCode(t *testing.T) {
	for want, source := range map[string]version.Source{
		"commit ce9ec48": {Commit: "ce9ec48"},
		"commit ce9ec48, with changes that were not committed": {Commit: "ce9ec48", Modified: true},
	} {
		if got := (speaker{}).say(describeCommit(source)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
