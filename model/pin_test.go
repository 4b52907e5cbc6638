package model

import (
	"strings"
	"testing"
)

const pinnedWasher = `
parts: {spacer: {name: Ours}}
dimensions: {gap: {size: 2 ±0.1, part: spacer}}
pins:
  spacer: {kind: part, project: stock, item: 1, entry: parts/spacer, entries: [parts/spacer = washer, dimensions/gap = t],
    digest: 5afe8ab6347b161dc6eda8b1fa2b9f49c634b65e13b8f6c6f6e3ab62010a870e}
`

func TestAStoredDigestStaysRight(t *testing.T) {
	if m := mustRead(t, pinnedWasher); !m.PinMatches("spacer") {
		t.Errorf("the digest is now %s", m.pinnedDigest(m.PinnedItem("spacer")))
	}
}

func TestAMalformedPinIsRefused(t *testing.T) {
	for patch, want := range map[string]string{
		`{"digest": "abc"}`:                                         "must be 64 hexadecimal digits",
		`{"entry": "dimensions/gap"}`:                               "must be one of the pin's entries, and of its kind",
		`{"entry": "defaults"}`:                                     "must be the path of an entry of a part",
		`{"entries": ["parts/spacer"]}`:                             "must be a path and the id at the source",
		`{"entries": ["parts/spacer/cuts/a = a"]}`:                  "must be a path and the id at the source",
		`{"entries": ["parts/spacer = a", "parts/spacer = other"]}`: "names an entry twice",
	} {
		if err := mergePatch(mustRead(t, pinnedWasher), `{"pins": {"spacer": `+patch+`}}`); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", patch, err)
		}
	}
}

func TestADimensionMayHaveItsOwnGeneralTolerance(t *testing.T) {
	m := mustRead(t, "defaults: {general: m}\ndimensions: {usual: 40, coarse: {size: 40, general: c}, exact: {size: 40, general: none}}")
	for id, want := range map[string]float64{"usual": 40.3, "coarse": 40.8, "exact": 40} {
		if d, err := m.Dimension(id); err != nil || d.Size.Max != want {
			t.Errorf("%s: got %v, %v", id, d, err)
		}
	}
}
