package cli

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"tolchain/events"
	"tolchain/examples"
	"tolchain/services/internal/language"
)

func TestAFileIsTraced(t *testing.T) {
	stock := examples.File("numbered-gearboxes")
	file, tighter := saved(t, stock), saved(t, bytes.Replace(stock, []byte("50 ±0.05"), []byte("50 ±0.01"), 1))
	for name, c := range map[string]struct {
		args []string
		want string
	}{
		"a batch":  {[]string{file, "--batch", "collars"}, "Units: 6. Free pieces: 8."},
		"a serial": {[]string{file, "--serial", "S01"}, "H01"},
		"a change": {[]string{tighter, "--was", file, "--only", "differs"}, "pieces of 2 units, and 0 free pieces"},
		"nothing":  {[]string{file}, "name one thing to trace"},
	} {
		t.Run(name, func(t *testing.T) {
			if printed, said, _ := run(t, append([]string{"trace"}, c.args...)...); !strings.Contains(printed+said, c.want) {
				t.Errorf("%q is not in:\n%s%s", c.want, printed, said)
			}
		})
	}
}

func TestTheHistoryTellsAConcessionInWords(t *testing.T) {
	added := json.RawMessage(`{"serial": "S3", "decision": "use_with", "with": ["H3"], "reason": "It is deep"}`)
	lines := speaker{language.English}.editLines([]events.Event{{Type: "concession.added", Path: "concessions/C1", New: added}})
	if want := "concession C1 for S3, use only with H3: It is deep"; lines[0] != want {
		t.Errorf("got %q, want %q", lines[0], want)
	}
}
