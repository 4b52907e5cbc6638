package team_test

import (
	"encoding/json"
	"testing"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/services/internal/team"
)

func publication(r team.ItemRevision) team.Request {
	details, _ := json.Marshal(r)
	return team.Request{Act: team.Publish, Details: details}
}

func partRenamed(from, to string) events.Event {
	return events.Event{Type: "part.renamed", Area: "design", Path: "parts/" + from, New: json.RawMessage(`"` + to + `"`)}
}

func TestWhatCannotBePublished(t *testing.T) {
	p := newProject(t)
	p.do("designer", publication(team.ItemRevision{Entry: "parts/a", Label: "A", Digest: "1", Revision: 1}))
	for want, r := range map[string]team.ItemRevision{
		"library.may_not_publish":   {Entry: "methods/honing", Label: "A"},
		"library.bad_label":         {Entry: "parts/b", Label: "A\nB"},
		"library.unchanged":         {Entry: "parts/a", Label: "B", Digest: "1", Revision: 1, Note: "n"},
		"library.label_used":        {Entry: "parts/a", Label: "a", Digest: "2", Revision: 1, Note: "n"},
		"library.older_than_latest": {Entry: "parts/a", Label: "B", Digest: "2", Note: "n"},
		"library.note_needed":       {Entry: "parts/a", Label: "B", Digest: "2", Revision: 1},
	} {
		if _, err := p.decide("designer", publication(r)); err == nil || message.Of(err).Code != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAnItemFollowsItsEntryAlsoThroughASnapshot(t *testing.T) {
	p := newProject(t)
	p.do("designer", publication(team.ItemRevision{Entry: "parts/a", Label: "A", Revision: 1}))
	p.do("designer", publication(team.ItemRevision{Entry: "parts/removed", Label: "A", Revision: 1}))
	p.fold("designer", partRenamed("a", "removed"))
	var stored team.State
	if data, err := json.Marshal(p.state); err != nil || json.Unmarshal(data, &stored) != nil {
		t.Fatal("the state cannot be stored")
	}
	if item := stored.ItemAt("parts/removed"); item == nil || item.Number != 1 || item.Latest().Author != "designer" {
		t.Errorf("the renamed entry is the item %+v", item)
	}
	if got := stored.Items[1].Entry; got != "" {
		t.Errorf("the item that has lost its id is at %s", got)
	}
}

func TestAnOfferIsRenewedOnceAndOnlyWhileItIsOpen(t *testing.T) {
	p := newProject(t)
	offer := team.Request{Act: team.Propose, Name: "A → B", Text: "why", Details: json.RawMessage(`{"project": "s", "item": 1, "label": "B"}`)}
	p.do("owner", offer)
	offer.Number = 1
	p.do("owner", offer)
	if old, renewed := p.state.Proposals[0].State, p.state.Proposals[1].State; old != team.Withdrawn || renewed != team.Submitted {
		t.Errorf("the old offer is %s, and the new one %s", old, renewed)
	}
	if decided, err := p.decide("owner", offer); len(decided) > 0 || err != nil {
		t.Errorf("the same renewal again gives %v, %v", decided, err)
	}
	offer.Number = 2
	p.do("owner", team.Request{Act: team.Withdraw, Number: 2})
	if decided, err := p.decide("owner", offer); len(decided) > 0 || err != nil {
		t.Errorf("the renewal of a withdrawn offer gives %v, %v", decided, err)
	}
}

func TestAnOfferIsSubmittedAtOnceAndNeverMadeAgain(t *testing.T) {
	p := newProject(t)
	offer := team.Request{Act: team.Propose, Name: "A → B", Text: "why", Details: json.RawMessage(`{"project": "s", "item": 1, "label": "B"}`)}
	p.do("owner", offer)
	if got := p.state.Proposals[0].State; got != team.Submitted {
		t.Errorf("the offer is %s", got)
	}
	p.do("owner", team.Request{Act: team.Withdraw, Number: 1})
	if decided, err := p.decide("owner", offer); len(decided) > 0 || err != nil {
		t.Errorf("the same offer again gives %v, %v", decided, err)
	}
}
