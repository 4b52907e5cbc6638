package projections

import (
	"maps"
	"slices"

	"tolchain/events"
)

// maxUnwrittenBytes bounds the changes that the store shows and its file lacks.
const maxUnwrittenBytes = 256 << 10

// A backlog is what Accept has taken in since the last Flush began.
type backlog struct {
	projects map[string]bool
	bytes    int
	failed   bool // The last Flush did.
}

// Accept is Apply that does not wait for the disk. Readers see the records at once, and Flush writes them. A crash loses
// nothing by that, since the file's cursor is written with them, and they are read from the log again.
//
// It is Apply itself for a new project, a rename, an act of the team or a large backlog, and after a Flush that has failed.
func (s *Store) Accept(records []events.Record) ([]Applied, error) {
	s.writing.Lock()
	if !s.mayWait(records) {
		s.writing.Unlock()
		return s.Apply(records)
	}
	defer s.writing.Unlock()
	b, err := s.batchOf(records)
	if err != nil {
		return nil, err
	}
	for _, a := range b.applied {
		p := b.touched[a.Project]
		p.unwritten = append(p.unwritten, a) // A reader's copy of the slice ends before what is added.
		s.backlog.bytes += len(a.JSON)
	}
	for id := range b.touched {
		s.backlog.projects[id] = true
	}
	s.show(b)
	return b.applied, nil
}

// mayWait reports whether some records can be shown before they are written. Their projects must have buckets, and only the
// readers of the changes themselves know of unwritten ones.
func (s *Store) mayWait(records []events.Record) bool {
	bytes := s.backlog.bytes
	for _, r := range records {
		bytes += len(r.JSON)
		if bytes > maxUnwrittenBytes || r.Err != nil || teamPart(r.Change) != nil || s.copyOf(r.Project).Revision == 0 {
			return false
		}
	}
	return !s.backlog.failed
}

// Flush writes all that Accept has taken in. It holds up neither the readers nor Accept and Settle.
func (s *Store) Flush() error {
	s.filing.Lock()
	defer s.filing.Unlock()
	s.writing.Lock()
	b := s.takeBacklog()
	s.writing.Unlock()
	err := s.writeBacklog(b)
	s.writing.Lock()
	defer s.writing.Unlock()
	s.endBacklog(b, err)
	return err
}

// Written returns the last revision of a project that is in the file.
func (s *Store) Written(id string) int {
	p := s.copyOf(id)
	return p.written()
}

func (p *project) written() int { return p.Revision - len(p.unwritten) }

// exclusively runs a task that writes to the file, once that lacks no change. Nothing else changes the store meanwhile.
func (s *Store) exclusively(task func() error) error {
	s.filing.Lock()
	defer s.filing.Unlock()
	s.writing.Lock()
	defer s.writing.Unlock()
	b := s.takeBacklog()
	err := s.writeBacklog(b)
	s.endBacklog(b, err)
	if err != nil {
		return err
	}
	return task()
}

// takeBacklog returns a copy of all that is to be written, which shares nothing that Settle changes. The caller holds both of the
// writers' locks.
func (s *Store) takeBacklog() *batch {
	s.mu.Lock()
	defer s.mu.Unlock()
	b := &batch{touched: map[string]*project{}, cursor: position{s.cursor, len(s.projects)}}
	for id := range s.backlog.projects {
		p, copied := s.projects[id], new(*s.projects[id])
		copied.results = make(map[string]result, len(p.unsaved))
		for path := range p.unsaved {
			if r, there := p.results[path]; there {
				copied.results[path] = r
			}
		}
		b.touched[id], b.applied, p.unsaved = copied, append(b.applied, p.unwritten...), nil
	}
	clear(s.backlog.projects)
	s.backlog.bytes = 0
	return b
}

func (s *Store) writeBacklog(b *batch) error {
	if len(b.touched) == 0 {
		return nil
	}
	return s.update(b.write)
}

// endBacklog notes what the file now has or, after an error, that all of it is still to be written. The caller holds both of
// the writers' locks.
func (s *Store) endBacklog(b *batch, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.backlog.failed = err != nil
	for id, copied := range b.touched {
		p := s.projects[id]
		if err == nil {
			p.Credit, p.unwritten = copied.Credit, slices.Clone(p.unwritten[len(copied.unwritten):])
			continue
		}
		s.backlog.projects[id] = true
		if copied.unsaved != nil {
			maps.Copy(copied.unsaved, p.unsaved)
			p.unsaved = copied.unsaved
		}
	}
}
