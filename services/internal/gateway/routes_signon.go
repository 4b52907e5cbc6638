package gateway

import (
	"net/http"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
)

// signOnRoutes need no sign-in, and lie outside /api/v1.
func (g *Gateway) signOnRoutes() []route {
	return []route{
		{pattern: "GET /signon", handle: g.getProvider, summary: "Says whether there is a sign-on provider, and what it is called",
			answer: providerOffer{}},
		{pattern: "GET " + startPath, guard: g.providerOnly, handle: g.startSignOn, summary: "Sends the browser to the provider",
			parameters: "next", answer: http.StatusSeeOther},
		{pattern: "GET " + CallbackPath, guard: g.providerOnly, handle: g.finishSignOn, summary: "Takes the provider's answer, and starts a session",
			answer: http.StatusSeeOther},
	}
}

// linkRoutes are about the link between an account and the provider.
func (g *Gateway) linkRoutes() []route {
	return []route{
		{pattern: "GET /signon", guard: sessionOnly, handle: g.getStanding, summary: "Says how you sign in, and gives your groups",
			answer: accounts.Standing{}},
		{pattern: "POST /signon", guard: sessionOnly, handle: g.providerOnly(g.startLink), summary: "Begins to link your account to the provider",
			body: linkBody{}, answer: providerAddress{}},
		{pattern: "DELETE /accounts/{name}/signon", guard: ownerOnly, handle: g.unlink, summary: "Unlinks an account from the provider, and revokes its credentials"},
	}
}

// groupRoutes lie under a project.
func (g *Gateway) groupRoutes() []route {
	return []route{
		{pattern: "GET /groups", handle: g.listGroups, summary: "Lists the groups that have a role",
			parameters: "revision", answer: groupList{}},
		{pattern: "PUT /groups/{group}", handle: g.setGroupRole, summary: "Sets a group's role",
			parameters: writes, body: roleBody{}, answer: app.Written{}},
		{pattern: "DELETE /groups/{group}", handle: g.removeGroup, summary: "Takes a group's role away",
			parameters: writes, answer: app.Written{}},
	}
}
