package gateway

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"time"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/oidc"
)

const (
	startPath = "/signon/start"
	// CallbackPath is where the provider sends the browser back.
	CallbackPath = "/signon/callback"
)

// signOn is the provider of a gateway, if it has one, and the address at which users reach the server.
type signOn struct {
	provider *oidc.Provider
	home     *url.URL
}

// UseProvider turns sign-on on. It is called before the gateway serves.
func (g *Gateway) UseProvider(provider *oidc.Provider, home *url.URL) {
	g.signOn = signOn{provider, home}
}

func (g *Gateway) providerOnly(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if g.signOn.provider == nil {
			return refuse(http.StatusNotFound, "", "gateway.no_provider", "this server has no sign-on provider; its owner sets one up with --oidc-issuer")
		}
		return handle(w, r)
	}
}

type providerOffer struct {
	Label string `json:"label,omitempty"` // is missing if there is no provider
}

func (g *Gateway) getProvider(w http.ResponseWriter, _ *http.Request) error {
	if g.signOn.provider == nil {
		return reply(w, providerOffer{})
	}
	return reply(w, providerOffer{g.signOn.provider.Label()})
}

// A trip is a sign-on that is under way. It lies in a cookie, which binds it to one browser and lets any gateway finish it.
// Whoever alters theirs gains nothing: the provider checks the verifier, the broker the permit, and localPath the path.
type trip struct {
	oidc.Attempt
	Next   string
	Permit string `json:",omitempty"` // is set if an account is to be linked
}

// tripCookie returns the cookie without a value. It is Lax, since it must come along when another site sends the browser back.
func (s signOn) tripCookie() *http.Cookie {
	cookie := &http.Cookie{Name: "tolchain_signon", Path: "/", MaxAge: -1, HttpOnly: true, SameSite: http.SameSiteLaxMode}
	if s.home.Scheme == "https" { // With this prefix, a neighbouring host cannot set it.
		cookie.Name, cookie.Secure = "__Host-"+cookie.Name, true
	}
	return cookie
}

// begin gives the browser a trip, and returns the address at the provider.
func (s signOn) begin(w http.ResponseWriter, r *http.Request, next, permit string) (string, error) {
	attempt, address, err := s.provider.Begin(r.Context(), permit != "")
	if err != nil {
		return "", err
	}
	data, _ := json.Marshal(trip{attempt, next, permit}) // texts
	cookie := s.tripCookie()
	cookie.Value, cookie.MaxAge = base64.RawURLEncoding.EncodeToString(data), int(accounts.AttemptLife.Seconds())
	http.SetCookie(w, cookie)
	return address, nil
}

// tripOf returns the browser's trip. Without one it is empty, and matches no answer.
func (s signOn) tripOf(r *http.Request) (t trip) {
	if cookie, err := r.Cookie(s.tripCookie().Name); err == nil {
		data, _ := base64.RawURLEncoding.DecodeString(cookie.Value)
		_ = json.Unmarshal(data, &t)
	}
	t.Next = localPath(t.Next)
	return t
}

// localPath returns an address if it is a path on this server that fits a cookie, and otherwise "/". A browser reads a
// backslash as a slash, and drops tabs and line breaks, which url.Parse refuses.
func localPath(address string) string {
	const longest = 1000
	_, err := url.Parse(address)
	if err != nil || len(address) > longest || !strings.HasPrefix(address, "/") || strings.HasPrefix(address, "//") || strings.Contains(address, `\`) {
		return "/"
	}
	return address
}

// startSignOn is reached by a link and not by a form, since form-action would forbid a form's redirect to the provider.
func (g *Gateway) startSignOn(w http.ResponseWriter, r *http.Request) error {
	next := localPath(r.URL.Query().Get("next"))
	// The cookie must be set for the host to which the browser comes back. It moves only once, as a proxy may hide that host.
	if home := g.signOn.home; !strings.EqualFold((&url.URL{Host: r.Host}).Hostname(), home.Hostname()) && !r.URL.Query().Has("moved") {
		http.Redirect(w, r, home.String()+startPath+"?moved&next="+url.QueryEscape(next), http.StatusSeeOther)
		return nil
	}
	address, err := g.signOn.begin(w, r, next, "")
	if err != nil {
		address = failurePage(next, err)
	}
	http.Redirect(w, r, address, http.StatusSeeOther)
	return nil
}

func (g *Gateway) finishSignOn(w http.ResponseWriter, r *http.Request) error {
	ctx, cancel := context.WithTimeout(r.Context(), 45*time.Second)
	defer cancel()
	t := g.signOn.tripOf(r)
	if t.State == r.URL.Query().Get("state") { // A stray answer leaves the trip of another tab alone.
		http.SetCookie(w, g.signOn.tripCookie())
	}
	var outcome accounts.SignedOn
	person, err := g.signOn.provider.Finish(ctx, t.Attempt, r.URL.Query())
	if err == nil && t.Permit != "" {
		outcome, err = g.accounts.Tie(ctx, t.Permit, person, labelOf(r))
	} else if err == nil {
		outcome, err = g.accounts.SignOn(ctx, person, labelOf(r), g.app.HasMember)
	}
	if outcome.Changed {
		g.recheck(outcome.Name)
	}
	if err != nil {
		t.Next = failurePage(t.Next, err)
	} else {
		setSession(w, r, outcome.Session)
	}
	http.Redirect(w, r, t.Next, http.StatusSeeOther)
	return nil
}

// failures names each cause of a failed sign-on for the page, which has the words for it.
var failures = []struct {
	cause error
	name  string
}{
	{oidc.ErrDown, "down"},
	{oidc.ErrStale, "stale"},
	{accounts.ErrLink, "stale"},
	{oidc.ErrDenied, "denied"},
	{oidc.ErrInvalid, "invalid"},
	{accounts.ErrNotAdmitted, "not_admitted"},
	{accounts.ErrDisabled, "disabled"},
	{accounts.ErrTiedAlready, "taken"},
}

// failurePage logs why a sign-on has failed, and returns a local path with the name of the cause in its query.
func failurePage(next string, err error) string {
	slog.Warn("a sign-on failed", "error", err)
	page, _ := url.Parse(next) // It has passed localPath.
	query := page.Query()
	query.Set("signon", "failed")
	for _, f := range failures {
		if errors.Is(err, f.cause) {
			query.Set("signon", f.name)
		}
	}
	page.RawQuery = query.Encode()
	return localPath(page.String())
}

func (g *Gateway) getStanding(w http.ResponseWriter, r *http.Request) error {
	return respond(w)(g.accounts.Standing(r.Context(), userOf(r).Name))
}

type linkBody = struct{ Password string }

type providerAddress struct {
	URL string `json:"url"` // to which the browser goes next
}

func (g *Gateway) startLink(w http.ResponseWriter, r *http.Request) error {
	var given linkBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	permit, err := g.accounts.PermitTie(r.Context(), userOf(r).Name, given.Password)
	if err != nil {
		return err
	}
	const accountPage = "/account"
	address, err := g.signOn.begin(w, r, accountPage, permit)
	if err != nil {
		address = failurePage(accountPage, err)
	}
	return reply(w, providerAddress{address})
}

func (g *Gateway) unlink(w http.ResponseWriter, r *http.Request) error {
	return g.revoked(w, r.PathValue("name"), g.accounts.Untie(r.Context(), r.PathValue("name")))
}
