package model

import (
	"bytes"
	"slices"
	"sync"
	"weak"

	"tolchain/internal/entry"
)

// A proposal's branch starts with a copy of its whole base, and each role of a server builds a model of its own from each line.
// So a large model that is built from nothing starts as one that is in memory already, and keeps the entries that it would have
// added just so, its twins. It shares those and their mentions, and need not parse them. The model is the same either way.

const (
	leastShared = 128 << 10 // the bytes of a model that is worth sharing
	maxNoted    = 16        // models that are on offer
	maxSampled  = 32        // edits by which a model is chosen
)

// largeModels knows the large models that were made last. It keeps none of them alive.
type largeModels struct {
	mu     sync.Mutex
	newest []weak.Pointer[Model] // the newest first
}

var inMemory largeModels

// note offers a model for sharing, in the place of the one that it was made from.
func (l *largeModels) note(before, after *Model) {
	if after.Bytes() < leastShared {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.newest = slices.DeleteFunc(l.newest, func(p weak.Pointer[Model]) bool {
		m := p.Value()
		return m == nil || m == before
	})
	l.newest = slices.Insert(l.newest[:min(len(l.newest), maxNoted-1)], 0, weak.Make(after))
}

// mostLike returns the model that has twins of the most of some edits, or nil if that would cost more than it saves.
func (l *largeModels) mostLike(edits []Edit) (best *Model) {
	size := 0
	for _, e := range edits {
		size += len(e.New)
	}
	if size < leastShared/2 {
		return nil
	}
	l.mu.Lock()
	offered := slices.Clone(l.newest)
	l.mu.Unlock()
	most := maxSampled / 2
	for _, p := range offered {
		finder, found := twinFinder{model: p.Value()}, 0
		if finder.model == nil || finder.model.Bytes() > 4*size {
			continue
		}
		for i := range maxSampled {
			if finder.twinOf(edits[i*len(edits)/maxSampled]) != nil {
				found++
			}
		}
		if found > most {
			best, most = finder.model, found
		}
	}
	return best
}

// A twinFinder looks for twins in one model.
type twinFinder struct {
	model  *Model
	buffer []byte
}

// twinOf returns the entry that is just what an edit adds, or nil. One that was read from a file is not, as it has lines.
func (f *twinFinder) twinOf(e Edit) *record {
	twin := f.model.at(entry.Path(e.Path))
	if e.Op != Added || twin == nil || twin.fields.Line != 0 || kindAt(twin.path()).single {
		return nil
	}
	if f.buffer = twin.fields.AppendJSON(f.buffer[:0]); !bytes.Equal(f.buffer, e.New) {
		return nil
	}
	return twin
}

// draftFor returns the draft to which some edits are applied. It may hold the entries that the first of them add already. Those are
// returned by the places of their edits, and lack only their ranks.
func (m *Model) draftFor(edits []Edit) (draft *Model, twins []*record) {
	var like *Model
	if m.entries == nil || m.entries.Len() == 0 {
		like = inMemory.mostLike(edits)
	}
	if like == nil {
		return m.draft(), nil
	}
	finder, kept := twinFinder{model: like}, make(map[*record]bool, len(edits))
	for _, e := range edits {
		if k := kindAt(entry.Path(e.Path)); k == nil || e.Op != Added && (e.Op != Changed || !k.single) {
			break // This edit could tell that a later twin is there too early.
		}
		twin := finder.twinOf(e)
		if kept[twin] {
			twin = nil
		}
		kept[twin], twins = true, append(twins, twin)
	}
	draft = like.draft()
	draft.ranks = m.ranks
	for _, e := range like.all() {
		if !kept[e] {
			draft.drop(e)
		}
	}
	return draft, twins
}

// rankLast gives an entry of a draft the rank of one that is added now.
func (m *Model) rankLast(e *record) {
	if m.ranks++; e.rank != m.ranks {
		m.entries.ReplaceOrInsert(&record{e.section, e.id, m.ranks, e.fields})
	}
}
