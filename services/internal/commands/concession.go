package commands

import (
	"cmp"
	"crypto/rand"
	"encoding/hex"
	"time"

	"tolchain/events"
	"tolchain/model"
	"tolchain/services/internal/team"
)

// decideConcession decides a request for a concession, and turns the command into the one that opens its proposal. The reading, the
// proposal and its submission are one change, so a failure cannot leave just some of them.
//
// The branch starts from that very change. Each try names a new branch, since one that an earlier try has left has another base.
func (p *project) decideConcession(c *Command) ([]events.Event, *model.Model, error) {
	name := make([]byte, 8)
	_, _ = rand.Read(name) // It never fails.
	request := *c.Team
	request.Branch = hex.EncodeToString(name)
	asked, err := p.main.team.DecideConcession(c.Actor, request, p.main.model, time.Now().UTC())
	if err != nil {
		return nil, nil, err
	}
	request.Act, c.Reason = team.Propose, cmp.Or(c.Reason, request.Text)
	c.Team, c.Base, c.branchModel = &request, p.main.head.Revision+1, asked.Branch
	c.Events = events.Of(model.Diff(&model.Model{}, asked.Branch))
	return asked.Events, asked.Main, nil
}
