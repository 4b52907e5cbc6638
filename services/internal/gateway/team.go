package gateway

import (
	"cmp"
	"net/http"

	"tolchain/services/internal/app"
	"tolchain/services/internal/team"
)

func (g *Gateway) getTeam(w http.ResponseWriter, r *http.Request) error {
	revision, err := g.revision(r, "revision")
	if err != nil {
		return err
	}
	return respond(w)(g.app.Team(scopeOf(r), revision))
}

// act sends a request of the team, about the baseline, the thread or the guest whose number is in the path if there is one.
func (g *Gateway) act(w http.ResponseWriter, r *http.Request, request team.Request) error {
	request.Number = numberOf(r)
	return respond(w)(g.app.Act(r.Context(), writeOf(r), request))
}

// teamAction returns the handler of an act that has no body.
func (g *Gateway) teamAction(act team.Act) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		return g.act(w, r, team.Request{Act: act})
	}
}

type roleBody = struct{ Role team.Role }

func (g *Gateway) setRole(w http.ResponseWriter, r *http.Request) error {
	var given roleBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	user, err := g.findAccount(r, r.PathValue("name"))
	if err != nil {
		return err
	}
	if user.Guest {
		return refuse(http.StatusUnprocessableEntity, "name", "guest.not_a_member",
			"%s is a guest's account, which cannot be a member; share a baseline with them, or ask the server's owner to invite them", user.Name)
	}
	return g.act(w, r, team.Request{Act: team.SetRole, Name: user.Name, Role: cmp.Or(given.Role, "none")})
}

func (g *Gateway) removeMember(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.app.RemoveMember(r.Context(), writeOf(r), r.PathValue("name")))
}

type stageBody = struct{ Stage string }

func (g *Gateway) setStage(w http.ResponseWriter, r *http.Request) error {
	var given stageBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	return g.act(w, r, team.Request{Act: team.SetStage, Name: given.Stage})
}

type approvalBody = struct{ Independent string }

func (g *Gateway) setApprovalRule(w http.ResponseWriter, r *http.Request) error {
	var given approvalBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	return g.act(w, r, team.Request{Act: team.SetRule, Name: given.Independent})
}

type reasonBody = struct {
	Revision int
	Text     string
}

func (g *Gateway) explain(w http.ResponseWriter, r *http.Request) error {
	var given reasonBody
	newest, err := g.app.Revision(r.Context(), scopeOf(r), "revision", app.Newest)
	if err = cmp.Or(err, form(w, r, &given)); err != nil {
		return err
	}
	if given.Revision > newest { // Another gateway may just have answered that write.
		if newest, err = g.app.Revision(r.Context(), scopeOf(r), "revision", given.Revision); err != nil {
			return err
		}
	}
	return respond(w)(g.app.Explain(r.Context(), writeOf(r), given.Revision, newest, given.Text))
}

type releaseBody = struct{ Waiver string }

func (g *Gateway) release(w http.ResponseWriter, r *http.Request) error {
	var given releaseBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	return g.act(w, r, team.Request{Act: team.Release, Waiver: given.Waiver})
}

func (g *Gateway) createBaseline(w http.ResponseWriter, r *http.Request) error {
	var given app.NewBaseline
	revision, err := g.revision(r, "revision")
	if err = cmp.Or(err, form(w, r, &given)); err != nil {
		return err
	}
	return respond(w)(g.app.CreateBaseline(r.Context(), writeOf(r), revision, given))
}

type threadBody = struct{ Entry, Text string }

func (g *Gateway) startThread(w http.ResponseWriter, r *http.Request) error {
	var given threadBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.app.StartThread(r.Context(), writeOf(r), given.Entry, given.Text))
}

type commentBody = struct{ Text string }

func (g *Gateway) answerThread(w http.ResponseWriter, r *http.Request) error {
	var given commentBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.app.AnswerThread(r.Context(), writeOf(r), numberOf(r), given.Text))
}
