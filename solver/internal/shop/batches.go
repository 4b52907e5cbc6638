package shop

import (
	"cmp"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/solver/internal/quality"
)

// readBatches sorts the batches that are in use by what they are of. It reads only those that it has no digest of.
func (s *Shop) readBatches() {
	known := s.digests
	s.digests, s.batches, s.running = make(map[string]*quality.Digest, len(known)), map[string][]*quality.Digest{}, map[string][]string{}
	for _, id := range s.model.IDs("measurements") {
		batch := known[id]
		if batch == nil {
			batch = quality.DigestOf(s.model.Measurement(id))
		}
		if s.digests[id] = batch; !batch.Retired {
			s.batches[batch.Of] = append(s.batches[batch.Of], batch)
			if plan, _, dotted := strings.Cut(batch.Of, "."); dotted && len(s.batches[batch.Of]) == 1 {
				s.running[plan] = append(s.running[plan], batch.Of)
			}
		}
	}
}

// summarise sums up the batches of one size, and says which are of an earlier process. One from before a change of
// tolerance still counts, as it is all that is known of the machine. One from before a change of datum does not.
// The size as it was before the last edits, which may be nil, gives its summary if the same batches count.
func (s *Shop) summarise(of string, batches []*quality.Digest, before *Measured) *Measured {
	m := &Measured{Old: map[string]bool{}}
	counted := make([]*quality.Digest, 0, len(batches))
	for _, batch := range batches {
		change, old := s.changeSince(of, batch)
		switch {
		case old && change.Places:
			m.warnOfOld(batch.ID, message.New("measured.old_datum",
				"the batch %s is of the old process, in which the %s of %s was %s and not %s, so it is left out; retire it, and measure again",
				batch.ID, change.Field, change.Operation, change.Was, change.Now))
		case old:
			m.warnOfOld(batch.ID, message.New("measured.old_tolerance",
				"the batch %s is of the old process, in which the %s of %s was %s and not %s, and it still counts; retire it if the parts now come out differently",
				batch.ID, change.Field, change.Operation, change.Was, change.Now))
		}
		if !change.Places {
			counted = append(counted, batch)
		}
	}
	if len(counted) == 0 {
		counted, m.unused = batches, true
	}
	if m.counted = counted; before != nil && slices.Equal(before.counted, counted) {
		m.Summary, m.earlier = before.Summary, cmp.Or(before.written, before.earlier)
	} else {
		m.Summary = quality.Sum(counted)
	}
	if !m.unused {
		m.Warnings = append(m.Warnings, m.Summary.Warnings...)
	}
	return m
}

// maxNamed is how many batches of an old process get a warning of their own.
const maxNamed = 3

func (m *Measured) warnOfOld(batch string, warning message.Message) {
	m.Old[batch] = true
	if len(m.Old) <= maxNamed {
		m.Warnings = append(m.Warnings, warning)
	} else if len(m.Old) == maxNamed+1 {
		m.warn("measured.more_old", "more of its batches are of the old process")
	}
}

// changeSince returns the weightiest change, since a batch was made, of the operations that make its size.
func (s *Shop) changeSince(of string, batch *quality.Digest) (change model.ProcessChange, found bool) {
	for _, c := range s.model.ProcessChanges(batch.ID) {
		if (c.Operation == of || slices.Contains(s.makers[of], c.Operation)) && !change.Places {
			change, found = c, true
		}
	}
	return change, found
}
