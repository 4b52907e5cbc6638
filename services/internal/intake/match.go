package intake

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/spc"
	"tolchain/model"
)

func plainName(name string) string {
	return strings.ToLower(strings.ReplaceAll(idOf("_"+name), "_", ""))
}

// measurables holds what can be measured in a model: its dimensions, and its operations as "process.id".
type measurables struct {
	ids       map[string]bool
	byName    map[string]string // by each plain name; "" if that stands for several
	spellings []string          // every id and name
}

func measurable(m *model.Model) measurables {
	sizes := measurables{ids: map[string]bool{}, byName: map[string]string{}}
	add := func(name, of string) {
		sizes.ids[of], sizes.spellings = true, append(sizes.spellings, name)
		if known, taken := sizes.byName[plainName(name)]; taken && known != of {
			of = ""
		}
		sizes.byName[plainName(name)] = of
	}
	for _, id := range m.IDs(string(entry.Dimensions)) {
		add(id, id)
		add(m.EntryName(string(entry.Dimensions.Path(id))), id)
	}
	for _, plan := range m.IDs("processes") {
		path := entry.Processes.Path(plan)
		for _, id := range slices.Concat(m.IDs(string(path.Within("cuts"))), m.IDs(string(path.Within("blank")))) {
			add(id, plan+"."+id)
			add(plan+"."+id, plan+"."+id)
		}
	}
	delete(sizes.byName, "")
	return sizes
}

// named returns the one size that has an id or a name, or "".
func (sizes measurables) named(name string) string {
	if sizes.ids[name] {
		return name
	}
	return sizes.byName[plainName(name)]
}

// matcher returns the function that finds a characteristic's size by its name or, failing that, by an alias that no other has.
func (in *Inspection) matcher(sizes measurables) func(*Characteristic) string {
	aliases := map[string]int{}
	for _, c := range in.Characteristics {
		for _, alias := range slices.Compact(append([]string{c.Name}, c.aliases...)) {
			aliases[plainName(alias)]++
		}
	}
	return func(c *Characteristic) string {
		of := sizes.named(c.Name)
		for _, alias := range c.aliases {
			if aliases[plainName(alias)] == 1 {
				of = cmp.Or(of, sizes.byName[plainName(alias)])
			}
		}
		return of
	}
}

func (in *Inspection) checkChosen(chosen map[string]string) {
	for name := range chosen {
		if len(in.Errors) == 0 && !slices.ContainsFunc(in.Characteristics, func(c *Characteristic) bool { return c.Name == name }) {
			in.fail(0, "inspection.no_such_characteristic", "the file has no characteristic %.100q", name)
		}
	}
}

// Match pairs the characteristics with the dimensions and cuts of a model, by name, and makes the patch that records
// them. Chosen overrides that, by the characteristic's name; "" leaves one out. Source names the file.
func (in *Inspection) Match(m *model.Model, chosen map[string]string, source string) {
	in.checkChosen(chosen)
	matchOf := in.matcher(measurable(m))
	ids, batches, recorded := newNamer(m, entry.Measurements), object{}, recordedIn(m)
	for _, c := range in.Characteristics {
		of, given := chosen[c.Name]
		if !given {
			of = matchOf(c)
		}
		if of == "" {
			continue
		}
		factor, sound := c.match(m, of)
		if factor == 0 || !sound && !given {
			continue
		}
		values := make([]float64, len(c.values))
		for i, value := range c.values {
			values[i] = *figure(value * factor)
		}
		id := ids.free(of+"_batch", "")
		if earlier := recorded(of).Add(id, values, c.serials); earlier != "" {
			if c.doubt("inspection.recorded_before", "its values are already recorded for %s, in the batch %s", of, earlier); !given {
				continue
			}
		}
		c.Of = of
		batches = append(batches, member{id, c.batch(values, source, in.accuracyOf(m, of))})
	}
	if len(batches) == 0 || len(in.Errors) > 0 {
		return
	}
	in.Patch = append(object{{"measurements", batches}}, in.memory...).json()
	if _, err := patched(m, in.Patch); err != nil {
		in.Patch = nil
		in.failWith(0, err)
	}
}

// recordedIn returns the function that gives what a model's batches hold of a size.
func recordedIn(m *model.Model) func(of string) *spc.Repeats {
	all := map[string]*spc.Repeats{}
	recorded := func(of string) *spc.Repeats {
		if all[of] == nil {
			all[of] = &spc.Repeats{}
		}
		return all[of]
	}
	for _, id := range m.IDs(string(entry.Measurements)) {
		if batch := m.Measurement(id); !batch.Retired {
			recorded(batch.Of).Add(id, batch.Values, batch.Serials)
		}
	}
	return recorded
}

// batch returns the entry that records a characteristic, whose values are in the unit of its size.
func (c *Characteristic) batch(values []float64, source string, accuracy float64) object {
	fields := object{{"name", message.Shorten(strings.TrimSuffix(c.Name+", "+source, ", "), 250)}, {"of", c.Of}}
	if c.times != nil {
		fields = append(fields, member{"date", slices.Min(c.times)[:len(time.DateOnly)]})
	}
	fields = append(fields, member{"values", values})
	if accuracy > 0 {
		fields = append(fields, member{"accuracy", accuracy})
	}
	for _, labels := range []struct {
		key   string
		texts []string
	}{{"serials", c.serials}, {"times", c.times}, {"subgroups", c.subgroups}} {
		if labels.texts != nil {
			fields = append(fields, member{labels.key, labels.texts})
		}
	}
	return fields
}

// accuracyOf returns the accuracy of the gauge for a size. It is a length, so it says nothing of an angle.
func (in *Inspection) accuracyOf(m *model.Model, of string) float64 {
	if unitOfSize(m, of) != m.Units() {
		return 0
	}
	return in.accuracy
}

// unitOfSize returns the unit in which a batch holds the values of a dimension or an operation.
func unitOfSize(m *model.Model, of string) string {
	if d, _ := m.Dimension(of); d != nil {
		return d.Size.Unit
	} else if plan, _, _ := strings.Cut(of, "."); m.Has(string(entry.Processes.Path(plan))) {
		if p, _ := m.Process(plan); p != nil && entry.Direction(p.Direction).Angular() {
			return model.Per100
		}
	}
	return m.Units()
}

// factorTo returns what a value in some unit is multiplied by to be in that of a size. A value with no unit is in that already.
func factorTo(m *model.Model, of, unit string) (float64, error) {
	wanted := unitOfSize(m, of)
	factor, err := number{value: 1}.in(unitOrName(wanted), unitOrName(unit))
	if err != nil || factor == 0 {
		return 0, message.Errorf("posted.other_unit", "%s is in %s, and a value in %.20q cannot be turned into that", of, wanted, unit)
	}
	return factor, nil
}

// match returns what a characteristic's values are multiplied by to be in the unit of a size, or 0 if they cannot be. It
// is not sound if they lie far from that size.
func (c *Characteristic) match(m *model.Model, of string) (factor float64, sound bool) {
	d, _ := m.Dimension(of)
	factor, err := factorTo(m, of, c.Unit)
	if err != nil {
		c.doubt("inspection.other_unit", "it is in %.20s, and %s is in %s", c.Unit, of, unitOfSize(m, of))
		return 0, false
	}
	if d == nil {
		return factor, true
	}
	differs := func(limit *float64, own float64) bool { return limit != nil && math.Abs(*limit*factor-own) > 1e-6 }
	switch {
	case math.Abs(c.Mean*factor-d.Size.Middle()) > max(3*d.Size.Width(), math.Abs(d.Size.Nominal)/100):
		c.doubt("inspection.mean_is_far", "its mean is far from %s, which is %s; it may be another size, or deviations, or in another unit", of, d.Size.Text)
		return factor, false
	case differs(c.Min, d.Size.Min) || differs(c.Max, d.Size.Max):
		c.doubt("inspection.other_limits", "the file's limits are not those of %s, which is %s", of, d.Size.Text)
	case c.Min == nil && c.Max == nil:
		c.Min, c.Max = figure(d.Size.Min/factor), figure(d.Size.Max/factor)
		c.sum()
	}
	return factor, true
}

// doubt records why a match may be wrong.
func (c *Characteristic) doubt(code, format string, args ...any) {
	m := message.New(code, format, args...)
	c.Doubt, c.DoubtCoded = m.Text, &m
}
