package notices

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/mention"
	"tolchain/services/internal/team"
)

// A remark is a comment or a reason, in which someone may be mentioned.
type remark struct {
	act    team.Act // or "" for the reason of an edit
	number int      // of its thread, its proposal, or the revision that it explains
	text   string
	was    string // the reason that it replaces
}

var remarking = []team.Act{team.Start, team.Reply, team.Submit, team.Approve, team.Decline, team.Explain}

// remarkOf returns what the author of a change has newly written. A merge repeats the reason of its proposal, and the first
// change of a branch is a copy, so neither has a remark. The reason of a draft counts once it is submitted.
func remarkOf(r events.Record) remark {
	for _, e := range r.Change.Events {
		act := team.Act(e.Type)
		if slices.Contains(remarking, act) {
			number, _ := strconv.Atoi(entry.Path(e.Path).ID())
			return remark{act, number, textOf(e.New), textOf(e.Old)}
		} else if act == team.MergeIn {
			return remark{}
		}
	}
	if !team.EditsModel(r.Change) || r.Head.Revision == 1 {
		return remark{}
	}
	return remark{number: r.Head.Revision, text: r.Change.Reason}
}

func textOf(value json.RawMessage) string {
	var fields struct{ Text string }
	_ = json.Unmarshal(value, &fields) // An event without a value has no text.
	return fields.Text
}

// mayTell reports, without asking the broker, whether a change can have a notice other than that of a verdict.
func mayTell(r events.Record) bool {
	said := remarkOf(r)
	return said.act == team.Submit || strings.Contains(said.text, "@")
}

// noticesOf returns the notices of a change: that its proposal waits, and that it mentions someone.
func (s *Service) noticesOf(ctx context.Context, r events.Record) (found []notice, err error) {
	project, branch, _ := strings.Cut(r.Project, "/")
	state, err := s.app.History.Team(project)
	if errors.Is(err, events.ErrDamaged) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	said, summary := remarkOf(r), s.app.Projector.Store.Summary(project)
	data := facts{Project: project, ProjectName: summary.Name, Revision: r.Head.Revision, Author: r.Change.Author, Text: said.text}
	if !s.locate(&data, state, branch, said) {
		return nil, nil
	}
	add := func(kind Kind) {
		found = append(found, notice{ID: digest(r.Project, r.Head.Hash, string(kind)), Type: kind, Timestamp: r.Change.Time, Data: data})
	}
	if said.act == team.Submit {
		add(ProposalWaits)
	}
	if !strings.Contains(said.text, "@") {
		return found, nil
	}
	people, err := s.people(ctx)
	if data.Mentioned = s.mentioned(said, data, people, state); len(data.Mentioned) > 0 {
		add(Mentioned)
	}
	return found, err
}

// mentioned returns the people whom a remark newly mentions, and who may read it, without its author.
func (s *Service) mentioned(said remark, data facts, people []accounts.User, state *team.State) (readers []string) {
	names := make([]string, len(people))
	for i, user := range people {
		names[i] = user.Name
	}
	data.Mentioned = mention.Find(said.text, names)
	before := mention.Find(said.was, names)
	for _, user := range people {
		if user.Name != data.Author && !slices.Contains(before, user.Name) && s.isFor(notice{Type: Mentioned, Data: data}, user, state) {
			readers = append(readers, user.Name)
		}
	}
	return readers
}

// locate says where a remark stands, with the path of its page. It reports false if the project does not know the place.
func (s *Service) locate(data *facts, state *team.State, branch string, said remark) bool {
	switch said.act {
	case team.Start, team.Reply:
		thread, err := team.Numbered(state.Threads, "thread", said.number)
		if err == nil {
			s.locateThread(data, state, thread)
		}
		return err == nil
	case team.Submit, team.Approve, team.Decline:
		return locateProposal(data, state, said.number)
	}
	line := projectPage(data.Project)
	if branch != "" {
		number := 1 + slices.IndexFunc(state.Proposals, func(p *team.Proposal) bool { return p.Branch == branch })
		if !locateProposal(data, state, number) {
			return false
		}
		line = proposalLine(data.Project, number)
	}
	data.URL = changePage(line, said.number)
	return true
}

func locateProposal(data *facts, state *team.State, number int) bool {
	p, err := team.Numbered(state.Proposals, "proposal", number)
	if err == nil {
		data.Proposal, data.URL = &proposalFacts{p.Number, p.Title}, reviewPage(data.Project, p.Number)
	}
	return err == nil
}

func (s *Service) locateThread(data *facts, state *team.State, thread *team.Thread) {
	data.Thread, data.URL = &threadFacts{Number: thread.Number, Entry: thread.Entry}, projectPage(data.Project)+"/comments"
	store := s.app.Projector.Store
	if id, ofProposal := strings.CutPrefix(thread.Entry, "proposals/"); ofProposal {
		number, _ := strconv.Atoi(id)
		locateProposal(data, state, number)
	} else if m, err := store.Model(data.Project, store.Summary(data.Project).Revision); err == nil && m.Has(thread.Entry) {
		data.Thread.Name, data.URL = m.EntryName(thread.Entry), entryPage(data.Project, thread.Entry)
	}
}
