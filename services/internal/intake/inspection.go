package intake

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/units"
	"tolchain/model"
)

// The limits on an inspection file.
const (
	maxCharacteristics = 10_000
	maxValues          = 100_000 // of one
)

// An Inspection is a file of measurements as it was read. QIF and DFQ files have no Table.
type Inspection struct {
	Remarks
	Table
	Format          string            `json:"format"` // qif, dfq, or the layout of a table
	Characteristics []*Characteristic `json:"characteristics"`
	Patch           json.RawMessage   `json:"patch,omitempty"` // records the batches that are matched

	memory   object  // remembers the user's corrections
	accuracy float64 // of the gauge
}

// The layouts of a table of measurements.
const (
	ByPart           = "by_part"           // one row for each part
	ByCharacteristic = "by_characteristic" // one row for each characteristic, or for each value
	BySubgroup       = "by_subgroup"       // one row for each subgroup of one characteristic
	SubgroupColumns  = "subgroup_columns"  // one column for each subgroup of one characteristic
)

// Layouts lists the possible layouts of a table.
var Layouts = []string{ByPart, ByCharacteristic, BySubgroup, SubgroupColumns}

var (
	dfqMark        = regexp.MustCompile(`(?m)^K(0100|1001|2001|2002)[/ ]`)
	pageOrWorkbook = regexp.MustCompile(`(?i)<(html|table|workbook)[\s>]`)
)

// ReadInspection reads QIF results, a Q-DAS DFQ file, or a table.
func ReadInspection(data []byte, o Options) *Inspection {
	in := &Inspection{Remarks: newRemarks(), Table: newTable(), Characteristics: []*Characteristic{}}
	if err := in.read(data, o); err != nil {
		in.refuse(err)
	}
	if len(in.Errors) == 0 {
		in.finish(units.Named(o.Units))
	}
	if len(in.Errors) > 0 {
		in.Characteristics = []*Characteristic{}
	}
	return in
}

func (in *Inspection) read(data []byte, o Options) (err error) {
	var text []byte
	if o.Accuracy != "" {
		in.accuracy, _ = decimal(o.Accuracy)
	}
	switch {
	case math.IsNaN(in.accuracy) || in.accuracy < 0:
		return errBadAccuracy
	case len(data) > model.MaxBytes:
		return message.Errorf("sheet.file_too_large", "the file is past the limit of %d MiB", model.MaxBytes>>20)
	case o.Layout != "" && !slices.Contains(Layouts, o.Layout):
		return message.Errorf("inspection.unknown_layout", "the layout is one of %v", Layouts)
	case o.Units != "" && !isLength(units.Named(o.Units)):
		return message.Errorf("inspection.unknown_units", "the units are mm, um, m, in or thou, not %.20q", o.Units)
	case !isWorkbook(data):
		if text, err = in.text(data); err != nil {
			return err
		}
	}
	switch start := sampleOf(text); {
	case bytes.HasPrefix(bytes.TrimSpace(start), []byte("<")) && !pageOrWorkbook.Match(start):
		in.Format = "qif"
		return in.readQIF(text, o.Units != "")
	case dfqMark.Match(start):
		in.Format = "dfq"
		return in.readDFQ(text)
	}
	l := inspections.open(data, o, &in.Remarks, &in.Table)
	if l == nil {
		return nil
	}
	if err = in.readTable(l); err == nil {
		in.memory = l.memory(entry.InspectionLayouts, o)
	}
	return err
}

// finish leaves out the characteristics that have no values, and sums up and checks the others. Those that name no unit get one.
func (in *Inspection) finish(unit units.Unit) {
	in.Characteristics = slices.DeleteFunc(in.Characteristics, func(c *Characteristic) bool {
		if len(c.values) == 0 && !c.explained {
			in.note(0, "inspection.characteristic_empty", "%.100q has no values", c.Name)
		} else if len(c.values) > maxValues {
			in.fail(0, "inspection.too_many_values", "%.100q is past the limit of %d values", c.Name, maxValues)
		}
		return len(c.values) == 0
	})
	if len(in.Characteristics) == 0 {
		in.fail(0, "inspection.no_values", "the file holds no measured values")
	}
	taken, counts := map[string]bool{}, map[string]int{}
	for _, c := range in.Characteristics {
		for stem := c.Name; taken[c.Name]; counts[stem]++ {
			c.Name = fmt.Sprintf("%s (%d)", stem, counts[stem]+2)
		}
		if taken[c.Name] = true; c.Unit == "" && !c.angular {
			c.Unit = unit.Name
		}
		c.writtenSerials = c.serials
		in.checkLabels(c)
		if c.sum() {
			in.note(0, "inspection.starts_at_zero", "%.100q starts at zero and has no value below that, so only its upper limit counts, as for a flatness", c.Name)
		}
		in.checkValues(c)
	}
	in.checkCopies()
}

func (in *Inspection) add(c *Characteristic) error {
	if in.Characteristics = append(in.Characteristics, c); len(in.Characteristics) > maxCharacteristics {
		return message.Errorf("inspection.too_many_characteristics", "the file is past the limit of %d characteristics", maxCharacteristics)
	}
	return nil
}

// decimal reads a number of a file that a program wrote.
func decimal(text string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.Replace(tidy(text), ",", ".", 1), 64)
	if err != nil || !(math.Abs(value) <= 1e9) {
		return math.NaN(), false
	}
	return value, true
}
