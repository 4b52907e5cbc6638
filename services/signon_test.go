package services_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"tolchain/services/internal/oidc/oidctest"
	"tolchain/services/internal/server"
)

func init() {
	const P = "/projects/{id}"
	topics = append(topics, topic{
		rows: []row{
			{"GET /signon", "", "vidtox", 200, nil},
			{"POST /signon", `{"password": "x"}`, "vidtox", 404, nil}, // This server has no provider.
			{"DELETE /accounts/{name}/signon", "", "", 0, nil},
			{"GET " + P + "/groups", "", "vidto", 200, nil},
			{"PUT " + P + "/groups/{group}", `{"role": "viewer"}`, "o", 200, nil},
			{"DELETE " + P + "/groups/{group}", "", "o", 200, nil},
		},
		values: []string{"{group}", "quality"},
	})
}

// withProvider starts a provider, and a server that uses it and has the project p.
func withProvider(t *testing.T, config server.Config) (*client, *oidctest.Provider) {
	provider := oidctest.Start(t)
	config.SignOn.Config = provider.Config()
	c := start(t, config)
	c.do("PUT p/model", plates)
	return c, provider
}

func employee(name string, groups ...string) oidctest.Login {
	return oidctest.Login{Claims: oidctest.Claims{"sub": "id of " + name, "preferred_username": name, "email": "", "groups": append([]string{}, groups...)}}
}

// holding returns a browser that has only the cookies that an answer has set.
func (c *client) holding(answer document) *client {
	var cookies []string
	for _, cookie := range (&http.Response{Header: answer.header}).Cookies() {
		if cookie.MaxAge > 0 {
			cookies = append(cookies, cookie.Name+"="+cookie.Value)
		}
	}
	return c.with("Authorization", "", "Cookie", strings.Join(cookies, "; "))
}

// signOn goes the whole way, and returns the browser and the address at which it ends.
func (c *client) signOn(provider *oidctest.Provider, login oidctest.Login, next string) (*client, string) {
	c.t.Helper()
	begun := c.want(303, "GET /signon/start?next="+url.QueryEscape(next), "")
	ended := c.holding(begun).want(303, "GET "+provider.Authorize(begun.header.Get("Location"), login).RequestURI(), "")
	return c.holding(ended), ended.header.Get("Location")
}

func TestGroupsGiveRolesAndLoseThem(t *testing.T) {
	t.Parallel()
	c, provider := withProvider(t, server.Config{SignOn: server.SignOn{Roles: []string{"quality=viewer"}, AdminGroup: "it"}})
	const design = "p/groups/%2Feng%2Fdesign"
	ada, ended := c.signOn(provider, employee("ada", "/eng/design"), "/projects/p?tab=1")
	same(t, "/projects/p?tab=1", ended)
	ada.want(404, "GET p/model", "")
	c.do("PUT "+design, `{"role": "designer"}`)
	same(t, "/eng/design", ada.do("GET p/groups", "").at("groups/0/name"))
	same(t, "designer", ada.do("GET /api/v1/projects", "").at("projects/0/role"))
	contains(t, ada.do("GET /api/v1/search?q=height", "").text, `"project":"p"`)
	same(t, false, strings.Contains(ada.do("GET /api/v1/accounts", "").text, "/eng/design"))
	script := c.with("Authorization", fmt.Sprint("Bearer ", ada.do("POST /api/v1/credentials", `{"label": "script"}`).at("token")))
	script.do("PATCH p/model", resize("a", 50))

	live := script.watch("p/live")
	live.next("ready", 0)
	c.signOn(provider, employee("ada", "quality"), "/")
	live.closes("1001")
	script.want(403, "PATCH p/model", resize("a", 60))
	same(t, "viewer", ada.do("GET p/team", "").at("role"))
	ada.want(404, "GET none/model", "")

	bob, _ := c.signOn(provider, employee("bob", "/eng/design"), "/")
	live = bob.watch("p/live")
	live.next("ready", 0)
	c.do("DELETE "+design, "")
	c.do("PATCH p/model", `{"note": "a secret"}`)
	same(t, false, strings.Contains(live.closes("you have been removed"), "a secret"))
	bob.want(404, "GET p/model", "")

	bob.want(403, "POST /api/v1/invitations", "")
	c.signOn(provider, employee("bob", "it"), "/")
	bob.do("POST /api/v1/invitations", "")
	c.do("POST "+linkPath.FindString(c.said), login("founder", password))
	bob.want(403, "POST /api/v1/accounts/founder/reset", "")
}

func TestASignOnIsBoundToItsBrowserAndEndsOnAnyGateway(t *testing.T) {
	t.Parallel()
	_, broker := outsideBroker(t)
	one, provider := withProvider(t, server.Config{NATS: broker})
	// The second gateway has the first one's --url, so its own address is only known by choosing it.
	address := freeAddress(t)
	s, err := server.Start(t.Context(), server.Config{
		Data: t.TempDir(), Listen: address, NATS: broker, Roles: server.Roles, URL: one.url, SignOn: server.SignOn{Config: provider.Config()},
	})
	same(t, nil, err)
	t.Cleanup(s.Stop)
	other := &client{t: t, url: "http://" + address}
	begun := one.want(303, "GET /signon/start", "")
	back := "GET " + provider.Authorize(begun.header.Get("Location"), employee("ada")).RequestURI()
	ends := func(browser *client) string { return browser.want(303, back, "").header.Get("Location") }
	same(t, "/?signon=stale", ends(other))
	same(t, "/?signon=stale", ends(other.holding(one.want(303, "GET /signon/start", ""))))
	same(t, "ada", one.holding(other.holding(begun).want(303, back, "")).do("GET /api/v1/session", "").at("name"))
	same(t, "/?signon=stale", ends(other.holding(begun)))
}

func TestASignOnReturnsOnlyToThisServer(t *testing.T) {
	t.Parallel()
	c, provider := withProvider(t, server.Config{})
	for _, next := range []string{"https://example.com/", "//example.com", `/\example.com`, "/\t/example.com", "example.com", "/.//", "/" + strings.Repeat("a", 2000)} {
		_, ended := c.signOn(provider, employee("ada"), next)
		same(t, "/", ended)
	}
}

func TestLocalAccountsLiveBesideTheProvider(t *testing.T) {
	t.Parallel()
	c, provider := withProvider(t, server.Config{SignOn: server.SignOn{Groups: []string{"staff"}}})
	local := c.person("ada", "designer")
	namesake, _ := c.signOn(provider, employee("Ada", "staff"), "/")
	same(t, "Ada-2", namesake.do("GET /api/v1/session", "").at("name"))
	namesake.want(404, "GET p/model", "")
	stranger, ended := c.signOn(provider, employee("eve"), "/projects/p")
	same(t, "/projects/p?signon=not_admitted", ended)
	stranger.want(401, "GET /api/v1/session", "")

	provider.Down.Store(true)
	same(t, "/?signon=down", c.want(303, "GET /signon/start", "").header.Get("Location"))
	c.do("POST /signin", login("ada", "long enough now"))
	same(t, "127.0.0.1", start(t, server.Config{SignOn: server.SignOn{Config: provider.Config()}}).do("GET /signon", "").at("label"))
	provider.Down.Store(false)

	local.want(422, "POST /api/v1/signon", `{"password": "not the password"}`)
	begun := local.do("POST /api/v1/signon", `{"password": "long enough now"}`)
	back := provider.Authorize(fmt.Sprint(begun.at("url")), employee("a.lovelace", "staff"))
	linked := c.holding(c.holding(begun).want(303, "GET "+back.RequestURI(), ""))
	same(t, "designer", linked.do("GET p/team", "").at("role"))
	c.want(401, "POST /signin", login("ada", "long enough now"))
	c.want(204, "PATCH /api/v1/accounts/ada", `{"disabled": true}`)
	_, ended = c.signOn(provider, employee("a.lovelace", "staff"), "/")
	same(t, "/?signon=disabled", ended)
}

func TestABackupKeepsTheLinksAndTheGroups(t *testing.T) {
	t.Parallel()
	first, second := server.Config{Data: t.TempDir()}, server.Config{Data: t.TempDir()}
	c, provider := withProvider(t, first)
	c.do("PUT p/groups/shop", `{"role": "technologist"}`)
	c.signOn(provider, employee("ada"), "/")
	c.stop()
	restoreBackupOf(t, first, second)
	second.SignOn.Config = provider.Config()
	ada, _ := start(t, second).signOn(provider, employee("ada", "shop"), "/")
	same(t, "ada", ada.do("GET /api/v1/session", "").at("name"))
	same(t, "technologist", ada.do("GET p/team", "").at("role"))
}
