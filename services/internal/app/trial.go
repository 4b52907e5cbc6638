package app

import (
	"context"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver"
)

// maxScans is how many serials one trial takes, which is as many as a build may have.
const maxScans = 1000

// What a scan can come to. Only a piece that is Taken is in the unit.
const (
	ScanTaken     = "taken"
	ScanUnknown   = "unknown"
	ScanAmbiguous = "ambiguous" // More than one part has the serial.
	ScanBuilt     = "built"
	ScanScrapped  = "scrapped"
	ScanReplaced  = "replaced" // A later scan is of another piece of its part.
	ScanRepeated  = "repeated" // A later scan is of the same piece.
)

// A TrialRequest names the pieces of a unit.
type TrialRequest struct {
	Serials []string           `json:"serials"`
	Closed  map[string]float64 `json:"closed,omitempty"` // as in a build
	// Baseline is the number of the one that the unit is built to, or 0 for the main line. By default it is the newest that is released.
	Baseline *int `json:"baseline,omitempty"`
}

// A Scan is the answer to one serial.
type Scan struct {
	Text    string   `json:"text"`
	State   string   `json:"state"`
	Part    string   `json:"part,omitempty"`
	Piece   string   `json:"piece,omitempty"`   // as part.SERIAL
	Choices []string `json:"choices,omitempty"` // the pieces that an ambiguous one may be
	Build   string   `json:"build,omitempty"`   // that the piece is in
	// Message says why the piece is not taken.
	Message      string           `json:"message,omitempty"`
	MessageCoded *message.Message `json:"message_coded,omitempty"`

	piece *model.Piece
}

func (s *Scan) setAside(state string, why message.Message) {
	s.State, s.Message, s.MessageCoded = state, why.Text, &why
}

// A Trial says how a unit of some pieces would come out.
type Trial struct {
	Revision int      `json:"revision"`
	Baseline *BuiltTo `json:"baseline,omitempty"`
	Scans    []Scan   `json:"scans"`
	// Missing lists the parts that have measured pieces, and none in this unit. They are taken as made.
	Missing []string      `json:"missing"`
	Unit    *solver.Build `json:"unit,omitempty"` // if any piece is taken
	// Advice is the unit without the sizes that the request gives as closed, if it gives any.
	Advice *solver.Build `json:"advice,omitempty"`
	// Obstacles say why these pieces cannot be recorded as a build. A unit that fails can be.
	Obstacles      []string          `json:"obstacles,omitempty"`
	ObstaclesCoded []message.Message `json:"obstacles_coded,omitempty"`
}

// scan looks up one serial.
func scan(m *model.Model, text string) Scan {
	s := Scan{Text: text, State: ScanTaken}
	p, err := m.Piece(strings.TrimSpace(text))
	if err != nil {
		s.setAside(ScanUnknown, message.Of(err))
		for _, choice := range m.PiecesWith(strings.TrimSpace(text)) {
			s.State, s.Choices = ScanAmbiguous, append(s.Choices, choice.FullName())
		}
		return s
	}
	s.piece, s.Part, s.Piece, s.Build = p, p.Part, p.FullName(), p.Build
	if p.Build != "" {
		s.setAside(ScanBuilt, message.New("bench.piece_built", "%s is already in the build %s", p.Name, buildTitle(m.Build(p.Build))))
	} else if !p.Free() {
		s.setAside(ScanScrapped, message.New("serial.scrapped", "%s is scrapped by the concession %s", p.Name, p.Concession().ID))
	}
	return s
}

func buildTitle(b *model.Build) string {
	if b.Name != "" {
		return b.Name
	}
	return b.ID
}

// scanAll answers each serial. Of the pieces of one part the last is taken, so that a fitter can try another.
func scanAll(m *model.Model, texts []string) (scans []Scan, taken []*model.Piece) {
	scans = make([]Scan, len(texts))
	byPart := map[string]*model.Piece{}
	for i, text := range slices.Backward(texts) {
		s := &scans[i]
		if *s = scan(m, text); s.State != ScanTaken {
			continue
		}
		switch later := byPart[s.Part]; {
		case later == nil:
			byPart[s.Part], taken = s.piece, append(taken, s.piece)
		case later.Serial == s.piece.Serial:
			s.setAside(ScanRepeated, message.New("bench.scan_repeated", "%s is listed twice", later.Name))
		default:
			s.setAside(ScanReplaced, message.New("serial.two_of_a_part", "%s and %s are both pieces of %s, and a unit has one", s.piece.Name, later.Name, s.Part))
		}
	}
	slices.Reverse(taken)
	return scans, taken
}

// barringWarnings are the codes with which the solver says that a piece may not be used.
var barringWarnings = []string{"serial.no_concession", "serial.to_rework", "serial.only_with"}

// obstacles says why a unit may not be recorded.
func obstacles(design *model.Model, unit *solver.Build) (all []message.Message) {
	if unit.ErrorCoded != nil {
		all = append(all, *unit.ErrorCoded)
	}
	for _, id := range design.IDs("requirements") {
		if r := unit.Requirements[id]; r != nil {
			if verdict, _ := r.Standing(); verdict == solver.Error {
				all = append(all, message.New("bench.unsolved", "the requirement %s cannot be solved for this unit", id))
			}
		}
	}
	for _, warning := range unit.WarningsCoded {
		if slices.Contains(barringWarnings, warning.Code) {
			all = append(all, warning)
		}
	}
	return all
}

// Try solves a unit, and stores nothing. A serial that cannot be taken gets an answer of its own, and does not stop the others.
func (a *App) Try(ctx context.Context, w Workshop, asked TrialRequest) (*Trial, error) {
	if len(asked.Serials) > maxScans {
		return nil, refuse(Invalid, "serials", "bench.too_many_serials", "a unit is past the limit of %d serials", maxScans)
	}
	design, err := a.chosenDesign(w, asked.Baseline)
	if err != nil {
		return nil, err
	}
	scans, taken := scanAll(w.Model, asked.Serials)
	trial := &Trial{Revision: w.Revision, Baseline: design.builtTo, Scans: scans, Missing: []string{}}
	for _, part := range w.Model.MeasuredParts() {
		if !slices.ContainsFunc(taken, func(p *model.Piece) bool { return p.Part == part }) {
			trial.Missing = append(trial.Missing, part)
		}
	}
	// With no piece there is nothing to show, but the work readies the bench for the first scan.
	unit, err := a.onDesign(ctx, w, design, func(ctx context.Context, bench *solver.Bench) (_ *solver.Build, err error) {
		if len(asked.Closed) > 0 && taken != nil {
			if trial.Advice, err = bench.Solve(ctx, solver.Unit{Pieces: taken, Quick: true}); err != nil {
				return nil, err
			}
		}
		return bench.Solve(ctx, solver.Unit{Pieces: taken, Closed: asked.Closed, Quick: true})
	})
	if err != nil || taken == nil {
		return trial, err
	}
	trial.Unit, trial.ObstaclesCoded = unit, obstacles(design.model, unit)
	trial.Obstacles = message.Texts(trial.ObstaclesCoded)
	return trial, nil
}
