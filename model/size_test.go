package model_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"tolchain/model"
)

func sized(size, more string) (*model.Dimension, error) {
	text, _ := json.Marshal(size)
	m, err := model.Read([]byte("tolchain: 1\ndimensions:\n  d:\n    size: " + string(text) + "\n" + more))
	if err != nil {
		return nil, err
	}
	return m.Dimension("d")
}

func TestSizes(t *testing.T) {
	const general = "defaults: {general: ISO 2768-m}"
	for _, c := range []struct {
		text, more    string
		nominal, a, b float64
		unit          string
	}{
		{"15 ±0.009", "", 15, 14.991, 15.009, "mm"},
		{"15 +/-0.009", "", 15, 14.991, 15.009, "mm"},
		{"15+-0.009", "", 15, 14.991, 15.009, "mm"},
		{"10 +0.2/-0.1", "", 10, 9.9, 10.2, "mm"},
		{"10 +0.2 −0.1", "", 10, 9.9, 10.2, "mm"},
		{"23 0/-0.12", "", 23, 22.88, 23, "mm"},
		{"23 –0.12", "", 23, 22.88, 23, "mm"},
		{"104 +0.87", "", 104, 104, 104.87, "mm"},
		{"50 -0.009/-0.025", "", 50, 49.975, 49.991, "mm"},
		{"0.26..0.58", "", 0.42, 0.26, 0.58, "mm"},
		{"-0.2..-0.1", "", -0.15, -0.2, -0.1, "mm"},
		{"12.10/12.00", "", 12.05, 12, 12.1, "mm"},
		{"5.95~6.05", "", 6, 5.95, 6.05, "mm"},
		{"90±5%", "", 90, 85.5, 94.5, "mm"},
		{".375", "", 0.375, 0.375, 0.375, "mm"},
		{"34,6 -0,39", "", 34.6, 34.21, 34.6, "mm"},
		{"1 ±0.005 in", "", 25.4, 25.273, 25.527, "mm"},
		{"25.4 mm ±254 µm", "units: in", 1, 0.99, 1.01, "in"},
		{"87° ±2°", "", 87, 85, 89, "°"},
		{"30° ±15'", "", 30, 29.75, 30.25, "°"},
		{"0.06/40", "    direction: about_x", 0, -0.075, 0.075, "/100"},
		{"90 ±1", "    direction: about_x", 90, 89, 91, "°"},
		// ISO 286-2 prints these.
		{"18 H7", "", 18, 18, 18.018, "mm"},
		{"Ø14h6", "", 14, 13.989, 14, "mm"},
		{"14e8", "", 14, 13.941, 13.968, "mm"},
		{"25 K7", "", 25, 24.985, 25.006, "mm"},
		{"40 P7", "", 40, 39.958, 39.983, "mm"},
		{"100 js6", "", 100, 99.989, 100.011, "mm"},
		{"3150 H11", "", 3150, 3150, 3151.35, "mm"},
		{"45", general, 45, 44.7, 45.3, "mm"},
		{"30", general, 30, 29.8, 30.2, "mm"},
		{"2", "    edge: true\n" + general, 2, 1.8, 2.2, "mm"},
		{"45°", "    side: 40\n" + general, 45, 44.5, 45.5, "°"},
		{"(45)", general, 45, 45, 45, "mm"},
	} {
		d, err := sized(c.text, c.more)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
			continue
		}
		if s := d.Size; math.Abs(s.Nominal-c.nominal)+math.Abs(s.Min-c.a)+math.Abs(s.Max-c.b) > 1e-9 || s.Unit != c.unit || s.Text != c.text {
			t.Errorf("%s: got %+v", c.text, s)
		}
	}
}

func TestSizesThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"5.95-6.05":  `"5.95..6.05"`,
		"5 -5":       "..",
		"15 H":       `has no grade; try "15 H7"`,
		"15 Q7":      "neither a unit nor a letter",
		"4000 H7":    "cannot be looked up",
		"20 H7/g6":   "two parts",
		"3/8":        "fraction",
		"10 0.1":     "give it a sign",
		">= 0":       "needs both",
		"1,000.5":    "thousands",
		"10 mm ±1°":  "mixes a length and an angle",
		"15 ±0.1 xx": "not part of a size",
		"NaN":        "where a number should be",
		"":           "is empty",
	} {
		if _, err := sized(text, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
