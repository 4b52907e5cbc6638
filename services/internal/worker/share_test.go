package worker

import (
	"testing"
	"time"
)

func TestAWorkerGivesUpOnlyWhatItHasFarMoreThanAnother(t *testing.T) {
	t.Parallel()
	now := time.Now()
	for name, c := range map[string]struct {
		own, other int
		silent     time.Duration
		want       int
	}{
		"another has just started":  {own: 100, other: 0, want: 43},
		"they have about as many":   {own: 53, other: 47, want: 0},
		"it has only a few":         {own: 3, other: 0, want: 0},
		"the other has more":        {own: 10, other: 90, want: 0},
		"the other has gone silent": {own: 100, other: 0, silent: takeoverAfter + time.Second, want: 0},
	} {
		s := newShare(nil)
		s.add(c.own)
		s.hear(load{Worker: s.id}, now) // It hears itself too, and that may be old news.
		s.hear(load{Worker: "other", Projects: c.other}, now.Add(-c.silent))
		if got := s.excess(now); got != c.want {
			t.Errorf("%s: it gives up %d projects, want %d", name, got, c.want)
		}
	}
}
