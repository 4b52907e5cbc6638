package team

import (
	"cmp"
	"encoding/json"

	"tolchain/events"
)

// An Offer names the revision of a shared item that a proposal was opened to take in.
type Offer struct {
	Project string `json:"project"` // that published it
	Item    int    `json:"item"`
	Label   string `json:"label"`
}

// Offered returns the proposal that was opened for an offer, whatever has become of it, or nil.
func (s *State) Offered(offer Offer) *Proposal {
	for _, p := range s.Proposals {
		if p.Offer != nil && *p.Offer == offer {
			return p
		}
	}
	return nil
}

// offer decides a Propose whose Details hold an Offer. The proposal is opened and submitted in one change, so a failure cannot
// leave a draft. A project gets each offer once, however many gateways make it, and however often.
func (s *State) offer(a Actor, r Request) ([]events.Event, error) {
	var offer Offer
	if err := json.Unmarshal(r.Details, &offer); err != nil || s.Offered(offer) != nil {
		return nil, err
	}
	if err := cmp.Or(checkLine("title", r.Name, maxTitle), checkText("reason", r.Text, true), s.RoomForProposal(a.Name)); err != nil {
		return nil, err
	}
	number := len(s.Proposals) + 1
	opened := facts{Title: r.Name, Branch: r.Branch, Offer: &offer}
	submitted := facts{Title: r.Name, Text: r.Text, Revision: 1, Areas: r.Areas, Editors: r.Editors}
	return []events.Event{event(string(Propose), proposals, number, opened), event(string(Submit), proposals, number, submitted)}, nil
}
