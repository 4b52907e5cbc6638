package oidc_test

import (
	"errors"
	"fmt"
	"net/url"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"tolchain/internal/message"
	"tolchain/services/internal/oidc"
	"tolchain/services/internal/oidc/oidctest"
)

type claims = oidctest.Claims

// A trip is a sign-on that has come back from the provider, and is yet to be finished.
type trip struct {
	t       *testing.T
	remote  *oidctest.Provider
	client  *oidc.Provider
	attempt oidc.Attempt
	answer  url.Values
}

func newTrip(t *testing.T, login oidctest.Login, adjust func(*oidc.Config)) *trip {
	t.Helper()
	remote := oidctest.Start(t)
	config := remote.Config()
	if adjust != nil {
		adjust(&config)
	}
	client, err := oidc.New(config, "http://127.0.0.1/back")
	if err != nil {
		t.Fatal(err)
	}
	attempt, address, err := client.Begin(t.Context(), false)
	if err != nil {
		t.Fatal(err)
	}
	return &trip{t, remote, client, attempt, remote.Authorize(address, login).Query()}
}

func (r *trip) finish() (oidc.Person, error) {
	return r.client.Finish(r.t.Context(), r.attempt, r.answer)
}

func TestWhatIsTakenFromTheClaims(t *testing.T) {
	for name, c := range map[string]struct {
		token, userInfo claims
		groupsClaim     string
		want            oidc.Person
	}{
		"all in the ID token": {
			token: claims{"preferred_username": "ada", "email": "a@example.com", "email_verified": true, "groups": []any{"b", "a", "b", 7, ""}},
			want:  oidc.Person{Name: "ada", Email: "a@example.com", Groups: []string{"a", "b"}},
		},
		"an address that is not verified": {token: claims{"email": "a@example.com", "email_verified": false}, want: oidc.Person{Name: "a"}},
		"an address without a mark":       {token: claims{"name": "Ada L", "email": "a@example.com"}, want: oidc.Person{Name: "Ada L"}},
		"one group as a text":             {token: claims{"groups": "a"}, want: oidc.Person{Groups: []string{"a"}}},
		"nested groups": {
			token: claims{"realm_access": claims{"roles": []string{"a"}}}, groupsClaim: "realm_access.roles", want: oidc.Person{Groups: []string{"a"}},
		},
		"all in the UserInfo": {
			userInfo: claims{"sub": "1", "preferred_username": "ada", "email": "a@example.com", "email_verified": "true", "groups": []string{"a"}},
			want:     oidc.Person{Name: "ada", Email: "a@example.com", Groups: []string{"a"}},
		},
		"the UserInfo of someone else": {userInfo: claims{"sub": "2", "groups": []string{"a"}}},
		"a mark for another address": {
			token: claims{"email": "a@example.com"}, userInfo: claims{"sub": "1", "email": "b@example.com", "email_verified": true}, want: oidc.Person{Name: "a"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			if c.token == nil {
				c.token = claims{}
			}
			c.token["sub"] = "1"
			r := newTrip(t, oidctest.Login{Claims: c.token, UserInfo: c.userInfo}, func(config *oidc.Config) { config.GroupsClaim = c.groupsClaim })
			got, err := r.finish()
			c.want.Issuer, c.want.Subject = r.remote.URL, "1"
			if diff := cmp.Diff(c.want, got); diff != "" || err != nil {
				t.Errorf("%v (-want +got)\n%s", err, diff)
			}
		})
	}
}

func TestWhatIsRefused(t *testing.T) {
	tooMany := make([]string, 1001)
	for i := range tooMany {
		tooMany[i] = fmt.Sprint(i)
	}
	for name, c := range map[string]struct {
		token    claims
		wrongKey bool
		config   func(*oidc.Config)
		before   func(*trip)
		want     error
	}{
		"another state":            {before: func(r *trip) { r.answer.Set("state", "other") }, want: oidc.ErrStale},
		"no state on either side":  {before: func(r *trip) { r.attempt.State = ""; r.answer.Del("state") }, want: oidc.ErrStale},
		"another verifier":         {before: func(r *trip) { r.attempt.Verifier += "x" }, want: oidc.ErrStale},
		"a code that is used":      {before: func(r *trip) { _, _ = r.finish() }, want: oidc.ErrStale},
		"another nonce":            {token: claims{"nonce": "other"}, want: oidc.ErrInvalid},
		"no nonce on either side":  {token: claims{"nonce": ""}, before: func(r *trip) { r.attempt.Nonce = "" }, want: oidc.ErrInvalid},
		"another audience":         {token: claims{"aud": "other"}, want: oidc.ErrInvalid},
		"another authorized party": {token: claims{"aud": []string{"tolchain", "other"}, "azp": "other"}, want: oidc.ErrInvalid},
		"another issuer":           {token: claims{"iss": "http://127.0.0.1/other"}, want: oidc.ErrInvalid},
		"an answer of another":     {before: func(r *trip) { r.answer.Set("iss", "http://127.0.0.1/other") }, want: oidc.ErrInvalid},
		"another signature":        {wrongKey: true, want: oidc.ErrInvalid},
		"an expired token":         {token: claims{"exp": time.Now().Add(-time.Minute).Unix()}, want: oidc.ErrInvalid},
		"no subject":               {token: claims{"sub": ""}, want: oidc.ErrInvalid},
		"too many groups":          {token: claims{"groups": tooMany}, want: oidc.ErrInvalid},
		"a wrong secret":           {config: func(c *oidc.Config) { c.ClientSecret = "wrong" }, want: oidc.ErrInvalid},
		"a user who is refused":    {before: func(r *trip) { r.answer.Set("error", "access_denied") }, want: oidc.ErrDenied},
		"a provider that is down":  {before: func(r *trip) { r.remote.Down.Store(true) }, want: oidc.ErrDown},
	} {
		t.Run(name, func(t *testing.T) {
			token := claims{"sub": "1"}
			for claim, value := range c.token {
				token[claim] = value
			}
			r := newTrip(t, oidctest.Login{Claims: token, WrongKey: c.wrongKey}, c.config)
			if c.before != nil {
				c.before(r)
			}
			if person, err := r.finish(); !errors.Is(err, c.want) || person.Subject != "" {
				t.Errorf("got %+v, %v, want %v", person, err, c.want)
			}
		})
	}
}

func TestSettingsAreChecked(t *testing.T) {
	for want, config := range map[string]oidc.Config{
		"oidc.bad_issuer":       {Issuer: "id.example.com", ClientID: "x"},
		"oidc.issuer_not_https": {Issuer: "http://id.example.com", ClientID: "x"},
		"oidc.no_client":        {Issuer: "https://id.example.com"},
	} {
		if _, err := oidc.New(config, ""); err == nil || message.Of(err).Code != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
