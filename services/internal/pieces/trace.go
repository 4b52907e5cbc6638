package pieces

import (
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
)

// A Row is one size of one piece, with the unit that it went into. In the trace of a change, it may be a unit whose size is not measured.
type Row struct {
	Build     string   `json:"build,omitempty"`
	BuildName string   `json:"build_name,omitempty"` // the serial of the unit
	Date      string   `json:"date,omitempty"`       // of the build
	Baseline  int      `json:"baseline,omitempty"`   // that it was built to
	Part      string   `json:"part"`
	Serial    string   `json:"serial,omitempty"`
	Of        string   `json:"of,omitempty"`
	Value     *float64 `json:"value,omitempty"`
	Batch     string   `json:"batch,omitempty"`
	// Superseded says that the value is not the one that counts, since the size was read again or the batch is retired.
	Superseded bool   `json:"superseded,omitempty"`
	State      string `json:"state"` // free, built or scrapped
	Concession string `json:"concession,omitempty"`
	Decision   string `json:"decision,omitempty"`
	// These two are only in the trace of a change.
	When   string `json:"when,omitempty"`   // the unit was built: before, between or after
	Within string `json:"within,omitempty"` // which limits the value is: both, old, new, neither or unmeasured
}

// A Trace leads from a serial, a batch or a change of tolerance to units and pieces.
type Trace struct {
	Rows  []Row `json:"rows"`
	Total int   `json:"total"` // of the rows that pass the filter
	// Counts gives how many units are "built", "before", "between" and "after", how many have a size that "differs" in being within
	// the limits, and how many pieces are "free" and "scrapped". The filter has no bearing on them.
	Counts      map[string]int `json:"counts"`
	Changes     []Limits       `json:"changes,omitempty"`     // that are traced
	Concessions []Concession   `json:"concessions,omitempty"` // of the serial that is traced, the one that counts last
}

// Differs is the filter for the sizes that are within one set of limits and not the other.
const Differs = "differs"

var filters = []string{Built, Free, Scrapped, Before, Between, After, Differs}

func (r *Row) passes(filter string) bool {
	return filter == r.State || filter == r.When || filter == Differs && (r.Within == Old || r.Within == New)
}

func traceOf(rows []Row) *Trace {
	t := &Trace{Rows: append([]Row{}, rows...), Total: len(rows), Counts: map[string]int{}}
	for _, filter := range filters {
		seen := map[[2]string]bool{}
		for _, r := range rows {
			switch {
			case !r.passes(filter):
			case r.Build != "":
				seen[[2]string{r.Build}] = true
			case filter != Differs:
				seen[[2]string{r.Part, r.Serial}] = true
			}
		}
		t.Counts[filter] = len(seen)
	}
	return t
}

// Keep leaves only the rows that pass a filter, which may be empty.
func (t *Trace) Keep(filter string) error {
	if filter == "" {
		return nil
	} else if !slices.Contains(filters, filter) {
		return message.Errorf("pieces.bad_filter", "only is %.40q, and must be one of %s", filter, strings.Join(filters, ", "))
	}
	t.Rows = slices.DeleteFunc(t.Rows, func(r Row) bool { return !r.passes(filter) })
	t.Total = len(t.Rows)
	return nil
}

// Turn leaves only a page of the rows.
func (t *Trace) Turn(page Page) { t.Rows = pageOf(t.Rows, page) }

func (s *Stock) unitRow(build string) Row {
	b := s.Model.Build(build)
	return Row{Build: build, BuildName: b.Name, Date: b.Date, Baseline: b.Baseline, State: Built}
}

// row returns the row of a piece, and of one of its readings unless that is nil.
func (s *Stock) row(p *model.Piece, r *model.Reading) Row {
	row := Row{State: Free}
	if p.Build != "" {
		row = s.unitRow(p.Build)
	} else if isScrapped(p) {
		row.State = Scrapped
	}
	row.Part, row.Serial = p.Part, p.Serial
	if c := p.Concession(); c != nil {
		row.Concession, row.Decision = c.ID, c.Decision
	}
	if r != nil {
		row.Of, row.Value, row.Batch, row.Superseded = r.Of, &r.Value, r.Batch, !slices.Contains(p.Sizes(), *r)
	}
	return row
}

// TraceSerial returns every reading of a piece, and then of the other pieces of its unit.
func (s *Stock) TraceSerial(serial string) (*Trace, error) {
	p, err := s.Model.Piece(serial)
	if err != nil {
		return nil, err
	}
	var rows []Row
	for _, each := range append([]*model.Piece{p}, s.Mates(p)...) {
		if len(each.Readings) == 0 {
			rows = append(rows, s.row(each, nil))
		}
		for _, r := range each.Readings {
			rows = append(rows, s.row(each, &r))
		}
	}
	t := traceOf(rows)
	for _, c := range p.Concessions {
		t.Concessions = append(t.Concessions, ConcessionOf(c))
	}
	return t, nil
}

// Mates returns the other pieces of the unit that a piece is in.
func (s *Stock) Mates(p *model.Piece) (mates []*model.Piece) {
	if p.Build == "" {
		return nil
	}
	for _, serial := range s.Model.Build(p.Build).Serials {
		for _, other := range s.Model.PiecesWith(serial) {
			if other.FullName() != p.FullName() {
				mates = append(mates, other)
			}
		}
	}
	return mates
}

// TraceBatch returns each piece of a batch, with the value that it has there. Those in units come first.
func (s *Stock) TraceBatch(id string) (*Trace, error) {
	if batch := s.Model.Measurement(id); batch == nil {
		return nil, message.Errorf("pieces.no_batch", "there is no batch %.100q", id)
	} else if batch.Serials == nil {
		return nil, message.Errorf("pieces.batch_without_serials", "the batch %s has no serials, so its pieces cannot be traced", id)
	}
	var built, others []Row
	for _, p := range s.pieces {
		switch at := slices.IndexFunc(p.Readings, func(r model.Reading) bool { return r.Batch == id }); {
		case at < 0:
		case p.Build != "":
			built = append(built, s.row(p, &p.Readings[at]))
		default:
			others = append(others, s.row(p, &p.Readings[at]))
		}
	}
	return traceOf(append(built, others...)), nil
}
