package model

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

// A piece has no entry of its own: it is a serial in the batches of one part. The model's mentions lead from a serial to
// those batches, and to the builds and the concessions that name it, so one piece is found without a look at the others.

// The starts of the names under which serials are mentioned.
const (
	measuredAs  = "measured serial/"
	namedAs     = "named serial/"
	qualifiedBy = "serial of/"
)

// A Piece is one part that has been made, and has a serial.
type Piece struct {
	// Part is its part or, for a dimension that belongs to none, that dimension.
	Part, Serial string
	// Name is the serial or, where two parts have that one, part.SERIAL.
	Name string
	// Readings holds every value of its sizes, the earliest first.
	Readings    []Reading
	Build       string        // that it is in, or ""
	BuildName   string        // the name of that build, which is the serial of its unit
	Concessions []*Concession // the last one counts
}

// A Reading is one value of one size of a piece.
type Reading struct {
	Of, Batch string // as in a Measurement
	Value     float64
	Accuracy  float64 // the full width of the gauge's error
	Time      string  // or else the date of the batch, or ""
	Retired   bool
}

// FullName returns part.SERIAL, which stays right whatever is measured later.
func (p *Piece) FullName() string { return p.Part + "." + p.Serial }

// Sizes returns the reading that counts for each size, which is the last that is not retired.
func (p *Piece) Sizes() (sizes []Reading) {
	for _, r := range p.Readings {
		at := slices.IndexFunc(sizes, func(other Reading) bool { return other.Of == r.Of })
		switch {
		case r.Retired:
		case at < 0:
			sizes = append(sizes, r)
		default:
			sizes[at] = r
		}
	}
	return sizes
}

// Concession returns the one that counts, or nil.
func (p *Piece) Concession() *Concession {
	if len(p.Concessions) == 0 {
		return nil
	}
	return p.Concessions[len(p.Concessions)-1]
}

// Free reports whether the piece is in no build, and is not scrapped.
func (p *Piece) Free() bool {
	c := p.Concession()
	return p.Build == "" && (c == nil || c.Decision != Scrap)
}

func unrenamed(text, _, _ string) string { return text }

var (
	toMeasuredPiece = &schema.Reference{Names: func(text string) []string { return []string{measuredAs + text} }, Rename: unrenamed}
	// toPiece mentions both readings of a text with a dot, since only the batches can tell whether that is part of the serial.
	toPiece = &schema.Reference{
		Names: func(text string) []string {
			if part, serial, dotted := strings.Cut(text, "."); dotted {
				return []string{namedAs + text, namedAs + serial, qualifiedBy + part}
			}
			return []string{namedAs + text}
		},
		Rename: unrenamed,
	}
	pieceText = schema.Text{Limit: 4*maxID + 201}
)

// A serialName is a serial as a build or a concession writes it. Its part is "" if it gives none.
type serialName struct{ part, serial string }

func (m *Model) parseSerial(text string) serialName {
	if part, serial, dotted := strings.Cut(text, "."); dotted && len(m.referrers(measuredAs+text)) == 0 {
		return serialName{part, serial}
	}
	return serialName{"", text}
}

// mayBe reports whether two names could be of one piece.
func (n serialName) mayBe(other serialName) bool {
	return n.serial == other.serial && (n.part == other.part || n.part == "" || other.part == "")
}

// naming returns the entries of a section, in their order, that may name a piece in a field.
func (m *Model) naming(section entry.Section, field string, name serialName) (entries []*record) {
	for _, path := range m.referrers(namedAs + name.serial) {
		if e := m.at(path); e.section == section && slices.ContainsFunc(oneOrMany(e.fields.Get(field)), func(text string) bool { return name.mayBe(m.parseSerial(text)) }) {
			entries = append(entries, e)
		}
	}
	slices.SortFunc(entries, func(a, b *record) int { return cmp.Compare(a.rank, b.rank) })
	return entries
}

// PartMeasured returns the part whose pieces have a size, which is a dimension or "process.id".
func (m *Model) PartMeasured(of string) string {
	if process, _, dotted := strings.Cut(of, "."); dotted {
		return m.fields(entry.Processes.Path(process)).Get("part").String()
	} else if dimension := m.get(entry.Dimensions, of); dimension != nil {
		return cmp.Or(partOf(dimension), of)
	}
	return of
}

// readingsOf returns a function that gives the reading at each place of a batch.
func (m *Model) readingsOf(batch *record) func(place int) Reading {
	common := Reading{Of: batch.text("of"), Batch: batch.id, Time: batch.text("date"), Retired: batch.text("retired") == "true"}
	common.Accuracy, _ = m.accuracyOf(batch) // It has been checked.
	values, times := batch.fields.Get("values").Members(), batch.fields.Get("times").Members()
	return func(place int) Reading {
		r := common
		if r.Value = numberOr(values[place], 0); place < len(times) {
			r.Time = times[place].Text
		}
		return r
	}
}

// settle gives a piece its name, and orders its readings by their times if all have one.
func (p *Piece) settle(sharesSerial bool) {
	if p.Name = p.Serial; sharesSerial {
		p.Name = p.FullName()
	}
	if len(p.Readings) > 1 && !slices.ContainsFunc(p.Readings, func(r Reading) bool { return r.Time == "" }) {
		slices.SortStableFunc(p.Readings, earlierReading)
	}
}

// complete settles a piece, and adds what the builds and the concessions say of it.
func (m *Model) complete(p *Piece, sharesSerial bool) *Piece {
	p.settle(sharesSerial)
	name := serialName{p.Part, p.Serial}
	if builds := m.naming(entry.Builds, "serials", name); builds != nil {
		p.Build, p.BuildName = builds[0].id, builds[0].text("name")
	}
	for _, e := range m.naming(entry.Concessions, "serial", name) {
		p.Concessions = append(p.Concessions, m.Concession(e.id))
	}
	return p
}

// earlierReading compares the times of two readings or, if one has only a date, their dates.
func earlierReading(a, b Reading) int {
	const dateLength = len("2026-03-31")
	if len(a.Time) == dateLength || len(b.Time) == dateLength {
		return strings.Compare(a.Time[:min(len(a.Time), dateLength)], b.Time[:min(len(b.Time), dateLength)])
	}
	first, _ := notation.Time(a.Time)
	second, _ := notation.Time(b.Time)
	return first.Compare(second)
}

// PiecesWith returns the pieces that a serial, or part.SERIAL, may stand for.
func (m *Model) PiecesWith(text string) (pieces []*Piece) {
	name := m.parseSerial(text)
	var batches []*record
	for _, path := range m.referrers(measuredAs + name.serial) {
		batches = append(batches, m.at(path))
	}
	slices.SortFunc(batches, func(a, b *record) int { return cmp.Compare(a.rank, b.rank) })
	for _, batch := range batches {
		part := m.PartMeasured(batch.text("of"))
		at := slices.IndexFunc(pieces, func(p *Piece) bool { return p.Part == part })
		if at < 0 {
			at, pieces = len(pieces), append(pieces, &Piece{Part: part, Serial: name.serial})
		}
		place := slices.IndexFunc(batch.fields.Get("serials").Members(), func(n *tree.Node) bool { return n.Text == name.serial })
		pieces[at].Readings = append(pieces[at].Readings, m.readingsOf(batch)(place))
	}
	for _, p := range pieces {
		m.complete(p, len(pieces) > 1)
	}
	if name.part == "" {
		return pieces
	}
	part := name.part
	if !m.hasPart(part) { // It may be a dimension that has been given a part since.
		part = m.PartMeasured(part)
	}
	pieces = slices.DeleteFunc(pieces, func(p *Piece) bool { return p.Part != part })
	if len(pieces) == 0 && name.serial != "" && m.hasPart(part) && !m.hasSerials(part) { // It is bought in, and only traced.
		return []*Piece{m.complete(&Piece{Part: part, Serial: name.serial}, true)}
	}
	return pieces
}

func (m *Model) hasPart(id string) bool {
	return m.get(entry.Parts, id) != nil || len(m.referrers(string(entry.Parts.Path(id)))) > 0
}

// hasSerials reports whether some piece of a part has been measured.
func (m *Model) hasSerials(part string) bool {
	return slices.ContainsFunc(m.section(entry.Measurements), func(batch *record) bool {
		return batch.fields.Get("serials") != nil && m.PartMeasured(batch.text("of")) == part
	})
}

// Piece returns the one piece that a serial, or part.SERIAL, stands for. The error says why there is not just one.
func (m *Model) Piece(text string) (*Piece, error) {
	pieces := m.PiecesWith(text)
	switch len(pieces) {
	case 0:
		return nil, errUnknownSerial(text)
	case 1:
		return pieces[0], nil
	}
	var names []string
	for _, p := range pieces {
		names = append(names, p.FullName())
	}
	return nil, message.Errorf("piece.ambiguous", "more than one part has the serial %q; write one of %s", text, message.List(names))
}

func errUnknownSerial(text string) error {
	return message.Errorf("piece.unknown", "no measured piece has the serial %.100q; record its sizes first, or write part.SERIAL for a part that is not measured", text)
}

// Pieces returns all that have been measured, in the order of their first batches.
func (m *Model) Pieces() (pieces []*Piece) {
	bySerial := map[string][]*Piece{}
	for _, batch := range m.section(entry.Measurements) {
		serials := batch.fields.Get("serials").Members()
		if len(serials) == 0 {
			continue
		}
		part, readingAt := m.PartMeasured(batch.text("of")), m.readingsOf(batch)
		for place, serial := range serials {
			alike := bySerial[serial.Text]
			at := slices.IndexFunc(alike, func(p *Piece) bool { return p.Part == part })
			if at < 0 {
				p := &Piece{Part: part, Serial: serial.Text}
				at, alike, pieces = len(alike), append(alike, p), append(pieces, p)
				bySerial[serial.Text] = alike
			}
			alike[at].Readings = append(alike[at].Readings, readingAt(place))
		}
	}
	for _, p := range pieces {
		p.settle(len(bySerial[p.Serial]) > 1)
	}
	m.eachNamed(entry.Builds, "serials", bySerial, func(p *Piece, build *record) {
		if p.Build == "" {
			p.Build, p.BuildName = build.id, build.text("name")
		}
	})
	m.eachNamed(entry.Concessions, "serial", bySerial, func(p *Piece, concession *record) {
		p.Concessions = append(p.Concessions, m.Concession(concession.id))
	})
	return pieces
}

// eachNamed visits each of some pieces that a field may name, with the entries of a section in their order. For all pieces, that is
// many times as quick as to ask who names each.
func (m *Model) eachNamed(section entry.Section, field string, bySerial map[string][]*Piece, visit func(*Piece, *record)) {
	for _, e := range m.section(section) {
		for _, text := range oneOrMany(e.fields.Get(field)) {
			name := m.parseSerial(text)
			for _, p := range bySerial[name.serial] {
				if name.mayBe(serialName{p.Part, p.Serial}) {
					visit(p, e)
				}
			}
		}
	}
}

// checkSerial reports a serial that no batch has. One with a part before it is left to the solver, since a later edit of
// the design may change which part a size belongs to, and must not be refused for that.
func (c *checker) checkSerial(field, text string) {
	if name := c.parseSerial(text); name.part == "" && len(c.referrers(measuredAs+text)) == 0 || name.serial == "" {
		c.failWith(field, errUnknownSerial(text))
	}
}

// namersOfLostSerials returns the builds and the concessions that name a serial which an edit has taken from a batch.
func namersOfLostSerials(m *Model, e edit) (paths []entry.Path) {
	lost := e.old
	if e.op == Removed {
		lost = e.old.Get("serials")
	} else if e.field != "serials" {
		return nil
	}
	for _, serial := range lost.Members() {
		if len(m.referrers(measuredAs+serial.Text)) == 0 {
			paths = append(paths, m.referrers(namedAs+serial.Text)...)
		}
	}
	return paths
}

// requalifySerials returns the edits that write a part's new id, or that of a dimension with no part, before its serials.
func requalifySerials(m *Model, path entry.Path, id string) (edits []edit) {
	if path.Section() == entry.Dimensions && m.hasPart(path.ID()) {
		return nil
	}
	for _, user := range m.referrers(qualifiedBy + path.ID()) {
		eachReference(kindAt(user).fields, m.fields(user), "", func(field string, before *tree.Node, refers *schema.Reference) {
			after := rewrite(before, false, func(text string) string {
				if name := m.parseSerial(text); refers == toPiece && name.part == path.ID() {
					return id + "." + name.serial
				}
				return text
			})
			if !tree.Equal(before, after) {
				edits = append(edits, edit{Changed, user, field, before, after})
			}
		})
	}
	return edits
}
