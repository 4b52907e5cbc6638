package gateway

import (
	"net/http"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/broker"
)

// recheck has every gateway check a user's sockets.
func (g *Gateway) recheck(name string) {
	_ = g.app.Broker.Conn.Publish(broker.RevokedSubject, []byte(name)) // each socket also checks with every ping
}

// revoked has a user's sockets checked, and answers a request that has ended some credential.
func (g *Gateway) revoked(w http.ResponseWriter, name string, err error) error {
	if err == nil {
		g.recheck(name)
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

type passwordBody = struct{ Old, Password string }

func (g *Gateway) changePassword(w http.ResponseWriter, r *http.Request) error {
	var given passwordBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	name := userOf(r).Name
	return g.revoked(w, name, g.accounts.ChangePassword(r.Context(), name, given.Old, given.Password, tokenOf(r)))
}

type credentialList struct {
	Credentials []accounts.Credential `json:"credentials"`
}

func (g *Gateway) listCredentials(w http.ResponseWriter, r *http.Request) error {
	list, err := g.accounts.Credentials(r.Context(), userOf(r).Name, tokenOf(r))
	if err != nil {
		return err
	}
	return reply(w, credentialList{list})
}

type tokenBody = struct {
	Label string
	Days  int
}

type newToken struct {
	Token string `json:"token"`
	ID    string `json:"id"`
}

func (g *Gateway) createToken(w http.ResponseWriter, r *http.Request) error {
	given := tokenBody{Days: 365}
	if err := form(w, r, &given); err != nil {
		return err
	}
	token, id, err := g.accounts.NewToken(r.Context(), userOf(r).Name, given.Label, given.Days)
	if err != nil {
		return err
	}
	return reply(w, newToken{token, id})
}

func (g *Gateway) revokeCredential(w http.ResponseWriter, r *http.Request) error {
	name := userOf(r).Name
	return g.revoked(w, name, g.accounts.Revoke(r.Context(), name, r.PathValue("credential")))
}

type accountList struct {
	Accounts []accounts.User `json:"accounts"`
}

func (g *Gateway) listAccounts(w http.ResponseWriter, r *http.Request) error {
	users, err := g.accounts.Users(r.Context())
	if err != nil {
		return err
	}
	return reply(w, accountList{users})
}

type disableBody = struct{ Disabled *bool }

func (g *Gateway) disableAccount(w http.ResponseWriter, r *http.Request) error {
	var given disableBody
	if err := form(w, r, &given); err != nil {
		return err
	} else if given.Disabled == nil {
		return refuse(http.StatusUnprocessableEntity, "disabled", "gateway.disabled_missing", "disabled must be true or false")
	}
	return g.revoked(w, r.PathValue("name"), g.accounts.Disable(r.Context(), r.PathValue("name"), *given.Disabled))
}

type link struct {
	Path string `json:"path"`
}

func (g *Gateway) createResetLink(w http.ResponseWriter, r *http.Request) error {
	// The owner's password would outlast the group that makes someone an administrator.
	if target, _ := g.accounts.Find(r.Context(), r.PathValue("name")); userOf(r).Administrator && target.Owner && !target.Administrator {
		return refuse(http.StatusForbidden, "name", "gateway.owners_password", "an administrator cannot reset the owner's password; run tolchain recover on the server")
	}
	token, _, err := g.accounts.ResetLink(r.Context(), r.PathValue("name"))
	if err != nil {
		return err
	}
	return reply(w, link{"/signin/" + token})
}

func (g *Gateway) invite(w http.ResponseWriter, r *http.Request) error {
	token, err := g.accounts.Invite(r.Context())
	if err != nil {
		return err
	}
	return reply(w, link{"/signin/" + token})
}
