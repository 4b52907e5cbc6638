package serial

import (
	"testing"

	"tolchain/model"
	"tolchain/solver/internal/result"
)

func TestARecordedShimIsTrustedOnlyIfAReadingCouldCallForIt(t *testing.T) {
	m, err := model.Read([]byte(`tolchain: 1
dimensions:
  bore: {size: 52 ±0.3, part: housing}
  bearing: {size: 50 ±0.1, part: bearing}
  shim: 2 ±0.005
measurements:
  housings: {of: bore, serials: [H1, H2], values: [52.1, 51.9]}
requirements:
  play: {formula: bore - bearing - shim, limits: 0.03..0.17, shims: {link: shim, sizes: [1.5, 1.6, 1.7, 1.8, 1.9, 2, 2.1, 2.2, 2.3]}}
`))
	if err != nil {
		t.Fatal(err)
	}
	// The gap of H1 is 2 to 2.2, so it takes a shim of 1.9, 2 or 2.1, and no one of them serves all of that range.
	for shim, want := range map[float64]string{2.1: result.Pass, 1.7: result.Fail} {
		b, err := New(m, Options{}).SolveBuild(t.Context(), m, &model.Build{Serials: []string{"H1"}, Closed: map[string]float64{"shim": shim}}, false)
		if err != nil {
			t.Fatal(err)
		}
		if take := b.Takes["play"]; b.Verdict != want || !take.Recorded || *take.Size != shim {
			t.Errorf("with the shim %v, the verdict is %s, and the take %+v", shim, b.Verdict, take)
		}
		if assumes := len(b.Warnings) == 1 && b.WarningsCoded[0].Code == "serial.by_reading"; assumes != (want == result.Pass) {
			t.Errorf("with the shim %v, the warnings are %q", shim, b.Warnings)
		}
	}
}
