package figures

// This file writes the sizes of a plan as a shop writes them. Each is narrowed to round figures and never widened, so a
// part that is made to the written size is one that the solved plan allows.

import (
	"math"
	"strconv"
	"strings"

	"tolchain/internal/iso"
	"tolchain/internal/notation"
	"tolchain/model"
	"tolchain/solver"
)

const (
	// leastKept is the share of a tolerance that rounding must leave.
	leastKept = 0.9
	// mostShift is the share of a tolerance by which rounding may move the middle of a size that must stay centred.
	mostShift = 0.01
	// finestPlaces is where rounding gives up, as it must for a size with no tolerance.
	finestPlaces = 9
	// sameLength is the difference within which two lengths are the same.
	sameLength = 1e-9
)

// A Making is a size that is to be made, with all that decides how it is written.
type Making struct {
	solver.Range
	Units     string      // mm or in
	IntoMetal int         // the sign of its deviation, or 0 if it is written about its middle
	Diameter  bool        // it gets the sign Ø, and may get a class of ISO 286
	Centred   bool        // its plan is statistical, and so rests on its middle as well as on its limits
	Drawn     *model.Size // the size on the drawing, if this step makes that
}

// A ShopSize is a size as a shop writes it, with the limits that the text stands for.
type ShopSize struct{ Text, Min, Max string }

// Written returns the first of these forms that suits the size:
//
//	Ø40 H7             the drawing's own text, if the limits are those of the drawing
//	Ø130 -0.02/-0.08   the drawing's nominal with deviations, if they are not
//	Ø41 h12            a class, if a diameter is whole and its limits are exactly those of the class
//	31.69 -0.06        from the limit that leaves the most metal
//	103.4 ±0.8         about the middle
func (m Making) Written() ShopSize {
	places := m.places()
	low, high := round(m.Min, places, up), round(m.Max, places, down)
	if low > high { // It has no tolerance, and no short decimal.
		low = high
	}
	if text, ok := m.asDrawn(); ok {
		least, greatest := SizeLimits(m.Range)
		return ShopSize{text, least, greatest}
	}
	write := func(x float64) string { return trimmed(x, finestPlaces+1, nearest) }
	size := ShopSize{Min: write(low), Max: write(high)}
	switch class := m.class(); {
	case m.hasRoundNominal(places):
		size.Text = withDeviations(m.Drawn.Nominal, low, high)
	case class != "":
		size.Text = class
		size.Min, size.Max = SizeLimits(m.Range)
	case m.IntoMetal == 0 || low <= 0 || low == high:
		return m.aboutMiddle(places)
	case m.IntoMetal < 0:
		size.Text = withDeviations(high, low, high)
	default:
		size.Text = withDeviations(low, low, high)
	}
	size.Text = m.sign() + size.Text
	return size
}

func (m Making) sign() string {
	if m.Diameter {
		return "Ø"
	}
	return ""
}

// usualPlaces returns the places that every shop reads off its instruments: hundredths of a millimetre, or thousandths of an inch.
func usualPlaces(units string) int {
	if units == "in" {
		return 3
	}
	return 2
}

func isExactAt(places int, values ...float64) bool {
	for _, x := range values {
		if round(x, places, down) != round(x, places, up) {
			return false
		}
	}
	return true
}

// places returns the fewest to which the limits can be rounded inward at little cost.
func (m Making) places() int {
	width, usual := difference(m.Max, m.Min), usualPlaces(m.Units)
	if isExactAt(usual, m.Min, m.Max) {
		return usual
	}
	fewest := max(min(usual, placesForDigits(width, 2)), 0) // A wide tolerance needs fewer than the usual ones.
	return placesUntil(fewest, func(places int) bool {
		raised, lowered := round(m.Min, places, up)-m.Min, m.Max-round(m.Max, places, down)
		centred := !m.Centred || math.Abs(raised-lowered)/2 <= mostShift*width
		return places >= finestPlaces || centred && raised+lowered <= (1-leastKept)*width+sameLength
	})
}

// reads reports whether a text, all by itself, stands for exactly the limits of the size.
func (m Making) reads(text string) bool {
	size, err := model.ParseSize(text, m.Units)
	return err == nil && math.Abs(size.Min-m.Min) < sameLength && math.Abs(size.Max-m.Max) < sameLength
}

// asDrawn returns the drawing's text. One that leaves its limits to a general tolerance does not do for a shop.
func (m Making) asDrawn() (string, bool) {
	if m.Drawn == nil {
		return "", false
	}
	text := strings.Join(strings.Fields(strings.Replace(m.Drawn.Text, "..", " .. ", 1)), " ")
	if !strings.ContainsAny(text, "Ø⌀ø∅") && m.reads(m.sign()+text) {
		return m.sign() + text, true
	}
	return text, m.reads(text)
}

func (m Making) hasRoundNominal(places int) bool {
	return m.Drawn != nil && m.Drawn.Nominal > 0 && isExactAt(max(places, usualPlaces(m.Units)+1), m.Drawn.Nominal)
}

// class returns a whole diameter with its class of basic shaft or basic hole, or "" if it has none.
func (m Making) class() string {
	nominal, letter := m.Max, "h"
	if m.IntoMetal > 0 {
		nominal, letter = m.Min, "H"
	}
	if !m.Diameter || m.Units != "mm" || m.IntoMetal == 0 || !isExactAt(0, nominal) {
		return ""
	}
	nominal = round(nominal, 0, nearest)
	for grade := 1; grade <= 18; grade++ {
		micrometres, err := iso.Tolerance(nominal, strconv.Itoa(grade))
		if err == nil && math.Abs(micrometres/1000-(m.Max-m.Min)) < sameLength {
			return Plain(nominal) + " " + letter + strconv.Itoa(grade)
		}
	}
	return ""
}

// aboutMiddle writes a round middle, with the greatest round deviation that stays within the limits.
func (m Making) aboutMiddle(fewest int) ShopSize {
	exact, width := (m.Min+m.Max)/2, m.Max-m.Min
	var middle, half float64
	places := placesUntil(fewest, func(places int) bool {
		middle = round(exact, places, nearest)
		half = max(round(width/2-math.Abs(middle-exact), places, down), 0)
		centred := !m.Centred || math.Abs(middle-exact) <= mostShift*width+sameLength
		return places >= finestPlaces || centred && 2*half >= leastKept*width-sameLength && math.Abs(middle-exact) <= width/2+sameLength
	})
	write := func(x float64) string { return trimmed(x, places, nearest) }
	return ShopSize{m.sign() + write(middle) + " ±" + write(half), write(middle - half), write(middle + half)}
}

// withDeviations writes a nominal with the deviations that give two limits. One that is zero is left out.
func withDeviations(nominal, low, high float64) string {
	upper, lower := round(high-nominal, finestPlaces, nearest), round(low-nominal, finestPlaces, nearest)
	switch {
	case upper == 0 && lower != 0:
		return notation.Figure(nominal) + " " + notation.Deviation(lower)
	case lower == 0 && upper != 0:
		return notation.Figure(nominal) + " " + notation.Deviation(upper)
	}
	return notation.Write(nominal, upper, lower, "")
}

// ShopTolerance writes a runout or a slope that is allowed, with at least two digits, and never a wider one.
func ShopTolerance(width float64, units string) string {
	return trimmed(width, max(usualPlaces(units), placesForDigits(width, 2)), down)
}

// ShopSpread writes the width of a chain rounded up, to three digits or to as many as keep it on its side of a tolerance.
func ShopSpread(spread, tolerance float64) string {
	places := placesUntil(max(placesForDigits(spread, 3), usualPlaces("mm")), func(places int) bool {
		return (round(spread, places, up) > tolerance+sameLength) == (spread > tolerance+sameLength)
	})
	return trimmed(spread, places, up)
}

// ShopDepth writes the ends of a stock, or of what remains of a layer, outward and in round figures. An end stays on its own
// side of zero and of the limits, which may be nil.
func ShopDepth(r solver.Range, limits *solver.Limits, units string) (low, high string) {
	below := func(x float64) bool { return limits != nil && limits.Min != nil && x < *limits.Min-sameLength }
	above := func(x float64) bool { return limits != nil && limits.Max != nil && x > *limits.Max+sameLength }
	places := placesUntil(usualPlaces(units), func(places int) bool {
		least, greatest := round(r.Min, places, down), round(r.Max, places, up)
		return below(least) == below(r.Min) && above(greatest) == above(r.Max) && (least > 0) == (r.Min > sameLength)
	})
	return trimmed(r.Min, places, down), trimmed(r.Max, places, up)
}
