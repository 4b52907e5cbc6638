package notation

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	leadingMarks  = regexp.MustCompile(`(?i)^\(?\s*(?:(?:` + strings.Join(symbols, "|") + `)\s*)?`)
	writtenFigure = regexp.MustCompile(`\d+(?:\.\d+)?`)
)

// exactPlaces is the most decimal places that a figure may have once it is converted to the unit that was typed.
const exactPlaces = 6

// Marks returns what stands before and after the figures of a typed size, and holds for any other figures too: a count, a symbol
// such as Ø or R, words such as THRU, and the brackets of a reference.
func Marks(typed string) (before, after string) {
	if isPlain(typed) {
		return "", ""
	}
	count, bare, words := splitCallout(strings.TrimSpace(typed))
	lead := leadingMarks.FindString(bare)
	if strings.HasPrefix(lead, "(") {
		after = ")"
	}
	return count + lead, after + referenceWord.FindString(bare) + words
}

// Rewrite returns a new size with the Marks and the unit of the typed size that it replaces. The new size is given with no marks, in
// the units of the model. If its figures are not exact in the typed unit, they stay in the model's unit, which is then named.
func Rewrite(typed, size, modelUnits string) string {
	context := Context{Units: modelUnits}
	want, err := Parse(size, context)
	if err != nil {
		return size
	}
	before, after := Marks(typed)
	_, bare, _ := splitCallout(strings.TrimSpace(typed))
	if basic := basicWord.FindString(bare); basic != "" && want.Min == want.Max {
		size, after = strings.TrimSuffix(size, " ±0"), basic+after
	}
	forms := []string{size}
	if u := lengthUnitIn(bare); u != nil && want.Unit != Degrees {
		forms = append(inUnit(size, u, context), size+" "+modelUnits, size)
	}
	for _, form := range forms {
		if got, err := Parse(before+form+after, context); err == nil && sameLimits(got, want) {
			return before + form + after
		}
	}
	return size
}

// lengthUnitIn returns the first unit of length in a size, or nil.
func lengthUnitIn(size string) *unit {
	text, _ := normalise(size) // A text that cannot be read has no unit.
	for s := (scanner{rest: text}); strings.ContainsAny(s.rest, digits); {
		s.rest = strings.TrimLeft(s.rest[strings.IndexAny(s.rest, digits):], digits+".")
		if u := s.unit(); u != nil && u != percent && !u.Angle {
			return u
		}
	}
	return nil
}

// inUnit returns the ways to write a size in another unit: with the unit once at the end, and after each figure. There are none if a
// figure is not exact in that unit.
func inUnit(size string, u *unit, c Context) []string {
	exact := true
	converted := writtenFigure.ReplaceAllStringFunc(size, func(text string) string {
		value, _ := strconv.ParseFloat(text, 64) // The pattern matches only numbers.
		value *= c.Millimetres() / u.Factor
		exact = exact && Figure(value) == Figure(Round(value, exactPlaces))
		return Figure(value)
	})
	if !exact {
		return nil
	}
	return []string{converted + " " + u.Text, writtenFigure.ReplaceAllString(converted, "$0 "+u.Text)}
}

func sameLimits(a, b Size) bool {
	miss := max(math.Abs(a.Nominal-b.Nominal), math.Abs(a.Min-b.Min), math.Abs(a.Max-b.Max))
	return a.Unit == b.Unit && a.Class == b.Class && miss <= 1e-12*max(math.Abs(b.Min), math.Abs(b.Max))
}
