package gauging

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
)

// fullBatch is the count at which a batch takes no more. The log holds a batch's lists whole for each change of them, so a
// larger one would make each post dearer, and a smaller one would make more entries.
const fullBatch = 200

// maxStem is how many characters of a size's name go into the id of a batch.
const maxStem = 40

// A series is what the readings of one batch have in common.
type series struct {
	of, date                     string
	accuracy                     float64
	hasSerials, hasTimes, groups bool
}

// A batch holds the fields that a patch gives to one.
type batch struct {
	id        string
	Of        string    `json:"of"`
	Date      string    `json:"date"`
	Values    []float64 `json:"values"`
	Serials   []string  `json:"serials,omitempty"`
	Accuracy  float64   `json:"accuracy,omitempty"`
	Times     []string  `json:"times,omitempty"`
	Subgroups []string  `json:"subgroups,omitempty"`
}

// batches finds the batch for each reading of a post. Those that take readings are known by their ids, such as bore_20260331
// and bore_20260331_2, so a batch that someone has typed or imported is left as it is.
type batches struct {
	model   *model.Model
	open    map[series]*batch
	touched []*batch
	made    map[string]bool
	places  map[string]int // of each batch in the order of the model, once that is needed
}

func newBatches(m *model.Model) *batches {
	return &batches{model: m, open: map[series]*batch{}, made: map[string]bool{}}
}

// add puts a reading into a batch, and returns its id. That comes after the batch of the earlier reading, if one is named, since
// the order of the batches decides between two readings of one time.
func (bs *batches) add(r Reading, date, after string) string {
	s := series{r.Of, date, r.Accuracy, r.Serial != "", r.Time != "", r.Subgroup != ""}
	b := bs.open[s]
	if b == nil {
		b = bs.stored(s)
	}
	switch {
	case b == nil, len(b.Values) >= fullBatch && !s.groups,
		after != "" && (slices.Contains(b.Serials, r.Serial) || bs.placeOf(b.id) <= bs.placeOf(after)):
		b = &batch{id: idOf(s, bs.count(s)+1), Of: s.of, Date: s.date, Accuracy: s.accuracy}
		bs.made[b.id] = true
		if bs.places != nil {
			bs.places[b.id] = len(bs.places)
		}
	}
	if bs.open[s] != b {
		bs.open[s], bs.touched = b, append(bs.touched, b)
	}
	b.Values = append(b.Values, r.Value)
	if s.hasSerials {
		b.Serials = append(b.Serials, r.Serial)
	}
	if s.hasTimes {
		b.Times = append(b.Times, r.Time)
	}
	if s.groups {
		b.Subgroups = append(b.Subgroups, r.Subgroup)
	}
	return b.id
}

func idOf(s series, number int) string {
	name := []rune(strings.ReplaceAll(s.of, ".", "_"))
	id := string(name[:min(len(name), maxStem)]) + "_" + strings.ReplaceAll(s.date, "-", "")
	if number > 1 {
		id += "_" + strconv.Itoa(number)
	}
	return id
}

// count returns how many of the ids for a size and a day are taken, up to the first that is free.
func (bs *batches) count(s series) (n int) {
	for id := idOf(s, 1); bs.made[id] || bs.model.Has(string(entry.Measurements.Path(id))); id = idOf(s, n+1) {
		n++
	}
	return n
}

// stored returns the model's last batch of a series, or nil if there is none that may take more. Subgroups are named within
// one file, so those of two posts never share a batch.
func (bs *batches) stored(s series) *batch {
	for n := bs.count(s); n > 0 && !s.groups; n-- {
		found := bs.model.Measurement(idOf(s, n))
		if found == nil || found.Values == nil || s != (series{found.Of, found.Date, found.Accuracy, found.Serials != nil, found.Times != nil, found.Subgroups != nil}) {
			continue
		}
		if found.Retired || len(bs.model.ProcessChanges(found.ID)) > 0 || bs.model.PinOf(string(entry.Measurements.Path(found.ID))) != "" {
			return nil
		}
		// Its accuracy is left out, so that it stays as it was written.
		return &batch{id: found.ID, Of: found.Of, Date: found.Date, Values: found.Values, Serials: found.Serials, Times: found.Times}
	}
	return nil
}

func (bs *batches) placeOf(id string) int {
	if bs.places == nil {
		bs.places = map[string]int{}
		for place, stored := range bs.model.IDs(string(entry.Measurements)) {
			bs.places[stored] = place
		}
		for _, b := range bs.touched {
			if bs.made[b.id] {
				bs.places[b.id] = len(bs.places)
			}
		}
	}
	return bs.places[id]
}

// patch returns the merge patch of the batches that have taken readings, in the order in which they first did.
func (bs *batches) patch() []byte {
	var members []string
	for _, b := range bs.touched {
		id, _ := json.Marshal(b.id)
		fields, _ := json.Marshal(b) // It holds texts and finite numbers.
		members = append(members, string(slices.Concat(id, []byte(":"), fields)))
	}
	return []byte(`{"measurements":{` + strings.Join(members, ",") + `}}`)
}
