package live

import (
	"reflect"
	"slices"

	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/solver/internal/result"
)

// A sectionSolver gives all the results of one section, and the paths that they depend on. It is called again when one of
// those, or any entry of the section itself, has been touched.
type sectionSolver func(l *Live, m *model.Model) (entries map[string]result.Entry, reads []entry.Path)

// sectionSolvers has a line for each section of the results but the requirements and those of the shop, which are solved one
// entry at a time.
var sectionSolvers = map[entry.Section]sectionSolver{
	entry.Frames: solveFrames,
}

// A sectionState holds the results of one section.
type sectionState struct {
	entries  map[string]result.Entry
	verdicts map[string]int      // how many of those have each
	reads    map[entry.Path]bool // of its sectionSolver
}

// verdict returns the worst of its entries.
func (s *sectionState) verdict() (worst string) {
	for verdict, count := range s.verdicts {
		if count > 0 {
			worst = result.Worse(worst, verdict)
		}
	}
	return worst
}

func (l *Live) section(name entry.Section) *sectionState {
	if l.sections[name] == nil {
		l.sections[name] = &sectionState{entries: map[string]result.Entry{}, verdicts: map[string]int{}}
	}
	return l.sections[name]
}

// put gives an entry of a section its result, or removes it if that is nil.
func (l *Live) put(name entry.Section, id string, e result.Entry) {
	s := l.section(name)
	old := s.entries[id]
	if reflect.DeepEqual(e, old) {
		return
	}
	l.untaken[place{name, id}] = true
	if old != nil {
		verdict, _ := old.Standing()
		s.verdicts[verdict]--
		delete(s.entries, id)
	}
	if e != nil {
		verdict, _ := e.Standing()
		s.verdicts[verdict]++
		s.entries[id] = e
	}
}

// solveSections solves those that are new, or that depend on something which has been touched.
func (l *Live) solveSections(m *model.Model, touched []entry.Path) {
	for name, solve := range sectionSolvers {
		s := l.section(name)
		if s.reads != nil && !slices.ContainsFunc(touched, func(path entry.Path) bool { return s.reads[path] || path.Top() == name }) {
			continue
		}
		entries, reads := solve(l, m)
		s.reads = map[entry.Path]bool{}
		for _, read := range reads {
			s.reads[read] = true
		}
		for id := range s.entries {
			if entries[id] == nil {
				l.put(name, id, nil)
			}
		}
		for id, e := range entries {
			l.put(name, id, e)
		}
	}
}
