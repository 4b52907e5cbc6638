// Package oidc asks an OpenID Connect provider who someone is, by the authorization code flow with PKCE. It keeps nothing
// between the two halves of a sign-on, so any gateway can finish what another has begun.
package oidc

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"time"

	gooidc "github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"
	"golang.org/x/sync/singleflight"
)

// Each error of a sign-on wraps one of these. The rest of its text is for the server's log.
var (
	ErrDown    = errors.New("the provider does not answer")
	ErrStale   = errors.New("the answer is not for the sign-on that this browser began")
	ErrDenied  = errors.New("the provider has turned the user away")
	ErrInvalid = errors.New("the provider's answer cannot be accepted")
)

// patience bounds each request to the provider.
const patience = 10 * time.Second

// A Provider is safe for concurrent use.
type Provider struct {
	config      Config
	callback    string
	client      *http.Client
	discoveries singleflight.Group
}

// New returns a provider that sends its users back to a URL. It is first asked when someone signs on.
func New(config Config, callback string) (*Provider, error) {
	host, err := config.check()
	if err != nil {
		return nil, err
	}
	config.Label = cmp.Or(config.Label, host)
	config.NameClaim = cmp.Or(config.NameClaim, DefaultNameClaim)
	config.GroupsClaim = cmp.Or(config.GroupsClaim, DefaultGroupsClaim)
	if len(config.Scopes) == 0 {
		config.Scopes = DefaultScopes
	} else if !slices.Contains(config.Scopes, gooidc.ScopeOpenID) {
		config.Scopes = append([]string{gooidc.ScopeOpenID}, config.Scopes...)
	}
	return &Provider{config: config, callback: callback, client: &http.Client{Timeout: patience}}, nil
}

// Label returns what users call the provider.
func (p *Provider) Label() string { return p.config.Label }

// An Attempt holds the secrets of one sign-on. The browser keeps it while it is away, and the provider never sees the
// verifier until the code is redeemed.
type Attempt struct {
	State, Nonce, Verifier string
}

// discover reads the provider's description. It does so for every sign-on, so that no one is sent to a provider that is down.
func (p *Provider) discover(ctx context.Context) (*gooidc.Provider, *oauth2.Config, error) {
	found, err, _ := p.discoveries.Do("", func() (any, error) { // Others wait for it, so it outlasts this request.
		return gooidc.NewProvider(gooidc.ClientContext(context.WithoutCancel(ctx), p.client), p.config.Issuer)
	})
	if _, mismatch := errors.AsType[*gooidc.IssuerMismatchError](err); mismatch {
		return nil, nil, fmt.Errorf("%w: %w", ErrInvalid, err)
	} else if err != nil {
		return nil, nil, fmt.Errorf("%w: %w", ErrDown, err)
	}
	remote := found.(*gooidc.Provider)
	flow := &oauth2.Config{
		ClientID: p.config.ClientID, ClientSecret: p.config.ClientSecret, Endpoint: remote.Endpoint(), RedirectURL: p.callback, Scopes: p.config.Scopes,
	}
	if flow.ClientSecret == "" {
		flow.Endpoint.AuthStyle = oauth2.AuthStyleInParams
	}
	return remote, flow, nil
}

// Begin returns a new attempt, and the address at the provider to which the browser goes. With afresh, the provider is
// asked not to go by a session that it has, which may be someone else's.
func (p *Provider) Begin(ctx context.Context, afresh bool) (Attempt, string, error) {
	_, flow, err := p.discover(ctx)
	if err != nil {
		return Attempt{}, "", err
	}
	attempt := Attempt{State: rand.Text(), Nonce: rand.Text(), Verifier: oauth2.GenerateVerifier()}
	options := []oauth2.AuthCodeOption{gooidc.Nonce(attempt.Nonce), oauth2.S256ChallengeOption(attempt.Verifier)}
	if afresh {
		options = append(options, oauth2.SetAuthURLParam("prompt", "login"))
	}
	return attempt, flow.AuthCodeURL(attempt.State, options...), nil
}

// Finish returns who has signed on, given the query with which the provider has sent the browser back.
func (p *Provider) Finish(ctx context.Context, attempt Attempt, answer url.Values) (Person, error) {
	if err := p.checkAnswer(attempt, answer); err != nil {
		return Person{}, err
	}
	remote, flow, err := p.discover(ctx)
	if err != nil {
		return Person{}, err
	}
	ctx = gooidc.ClientContext(ctx, p.client)
	tokens, err := flow.Exchange(ctx, answer.Get("code"), oauth2.VerifierOption(attempt.Verifier))
	if err != nil {
		return Person{}, fmt.Errorf("%w: %w", kindOfFailure(err), err)
	}
	signed, _ := tokens.Extra("id_token").(string)
	token, err := remote.Verifier(&gooidc.Config{ClientID: p.config.ClientID}).Verify(ctx, signed)
	var told claims
	if err == nil {
		err = token.Claims(&told)
	}
	switch {
	case err != nil:
		return Person{}, fmt.Errorf("%w: %w", ErrInvalid, err)
	case !matches(attempt.Nonce, token.Nonce):
		return Person{}, fmt.Errorf("%w: the ID token has another nonce", ErrInvalid)
	case token.Subject == "":
		return Person{}, fmt.Errorf("%w: the ID token has no subject", ErrInvalid)
	case cmp.Or(told.text("azp"), p.config.ClientID) != p.config.ClientID:
		return Person{}, fmt.Errorf("%w: the ID token was issued to the client %q", ErrInvalid, told.text("azp"))
	}
	p.complete(ctx, remote, tokens, told)
	return p.personOf(told)
}

func (p *Provider) checkAnswer(attempt Attempt, answer url.Values) error {
	switch refusal := answer.Get("error"); {
	case !matches(attempt.State, answer.Get("state")):
		return ErrStale
	case answer.Has("iss") && answer.Get("iss") != p.config.Issuer: // RFC 9207
		return fmt.Errorf("%w: it is from the issuer %.200q", ErrInvalid, answer.Get("iss"))
	case refusal == "access_denied":
		return ErrDenied
	case refusal == "temporarily_unavailable" || refusal == "server_error":
		return fmt.Errorf("%w: %s", ErrDown, refusal)
	case refusal != "" || answer.Get("code") == "":
		return fmt.Errorf("%w: it has no code: %.100q %.300q", ErrInvalid, refusal, answer.Get("error_description"))
	}
	return nil
}

// kindOfFailure says what it means that a code could not be redeemed.
func kindOfFailure(err error) error {
	refusal, answered := errors.AsType[*oauth2.RetrieveError](err)
	switch {
	case !answered || refusal.Response.StatusCode >= http.StatusInternalServerError:
		return ErrDown
	case refusal.ErrorCode == "invalid_grant": // The code is used, too old, or for another verifier.
		return ErrStale
	}
	return ErrInvalid
}

func matches(secret, given string) bool {
	return secret != "" && subtle.ConstantTimeCompare([]byte(secret), []byte(given)) == 1
}
