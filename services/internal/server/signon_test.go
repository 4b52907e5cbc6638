package server

import (
	"testing"
	"time"

	"tolchain/internal/message"
	"tolchain/services/internal/team"
)

func TestTheSettingsOfSignOn(t *testing.T) {
	policy, err := SignOn{Roles: []string{"cn=quality,ou=plant = inspector"}}.policy()
	if err != nil || policy.Roles["cn=quality,ou=plant"] != team.Inspector {
		t.Errorf("got %+v, %v", policy, err)
	}
	for name, c := range map[string]struct {
		settings SignOn
		want     string
	}{
		"a role that approves":      {SignOn{Roles: []string{"eng=designer"}}, "server.bad_group_role"},
		"a role without a group":    {SignOn{Roles: []string{"viewer"}}, "server.bad_group_role"},
		"a session past its groups": {SignOn{GroupsLife: time.Hour}, "server.bad_session_life"},
	} {
		if _, err := c.settings.policy(); err == nil || message.Of(err).Code != c.want {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
