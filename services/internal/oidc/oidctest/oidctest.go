// Package oidctest is an OpenID Connect provider on loopback, for tests. It checks the client, the return address and
// PKCE as a real one does, and takes each code once.
package oidctest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"tolchain/services/internal/oidc"
)

// The one client that the provider knows.
const (
	clientID     = "tolchain"
	clientSecret = "client-secret"
)

// Claims holds what the provider says of someone.
type Claims = map[string]any

// A Login is someone who signs on at the provider, and what it then does.
type Login struct {
	Claims   Claims // of the ID token, which take the place of the provider's own
	UserInfo Claims // or nil, if that endpoint is to fail
	WrongKey bool   // the ID token is signed with a key that the provider does not publish
}

type grant struct {
	Login
	request url.Values
}

// A Provider runs until its test ends.
type Provider struct {
	*httptest.Server
	Down atomic.Bool // while set, every request gets 503

	t             testing.TB
	key           *ecdsa.PrivateKey
	codes, tokens sync.Map // of grants
}

// Start starts a provider.
func Start(t testing.TB) *Provider {
	p := &Provider{t: t, key: newKey(t)}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /.well-known/openid-configuration", p.describe)
	mux.HandleFunc("GET /keys", p.listKeys)
	mux.HandleFunc("POST /token", p.redeem)
	mux.HandleFunc("GET /userinfo", p.tellUserInfo)
	p.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if p.Down.Load() {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		mux.ServeHTTP(w, r)
	}))
	t.Cleanup(p.Close)
	return p
}

// Config returns the settings of the provider's client.
func (p *Provider) Config() oidc.Config {
	return oidc.Config{Issuer: p.URL, ClientID: clientID, ClientSecret: clientSecret}
}

// Authorize stands for a browser's visit to an address at the provider. It returns the address to which that is sent back.
func (p *Provider) Authorize(address string, login Login) *url.URL {
	p.t.Helper()
	query, found := strings.CutPrefix(address, p.URL+"/authorize?")
	request, _ := url.ParseQuery(query)
	back, err := url.Parse(request.Get("redirect_uri"))
	if !found || err != nil || request.Get("client_id") != clientID || request.Get("response_type") != "code" ||
		request.Get("code_challenge_method") != "S256" || !strings.Contains(request.Get("scope"), "openid") {
		p.t.Fatalf("%s asks for no code with PKCE", address)
	}
	code := rand.Text()
	p.codes.Store(code, grant{login, request})
	back.RawQuery = url.Values{"code": {code}, "state": {request.Get("state")}}.Encode()
	return back
}

func (p *Provider) describe(w http.ResponseWriter, _ *http.Request) {
	reply(w, http.StatusOK, Claims{
		"issuer": p.URL, "authorization_endpoint": p.URL + "/authorize", "token_endpoint": p.URL + "/token",
		"userinfo_endpoint": p.URL + "/userinfo", "jwks_uri": p.URL + "/keys", "id_token_signing_alg_values_supported": []string{"ES256"},
	})
}

func (p *Provider) listKeys(w http.ResponseWriter, _ *http.Request) {
	reply(w, http.StatusOK, jose.JSONWebKeySet{Keys: []jose.JSONWebKey{{Key: p.key.Public(), Use: "sig"}}})
}

func (p *Provider) redeem(w http.ResponseWriter, r *http.Request) {
	id, secret, inHeader := r.BasicAuth()
	if !inHeader {
		id, secret = r.PostFormValue("client_id"), r.PostFormValue("client_secret")
	}
	if id != clientID || secret != clientSecret {
		reply(w, http.StatusUnauthorized, Claims{"error": "invalid_client"})
		return
	}
	stored, found := p.codes.LoadAndDelete(r.PostFormValue("code"))
	g, _ := stored.(grant)
	challenge := sha256.Sum256([]byte(r.PostFormValue("code_verifier")))
	if !found || r.PostFormValue("redirect_uri") != g.request.Get("redirect_uri") ||
		base64.RawURLEncoding.EncodeToString(challenge[:]) != g.request.Get("code_challenge") {
		reply(w, http.StatusBadRequest, Claims{"error": "invalid_grant"})
		return
	}
	signed, err := p.idToken(g)
	if err != nil {
		p.t.Error(err)
	}
	access := rand.Text()
	p.tokens.Store(access, g)
	reply(w, http.StatusOK, Claims{"access_token": access, "token_type": "Bearer", "id_token": signed})
}

func (p *Provider) idToken(g grant) (string, error) {
	now, key := time.Now(), p.key
	claims := Claims{"iss": p.URL, "aud": clientID, "iat": now.Unix(), "exp": now.Add(time.Hour).Unix(), "nonce": g.request.Get("nonce")}
	maps.Copy(claims, g.Claims)
	if g.WrongKey {
		key = newKey(p.t)
	}
	payload, _ := json.Marshal(claims) // texts, numbers and lists
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.ES256, Key: key}, nil)
	if err != nil {
		return "", err
	}
	signature, err := signer.Sign(payload)
	if err != nil {
		return "", err
	}
	return signature.CompactSerialize()
}

func (p *Provider) tellUserInfo(w http.ResponseWriter, r *http.Request) {
	stored, _ := p.tokens.Load(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))
	if g, _ := stored.(grant); g.UserInfo != nil {
		reply(w, http.StatusOK, g.UserInfo)
	} else {
		w.WriteHeader(http.StatusUnauthorized)
	}
}

func newKey(t testing.TB) *ecdsa.PrivateKey {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Error(err)
	}
	return key
}

func reply(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // The client has gone.
}
