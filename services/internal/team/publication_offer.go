package team

import (
	"cmp"
	"encoding/json"
	"slices"

	"tolchain/events"
)

// An Offer names the revision of a shared item that a proposal was opened to take in.
type Offer struct {
	Project string `json:"project"` // that published it
	Item    int    `json:"item"`
	Label   string `json:"label"`
}

// Offered returns the last proposal that was opened for an offer, whatever has become of it, or nil.
func (s *State) Offered(offer Offer) *Proposal {
	for _, p := range slices.Backward(s.Proposals) {
		if p.Offer != nil && *p.Offer == offer {
			return p
		}
	}
	return nil
}

// offer decides a Propose whose Details hold an Offer. The proposal is opened and submitted in one change, so a failure cannot
// leave a draft. A project gets each offer once, however many gateways make it, and however often. Only a request whose Number
// names the offer's open proposal makes it anew, and withdraws that one in the same change.
func (s *State) offer(a Actor, r Request) ([]events.Event, error) {
	var offer Offer
	if err := json.Unmarshal(r.Details, &offer); err != nil {
		return nil, err
	}
	earlier := s.Offered(offer)
	if earlier != nil && (earlier.Number != r.Number || !earlier.Open()) {
		return nil, nil
	}
	if err := cmp.Or(checkLine("title", r.Name, maxTitle), checkText("reason", r.Text, true), s.RoomForProposal(a.Name)); err != nil {
		return nil, err
	}
	number := len(s.Proposals) + 1
	opened := facts{Title: r.Name, Branch: r.Branch, Offer: &offer}
	submitted := facts{Title: r.Name, Text: r.Text, Revision: 1, Areas: r.Areas, Editors: r.Editors}
	decided := []events.Event{event(string(Propose), proposals, number, opened), event(string(Submit), proposals, number, submitted)}
	if earlier != nil {
		decided = append(decided, event(string(Withdraw), proposals, earlier.Number, facts{Title: earlier.Title}))
	}
	return decided, nil
}
