package team

import (
	"cmp"
	"encoding/json"
	"math"
	"strings"
	"time"

	"tolchain/events"
	"tolchain/model"
)

// GuestComment is a guest's own act. It uses Text, and either Number to answer a thread, or Details (GuestTopic) to start one.
// Its event follows that which starts a thread, and says whose the thread is.
const GuestComment Act = "guest.commented"

// A guest gets one of so many equal shares of the budgets of threads and comments, so that outsiders cannot shut the team out.
const guestShares = 20

// A GuestTopic is what a guest has started a thread on.
type GuestTopic struct {
	Guest    int    `json:"guest"`    // the number of the invitation
	Baseline int    `json:"baseline"` // that they had then
	Entry    string `json:"entry"`    // its path in that baseline
	// Gone says that the main line no longer had the entry, even if another had taken its id.
	Gone bool `json:"gone,omitempty"`
}

// commentAsGuest goes by the guest's name alone. The caller has checked that the baseline has the topic's entry.
func (s *State) commentAsGuest(name string, r Request, m *model.Model) ([]events.Event, error) {
	g := s.GuestNamed(name, time.Now())
	if g == nil {
		return nil, refuse(Forbidden, "", "guest.ended", "your invitation has ended")
	} else if s.Archived != nil {
		return nil, errArchived
	}
	if err := cmp.Or(checkText("text", r.Text, true), s.roomForComment(name, r.Text), s.roomForGuest(name, r)); err != nil {
		return nil, err
	}
	if len(r.Details) == 0 {
		t, err := Numbered(s.Threads, "thread", r.Number)
		if err != nil || !t.isOf(g) {
			return nil, noSuch("thread", r.Number)
		}
		return []events.Event{event(string(Reply), threads, t.Number, facts{Entry: t.Entry, Text: r.Text})}, t.roomForReply()
	}
	var topic GuestTopic
	if err := json.Unmarshal(r.Details, &topic); err != nil {
		return nil, err
	}
	if topic.Baseline != g.Baseline {
		return nil, refuse(Untimely, "", "guest.other_baseline", "you have just been given another baseline; open it, and comment again")
	}
	present := PathAfter(topic.Entry, s.RenamesIn(s.Baselines[g.Baseline-1].Revision, math.MaxInt))
	topic.Guest, topic.Gone = g.Number, topic.Gone || present != projectPath && !m.Has(present)
	if topic.Gone {
		present = removedPrefix + topic.Entry
	}
	started := event(string(Start), threads, len(s.Threads)+1, facts{Entry: present, Text: r.Text})
	return []events.Event{started, {Type: string(GuestComment), Area: events.Team, Path: started.Path, New: raw(topic)}}, s.roomForThread(name)
}

func (s *State) roomForGuest(name string, r Request) error {
	var own commentUsage
	own.add(r.Text)
	started := 0
	for _, t := range s.Threads {
		for i, c := range t.Comments {
			if c.Author != name {
				continue
			}
			own.add(c.Text)
			if i == 0 {
				started++
			}
		}
	}
	if own.exceeds(guestShares) || len(r.Details) > 0 && started >= maxThreads/guestShares {
		return refuse(Untimely, "", "guest.too_many_comments", "a guest starts up to %d threads, and writes up to %d comments and %d KiB of them",
			maxThreads/guestShares, maxComments/guestShares, maxCommentMiB<<10/guestShares)
	}
	return nil
}

func (s *State) markGuestThread(number int, e events.Event) error {
	topic := new(GuestTopic)
	if err := json.Unmarshal(e.New, topic); err != nil {
		return err
	}
	if _, err := Numbered(s.Baselines, "baseline", topic.Baseline); err != nil {
		return err
	}
	return amend(&s.Threads, number, func(t *Thread) { t.Guest = topic })
}

func (t *Thread) isOf(g *Guest) bool { return t.Guest != nil && t.Guest.Guest == g.Number }

// ThreadsOf returns the threads of one invitation as the guest sees them, given the model of their baseline. Each is under the
// path that its entry has in that model, and says nothing of what has happened to the entry since.
func (s *State) ThreadsOf(g *Guest, m *model.Model) []*Thread {
	seen := []*Thread{}
	for _, t := range s.Threads {
		if t.isOf(g) {
			seen = append(seen, &Thread{Number: t.Number, Entry: s.placeIn(s.Baselines[g.Baseline-1], m, t), Comments: t.Comments, Resolved: t.Resolved})
		}
	}
	return seen
}

// placeIn returns the path of a guest's thread in a baseline, which may be another than that on which it was started.
func (s *State) placeIn(b *Baseline, m *model.Model, t *Thread) string {
	began := s.Baselines[t.Guest.Baseline-1].Revision
	if began == b.Revision || t.Guest.Entry == projectPath {
		return t.Guest.Entry
	}
	path := PathAfter(t.Guest.Entry, s.RenamesIn(began, b.Revision))
	// An entry that was gone before the thread began has no recorded removal.
	wasRemoved := strings.HasPrefix(t.Entry, removedPrefix) && (t.Removed == nil || t.Removed.Revision <= b.Revision)
	if !m.Has(path) || wasRemoved && began < b.Revision {
		return removedPrefix + t.Guest.Entry
	}
	return path
}
