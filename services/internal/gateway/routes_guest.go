package gateway

import (
	"cmp"
	"errors"
	"net/http"
	"strconv"
	"strings"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/team"
)

// guestRoutes lie under a project.
func (g *Gateway) guestRoutes() []route {
	return []route{
		{pattern: "POST /guests", guard: inviterOnly, handle: g.inviteGuest, summary: "Gives a baseline to a new guest, or to an account that is no member",
			parameters: "reason", body: guestBody{}, answer: invitedGuest{}},
		{pattern: "PUT /guests/{number}", guard: inviterOnly, handle: g.changeGuest, summary: "Sets a guest's baseline and last day",
			parameters: writes, body: termsBody{}, answer: app.Written{}},
		{pattern: "DELETE /guests/{number}", guard: inviterOnly, handle: g.teamAction(team.RevokeGuest), summary: "Takes a baseline back from a guest",
			parameters: writes, answer: app.Written{}},
		{pattern: "POST /guests/{number}/link", guard: inviterOnly, handle: g.relinkGuest, summary: "Makes a link that sets the password of a guest who is this project's alone",
			parameters: "reason", answer: invitedGuest{}},
		{pattern: "GET /invitation", handle: g.getInvitation, summary: "Gives a guest their baseline and their threads",
			answer: app.Invitation{}},
	}
}

// shareRoutes are about no one project.
func (g *Gateway) shareRoutes() []route {
	return []route{
		{pattern: "GET /shared", handle: g.listShares, summary: "Lists the baselines that you have been given as a guest",
			answer: shareList{}},
	}
}

func inviterOnly(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if err := scopeOf(r).Role.CheckInvites(); err != nil {
			return err
		}
		return handle(w, r)
	}
}

type guestBody = struct {
	Name string
	// Existing must be said, so that a baseline never goes to a stranger who happens to have the name.
	Existing bool
	Baseline int
	Until    string
}

type invitedGuest struct {
	Revision int    `json:"revision"`
	Number   int    `json:"number"`
	Path     string `json:"path,omitempty"` // of the link that sets the guest's password
}

// unkeyedWriteOf is writeOf for a request whose answer holds a link. That is stored nowhere, so no repeat could be given it.
func unkeyedWriteOf(r *http.Request) app.Write {
	return app.Write{Scope: scopeOf(r), Reason: r.URL.Query().Get("reason")}
}

func (g *Gateway) inviteGuest(w http.ResponseWriter, r *http.Request) error {
	var given guestBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	s, terms := scopeOf(r), team.Terms{Baseline: given.Baseline, Until: given.Until, MadeHere: !given.Existing}
	if err := s.Team.PermitGuest(s.Role, strings.TrimSpace(given.Name), terms); err != nil { // A refusal must leave no account behind.
		return err
	}
	guest, path, err := g.accountOfGuest(r, given)
	if err != nil {
		return err
	}
	written, err := g.app.InviteGuest(r.Context(), unkeyedWriteOf(r), guest, terms)
	return respond(w)(invitedGuest{written.Revision, written.Number, path}, err)
}

// accountOfGuest finds the account that is to be invited, or makes it and returns the path of its link too.
func (g *Gateway) accountOfGuest(r *http.Request, given guestBody) (_ accounts.User, path string, _ error) {
	if given.Existing {
		user, err := g.findAccount(r, given.Name)
		return user, "", err
	}
	token, name, err := g.accounts.InviteGuest(r.Context(), given.Name)
	return accounts.User{Name: name, Guest: true}, "/signin/" + token, err
}

// findAccount returns the account with a name that a request has given.
func (g *Gateway) findAccount(r *http.Request, name string) (accounts.User, error) {
	user, err := g.accounts.Find(r.Context(), name)
	if errors.Is(err, accounts.ErrMissing) {
		err = refuse(http.StatusUnprocessableEntity, "name", "gateway.no_account", "there is no account %.100q; the server's owner can invite them", name)
	}
	return user, err
}

// numberOf returns the number in a request's path. Nothing has the number 0, which it returns for any other text.
func numberOf(r *http.Request) int {
	n, _ := strconv.Atoi(r.PathValue("number"))
	return n
}

type termsBody = struct {
	Baseline int
	Until    string
}

func (g *Gateway) changeGuest(w http.ResponseWriter, r *http.Request) error {
	var given termsBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	return respond(w)(g.app.ChangeGuest(r.Context(), writeOf(r), numberOf(r), team.Terms{Baseline: given.Baseline, Until: given.Until}))
}

func (g *Gateway) relinkGuest(w http.ResponseWriter, r *http.Request) error {
	name, written, err := g.app.RelinkGuest(r.Context(), unkeyedWriteOf(r), numberOf(r))
	if err != nil {
		return err
	}
	// The accounts are not in the log. After a restore, the name that it holds could be that of someone else.
	if user, err := g.findAccount(r, name); err != nil || !user.Guest {
		return cmp.Or(err, team.ErrForeignGuest)
	}
	token, _, err := g.accounts.ResetLink(r.Context(), name)
	return respond(w)(invitedGuest{written.Revision, numberOf(r), "/signin/" + token}, err)
}

func (g *Gateway) getInvitation(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.app.Invitation(scopeOf(r)))
}

type shareList struct {
	Shared []app.Share `json:"shared"`
}

func (g *Gateway) listShares(w http.ResponseWriter, r *http.Request) error {
	shares, err := g.app.Shares(r.Context(), userOf(r))
	return respond(w)(shareList{shares}, err)
}
