package services_test

import (
	"regexp"
	"strings"
	"testing"

	"tolchain/services/internal/server"
)

var linkPath = regexp.MustCompile(`/signin/\w+`)

func (c *client) as(answer document) *client {
	cookie, _, _ := strings.Cut(answer.header.Get("Set-Cookie"), ";")
	return c.with("Authorization", "", "Cookie", cookie)
}

func TestNoDataWithoutSigningIn(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	c.do("PUT p/model", plates)
	for _, stranger := range []*client{c.with("Authorization", ""), c.with("Authorization", "Bearer "), c.with("Authorization", "Bearer wrong"), c.as(document{})} {
		for _, request := range []string{
			"GET /api/v1/projects", "GET /api/v1/session", "GET /api/v1/examples", "POST /api/v1/invitations", "GET p/model", "PUT p/model",
			"PATCH p/model", "POST p/rename", "POST p/preview", "GET p/results", "GET p/history", "GET p/live", "GET p/centre/height", "GET p/samples/height",
			"GET p/datums/route", "POST p/allocations", "GET p/allocations/x", "DELETE p/allocations/x",
		} {
			stranger.want(401, request, "")
		}
		stranger.do("GET /healthz", "")
		contains(t, stranger.do("GET /projects/p", "").header.Get("Content-Security-Policy"), "default-src 'none'")
	}
	c.do("GET /readyz", "")
}

func TestAnotherOriginIsRefused(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{Demo: true})
	user := c.as(c.want(303, "GET "+linkPath.FindString(c.said), ""))
	foreign := user.with("Origin", "http://elsewhere.test")
	foreign.want(403, "PATCH four-plates/model", resize("h1", 1))
	foreign.want(403, "POST /signin", "{}")
	_, status := foreign.dial("four-plates/live")
	same(t, 403, status)
	user.with("Origin", c.url).do("PATCH four-plates/model", resize("h1", 1))
	same(t, "designer", c.do("GET four-plates/history", "").at("changes/0/author"))
}

func TestTheOwnersLinkWorksOnce(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	c := start(t, server.Config{Data: data, Demo: true})
	demoLink := linkPath.FindString(c.said)
	demoSession := c.want(303, "GET "+demoLink, "")
	c.stop()

	c = start(t, server.Config{Data: data})
	c.as(demoSession).want(401, "GET /api/v1/projects", "")
	same(t, "", c.want(303, "GET "+demoLink, "").header.Get("Set-Cookie"))
	link, account := linkPath.FindString(c.said), `{"name": "Owner", "password": "long enough now"}`
	contains(t, c.want(303, "GET "+link, "").header.Get("Location"), "/join/")
	same(t, "password", c.want(422, "POST "+link, `{"name": "Owner", "password": "short"}`).at("field"))
	joined := c.do("POST "+link, account)
	contains(t, joined.header.Get("Set-Cookie"), "HttpOnly")
	c.want(410, "POST "+link, account)

	invitation, _ := c.as(joined).do("POST /api/v1/invitations", "").at("path").(string)
	c.want(422, "POST "+invitation, `{"name": "OWNER", "password": "long enough now"}`)
	c.as(c.do("POST "+invitation, `{"name": "Технолог", "password": "long enough now"}`)).want(403, "POST /api/v1/invitations", "")
	c.stop()

	c = start(t, server.Config{Data: data})
	same(t, "", linkPath.FindString(c.said))
	c.want(401, "POST /signin", `{"name": "Owner", "password": "not the right one"}`)
	c.want(401, "POST /signin", `{"name": "designer", "password": ""}`)
	owner := c.as(c.do("POST /signin", account))
	live := owner.watch("four-plates/live")
	live.next("ready", 0)
	owner.want(204, "DELETE /api/v1/session", "")
	owner.want(401, "GET /api/v1/projects", "")
	for {
		if _, err := live.read(); err != nil {
			contains(t, err.Error(), "the session has ended")
			break
		}
	}
}
