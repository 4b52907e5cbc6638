package app_test

import (
	"testing"

	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/team"
)

func TestAMentionWaitsUntilItIsAnsweredOrResolved(t *testing.T) {
	f := setUp(t)
	for _, name := range []string{"bob", "bob lee"} {
		brokertest.Must(f.Act(f.ctx, f.as("ann"), team.Request{Act: team.SetRole, Name: name, Role: team.Viewer}))
	}
	for _, step := range []struct {
		by, text string
		act      team.Act
		waiting  int
	}{
		{"ann", "@bob lee, why?", team.Start, 0},
		{"ann", "@bob, then?", team.Reply, 1},
		{"bob", "Cost", team.Reply, 0},
		{"ann", "Thanks, @Bob.", team.Reply, 1},
		{"ann", "", team.Resolve, 0},
	} {
		brokertest.Must(f.Act(f.ctx, f.as(step.by), team.Request{Act: step.act, Name: "project", Number: 1, Text: step.text}))
		f.same(step.waiting, len(brokertest.Must(f.Projects(f.ctx, user("bob"), false))[0].MentionNeeds("bob")))
	}
}
