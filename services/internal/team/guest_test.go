package team_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"tolchain/internal/message"
	"tolchain/services/internal/team"
)

// ask decides a request and, unless it is refused, folds it. It returns the code of the refusal, or "".
func (p *project) ask(name string, r team.Request) string {
	decided, err := p.state.Decide(team.Actor{Name: name}, r, p.model, 0)
	if err != nil {
		return message.Of(err).Code
	}
	p.fold(name, decided...)
	return ""
}

func invitation(name, terms string) team.Request {
	return team.Request{Act: team.InviteGuest, Name: name, Details: json.RawMessage(terms)}
}

// withGuest returns a project whose first baseline Acme may read until the last day of 2999.
func withGuest(t *testing.T) *project {
	p := newProject(t)
	if code := p.ask("owner", team.Request{Act: team.CreateBaseline, Name: "A", Revision: 1}) +
		p.ask("owner", invitation("Acme", `{"baseline": 1, "until": "2999-12-31"}`)); code != "" {
		t.Fatal(code)
	}
	return p
}

func TestAGuestHasNoRoleAndLeavesAfterTheLastDay(t *testing.T) {
	state, midnight := withGuest(t).state, time.Date(3000, 1, 1, 0, 0, 0, 0, time.UTC)
	if role := state.RoleOf(team.Actor{Name: "Acme"}); role != "" {
		t.Errorf("the guest is a %s", role)
	}
	if state.GuestNamed("Acme", midnight.Add(-time.Second)) == nil {
		t.Error("the guest is shut out on their last day")
	}
	if state.GuestNamed("Acme", midnight) != nil {
		t.Error("the guest is let in after their last day")
	}
}

func TestRefusalsOfGuests(t *testing.T) {
	for _, c := range []struct {
		code, by string
		request  team.Request
	}{
		{"guest.owner_only", "designer", invitation("Bolt", `{"baseline": 1}`)},
		{"guest.owner_only", "Acme", team.Request{Act: team.ChangeGuest, Number: 1}},
		{"guest.already_member", "owner", invitation("viewer", `{"baseline": 1}`)},
		{"guest.already_guest", "owner", invitation("Acme", `{"baseline": 1}`)},
		{"team.no_baseline", "owner", invitation("Bolt", `{"baseline": 2}`)},
		{"guest.bad_day", "owner", invitation("Bolt", `{"baseline": 1, "until": "31.12.2999"}`)},
		{"guest.day_past", "owner", invitation("Bolt", `{"baseline": 1, "until": "2001-01-01"}`)},
		{"guest.no_guest", "owner", team.Request{Act: team.RevokeGuest, Number: 2}},
		{"guest.not_yours_alone", "owner", team.Request{Act: team.RelinkGuest, Number: 1}},
		{"guest.ended", "Bolt", team.Request{Act: team.GuestComment, Number: 1, Text: "x"}},
		{"guest.other_baseline", "Acme", team.Request{Act: team.GuestComment, Text: "x", Details: json.RawMessage(`{"baseline": 2}`)}},
	} {
		t.Run(c.code, func(t *testing.T) {
			if code := withGuest(t).ask(c.by, c.request); code != c.code {
				t.Errorf("got %q", code)
			}
		})
	}
}

func TestAGuestCannotUseUpTheTeamsComments(t *testing.T) {
	p, code := withGuest(t), ""
	request := team.Request{Act: team.GuestComment, Text: strings.Repeat("x", 4000), Details: json.RawMessage(`{"baseline": 1, "entry": "project"}`)}
	for code == "" {
		code = p.ask("Acme", request)
	}
	if code != "guest.too_many_comments" {
		t.Errorf("the guest is stopped by %q", code)
	}
	if code := p.ask("viewer", team.Request{Act: team.Reply, Number: 1, Text: request.Text}); code != "" {
		t.Errorf("the team is stopped by %q", code)
	}
}
