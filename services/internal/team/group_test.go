package team_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"tolchain/internal/message"
	"tolchain/services/internal/team"
)

func groupRole(name string, role team.Role) team.Request {
	return team.Request{Act: team.SetGroupRole, Name: name, Role: role}
}

func (p *project) doAs(a team.Actor, r team.Request) {
	p.t.Helper()
	decided, err := p.state.Decide(a, r, p.model, branchHead)
	if err != nil {
		p.t.Fatalf("%s by %s: %v", r.Act, a.Name, err)
	}
	p.fold(a.Name, decided...)
}

func TestTheRoleOfSomeoneInGroups(t *testing.T) {
	p := newProject(t)
	for name, role := range map[string]team.Role{"all": team.Viewer, "/eng/design": team.Designer, "shop": team.Technologist} {
		p.do("owner", groupRole(name, role))
	}
	var stored team.State // as a snapshot keeps it
	if data, err := json.Marshal(p.state); err != nil || json.Unmarshal(data, &stored) != nil {
		t.Fatal("the state cannot be stored")
	}
	for name, c := range map[string]struct {
		actor team.Actor
		want  team.Role
	}{
		"in no group that has a role":  {team.Actor{Name: "ada", Groups: []string{"Shop"}}, ""},
		"named like a group":           {team.Actor{Name: "shop"}, ""},
		"in two groups":                {team.Actor{Name: "ada", Groups: []string{"all", "shop"}}, team.Technologist},
		"designer and technologist":    {team.Actor{Name: "ada", Groups: []string{"shop", "/eng/design"}}, team.Designer},
		"a member with a weaker role":  {team.Actor{Name: "viewer", Groups: []string{"shop"}, Everywhere: team.Inspector}, team.Viewer},
		"a stronger role of a server":  {team.Actor{Name: "ada", Groups: []string{"all"}, Everywhere: team.Inspector}, team.Inspector},
		"a stronger role of a project": {team.Actor{Name: "ada", Groups: []string{"shop"}, Everywhere: team.Viewer}, team.Technologist},
	} {
		if got := stored.RoleOf(c.actor); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestWhatIsRefusedAboutGroups(t *testing.T) {
	p := newProject(t)
	for i := range 100 {
		p.do("owner", groupRole(fmt.Sprint(i), team.Owner))
	}
	for want, c := range map[string]struct {
		by      string
		request team.Request
	}{
		"team.may_not_change_groups": {"designer", groupRole("0", team.Viewer)},
		"team.bad_role":              {"owner", groupRole("0", "boss")},
		"team.not_one_line":          {"owner", groupRole("a\nb", team.Viewer)},
		"team.too_many_groups":       {"owner", groupRole("more", team.Viewer)},
		"team.only_owner":            {"owner", team.Request{Act: team.SetRole, Name: "owner"}},
	} {
		if _, err := p.decide(c.by, c.request); err == nil || message.Of(err).Code != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func onDesign(act team.Act) team.Request {
	return team.Request{Act: act, Number: 1, Text: "why", Areas: []string{"design"}, Revision: branchHead}
}

func TestAnApprovalGoesWithItsGroupsRole(t *testing.T) {
	for name, c := range map[string]struct {
		requests []team.Request
		kept     int
	}{
		"the group is removed":      {[]team.Request{groupRole("eng", "")}, 0},
		"it loses the area":         {[]team.Request{groupRole("eng", team.Technologist)}, 0},
		"it keeps the area":         {[]team.Request{groupRole("eng", team.Owner)}, 1},
		"another group changes":     {[]team.Request{groupRole("all", team.Viewer)}, 1},
		"she is made a viewer":      {[]team.Request{{Act: team.SetRole, Name: "ada", Role: team.Viewer}}, 0},
		"she has become a designer": {[]team.Request{{Act: team.SetRole, Name: "ada", Role: team.Designer}, groupRole("eng", "")}, 1},
	} {
		p := newProject(t)
		p.do("owner", groupRole("eng", team.Designer))
		p.do("designer", team.Request{Act: team.Propose, Name: "Try"})
		p.do("designer", onDesign(team.Submit))
		p.doAs(team.Actor{Name: "ada", Groups: []string{"all", "eng"}}, onDesign(team.Approve))
		for _, r := range c.requests {
			p.do("owner", r)
		}
		if got := len(p.state.Proposals[0].Approvals); got != c.kept {
			t.Errorf("%s: %d approvals are left, want %d", name, got, c.kept)
		}
	}
}

func TestAGroupCountsAsAnotherApprover(t *testing.T) {
	for role, mayApprove := range map[team.Role]bool{team.Designer: false, team.Technologist: true} {
		p := &project{t: t, state: &team.State{}}
		p.fold("owner", team.Joined("owner", team.Owner), team.FirstRule())
		p.do("owner", groupRole("eng", role))
		p.do("owner", team.Request{Act: team.Propose, Name: "Try"})
		p.do("owner", onDesign(team.Submit))
		if _, err := p.decide("owner", onDesign(team.Approve)); (err == nil) != mayApprove {
			t.Errorf("beside a group of %ss, the author's own approval: got %v", role, err)
		}
	}
}
