package pieces

import (
	"context"
	"slices"
	"strings"
	"time"
	"unicode"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// A Trial names a piece, and may give it a new value of one size: as such, or as an amount over the upper limit or under the lower.
type Trial struct {
	Serial             string
	Size               string // the id of a dimension
	Value, Over, Under *float64
	Accuracy           float64 // the full width of the gauge's error
}

// Try returns the piece of a trial as it would be, and the reading that would have to be recorded for that, or nil.
func (s *Stock) Try(t Trial, now time.Time) (*model.Piece, *team.Reading, error) {
	t.Serial = strings.TrimSpace(t.Serial)
	given := slices.DeleteFunc([]*float64{t.Value, t.Over, t.Under}, func(v *float64) bool { return v == nil })
	switch {
	case t.Serial == "" || strings.ContainsFunc(t.Serial, unicode.IsControl):
		return nil, nil, message.Errorf("pieces.no_serial", "give the serial of the piece, on one line")
	case t.Size == "" && len(given) == 0:
		p, err := s.Model.Piece(t.Serial)
		return p, nil, err
	case t.Size == "" || len(given) != 1:
		return nil, nil, message.Errorf("pieces.one_value", "a new reading needs a size, and just one of value, over and under")
	case !s.Model.Has(string(entry.Dimensions.Path(t.Size))):
		return nil, nil, errNoDimension(t.Size)
	case t.Value == nil && *given[0] <= 0:
		return nil, nil, message.Errorf("pieces.bad_excess", "an amount over or under a limit must be above zero")
	}
	known := s.pieceOf(s.Model.PartMeasured(t.Size), t.Serial)
	value, err := s.valueOf(t, known)
	if err != nil {
		return nil, nil, err
	}
	if slices.ContainsFunc(known.Sizes(), func(r model.Reading) bool { return r.Of == t.Size && r.Value == value }) {
		return known, nil, nil
	}
	reading := &team.Reading{Serial: known.Serial, Of: t.Size, Value: value, Accuracy: t.Accuracy, Date: now.Format(time.DateOnly)}
	for _, r := range known.Readings { // The latest reading counts, and the shop's clock may be ahead of the server's.
		reading.Date = max(reading.Date, r.Time[:min(len(r.Time), len(time.DateOnly))])
	}
	m, _, err := reading.AddTo(s.Model, "new_reading")
	if err != nil {
		return nil, nil, err
	}
	p, err := m.Piece(known.FullName())
	return p, reading, err
}

func errNoDimension(id string) error {
	return message.Errorf("pieces.no_dimension", "there is no dimension %.100q", id)
}

// pieceOf returns the piece of a part that has a serial, or part.SERIAL. It has no readings if it is new.
func (s *Stock) pieceOf(part, serial string) *model.Piece {
	for _, p := range s.Model.PiecesWith(serial) {
		if p.Part == part {
			return p
		}
	}
	return &model.Piece{Part: part, Serial: strings.TrimPrefix(serial, part+".")}
}

// valueOf returns the value of a trial. An amount is counted from the limits that this very piece has, with any bonus.
func (s *Stock) valueOf(t Trial, known *model.Piece) (float64, error) {
	const places = 9
	if t.Value != nil {
		return *t.Value, nil
	}
	with := &model.Piece{Part: known.Part, Readings: append(known.Sizes(), model.Reading{Of: t.Size})}
	switch limits := s.Describe(with).Sizes[t.Size].Limits; {
	case limits == nil:
		return 0, message.Errorf("pieces.no_limits", "the drawing holds %s to no limits, so give its value", t.Size)
	case t.Over != nil:
		return notation.Round(limits.Max+*t.Over, places), nil
	default:
		return notation.Round(limits.Min-*t.Under, places), nil
	}
}

// Assess says what follows if a piece is used, and which pieces in stock rescue it.
func (s *Stock) Assess(ctx context.Context, p *model.Piece) (*solver.Nonconforming, error) {
	return s.searches().Assess(ctx, p, s.pieces)
}

// Failing returns which of some serials do not rescue a piece. A piece of its own unit is tried as if it were free.
func (s *Stock) Failing(ctx context.Context, p *model.Piece, serials []string) ([]string, error) {
	var others []*model.Piece
	names := map[string]string{}
	for _, serial := range serials {
		if other, err := s.Model.Piece(serial); err == nil {
			if other.Build == p.Build {
				other.Build = ""
			}
			others, names[serial] = append(others, other), other.Name
		}
	}
	assessed, err := s.searches().Assess(ctx, p, others)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(serials), func(serial string) bool { return slices.Contains(assessed.RescuedBy, names[serial]) }), nil
}

// Decide returns the concession for a decision on a piece, with the sizes that it is made on.
func (s *Stock) Decide(p *model.Piece, decision string, with []string) (*team.Concession, error) {
	described := s.Describe(p)
	out := isOut(described)
	switch {
	case !slices.Contains([]string{model.Use, model.UseWith, model.Rework, model.Scrap}, decision):
		return nil, message.Errorf("pieces.bad_decision", "the decision is %.40q, and must be use, use_with, rework or scrap", decision)
	case (decision == model.Use || decision == model.UseWith) && !out && p.Concession() == nil:
		return nil, message.Errorf("pieces.within_limits", "%s is within its drawing limits, and needs no concession to be used", p.Name)
	case decision == model.Scrap && p.Build != "":
		return nil, message.Errorf("pieces.scrap_built", "%s is in the unit %s; take it out of that before it is scrapped", p.Name, p.Build)
	}
	c := &team.Concession{Piece: p.FullName(), Decision: decision, Sizes: map[string]float64{}}
	for of, size := range described.Sizes {
		// A concession with no sizes would cover whatever is measured later.
		if (size.Excess > 0 || !out) && s.Model.Has(string(entry.Dimensions.Path(of))) {
			c.Sizes[of] = size.Value
		}
	}
	for _, serial := range with {
		other, err := s.Model.Piece(serial)
		switch {
		case err != nil:
			return nil, err
		case other.Part == p.Part:
			return nil, message.Errorf("pieces.with_same_part", "%s is a piece of %s too, so the two cannot be in one unit", other.Name, p.Part)
		case !other.Free() && (p.Build == "" || other.Build != p.Build):
			return nil, message.Errorf("pieces.with_taken", "%s is in another unit or is scrapped, so it cannot go with %s", other.Name, p.Name)
		case !slices.Contains(c.With, other.FullName()):
			c.With = append(c.With, other.FullName())
		}
	}
	return c, nil
}

// Decision returns a decision in words.
func Decision(decision string) message.Message {
	switch decision {
	case model.Use:
		return message.New("pieces.use", "use as it is")
	case model.UseWith:
		return message.New("pieces.use_with", "use with named pieces")
	case model.Rework:
		return message.New("pieces.rework", "rework")
	case model.Scrap:
		return message.New("pieces.scrap", "scrap")
	}
	return message.Plain(decision)
}
