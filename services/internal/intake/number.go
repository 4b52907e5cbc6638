package intake

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A unit is a length in mm, or an angle in degrees.
type unit struct {
	name   string
	factor float64
	angle  bool
}

var (
	millimetre = unit{"mm", 1, false}
	inch       = unit{"in", 25.4, false}
	degree     = unit{"°", 1, true}
	percent    = unit{name: "%"}
	units      = map[string]unit{}
)

func init() {
	for u, names := range map[unit]string{
		millimetre: "mm мм millimeter millimeters millimetre millimetres", inch: `in inch inches " дюйм дюймы`, percent: "%",
		{"µm", 1e-3, false}: "µm μm um мкм micron microns micrometer micrometre", {"cm", 10, false}: "cm см centimeter centimetre",
		{"m", 1000, false}: "m м meter metre", {"thou", 0.0254, false}: "thou mil mils",
		degree: "° º deg degree degrees град градус градусы", {"rad", 180 / math.Pi, true}: "rad radian radians рад",
	} {
		for name := range strings.FieldsSeq(names) {
			units[name] = u
		}
	}
}

func unitNamed(name string) unit { return units[strings.TrimSuffix(strings.ToLower(name), ".")] }

// A number is what a cell holds.
type number struct {
	value  float64
	signed bool
	unit   unit // if the cell names one
}

var (
	numeral = regexp.MustCompile(`^([-+]?) ?([.,]?\d(?:[\d.,]| \d{3}|'\d{3})*)((?:[eE][-+]\d{1,3})?) ?(\D*)$`)
	// unsure is a number whose one mark could part either its decimals or its thousands.
	unsure   = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	grouped  = regexp.MustCompile(`^[1-9]\d{0,2}([., ']\d{3})+$`)
	decimals = regexp.MustCompile(`\d*[.,]\d+(?:[.,]\d+)*`)

	errNoNumber = errors.New("is not a number")
	errUnsure   = errors.New("could have a decimal mark or a thousands mark; write it with no thousands mark, and the decimal mark of the other cells")
)

func (s *sheet) findDecimalMark() {
	for _, r := range s.rows {
		for _, cell := range r.cells {
			if cell == "" || !strings.ContainsRune("+-.,0123456789\xc2", rune(cell[0])) || len(r.cells) == 1 && len(cell) > 12 {
				continue
			}
			for _, figure := range decimals.FindAllString(cell, 4) {
				if marks := strings.Count(figure, ",") + strings.Count(figure, "."); marks == 1 && !unsure.MatchString(figure) {
					s.comma, s.point = s.comma || strings.Contains(figure, ","), s.point || strings.Contains(figure, ".")
				}
			}
		}
	}
}

// number reads a cell that is one number, with a unit or without.
func (s *sheet) number(cell string) (n number, err error) {
	parts := numeral.FindStringSubmatch(cell)
	if parts == nil {
		return n, errNoNumber
	}
	if n.signed, n.unit = parts[1] != "", unitNamed(parts[4]); parts[4] != "" && n.unit.name == "" {
		return n, errNoNumber
	}
	whole, part := parts[2], ""
	at := strings.LastIndexAny(whole, ".,")
	switch {
	case unsure.MatchString(whole) && (whole[at] == ',' && s.point && !s.comma || whole[at] == '.' && s.comma && !s.point && !s.typed):
		return n, errUnsure
	case at >= 0 && strings.Count(whole, whole[at:at+1]) == 1:
		whole, part = whole[:at], whole[at+1:]
	}
	if strings.ContainsAny(whole, "., '") && !grouped.MatchString(whole) {
		return n, errNoNumber
	}
	digits := strings.NewReplacer(".", "", ",", "", " ", "", "'", "").Replace(whole)
	if n.value, err = strconv.ParseFloat(parts[1]+"0"+digits+"."+part+parts[3], 64); err != nil || math.Abs(n.value) > 1e9 {
		return n, errNoNumber
	}
	return n, nil
}

// in returns a number in a unit. If the cell names none, it is in that of its column, or else already in the one wanted.
func (n number) in(wanted, column unit) (float64, error) {
	from := cmp.Or(n.unit, column, wanted)
	switch {
	case from == wanted:
		return n.value, nil
	case from.angle != wanted.angle || from == percent || wanted.factor == 0:
		return 0, errors.New("is in " + from.name + ", and its size is not")
	}
	return n.value * from.factor / wanted.factor, nil
}

// written returns a number with no exponent, and without the noise of binary fractions.
func written(value float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 13, 64), 64)
	return strconv.FormatFloat(rounded+0, 'f', -1, 64)
}

// deviation returns a deviation as a drawing has it.
func deviation(value float64) string {
	text := written(math.Round(value*1e10) / 1e10)
	if text != "0" && value > 0 {
		return "+" + text
	}
	return text
}
