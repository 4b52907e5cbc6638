// Package accounts knows who is who. Accounts, sessions, API tokens and links live in the broker, so any gateway serves
// anyone. Of a session, a token or a link only the hash is stored.
package accounts

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"encoding/json"
	"errors"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"tolchain/internal/message"
	"tolchain/internal/natserr"
	"tolchain/internal/streams"
	"tolchain/services/internal/broker"
)

// SessionLife is how long a sign-in lasts.
const SessionLife = 30 * 24 * time.Hour

// The errors that a user can cause.
var (
	ErrUnknown  = message.Errorf("accounts.not_signed_in", "you are not signed in")
	ErrWrong    = message.Errorf("accounts.wrong_password", "the name or the password is wrong")
	ErrTooOften = message.Errorf("accounts.too_many_tries", "there have been too many tries; wait a few minutes")
	ErrMissing  = message.Errorf("accounts.missing", "there is no such account or credential")
	ErrLink     = message.Errorf("accounts.link_spent", "this link has been used, or is too old; ask for a new one")
	// ErrNameLost is for the slower of two people who take one name at once.
	ErrNameLost   = message.Errorf("accounts.name_just_taken", "someone else has just taken this name; choose another, and use the same link")
	ErrAdminToken = message.Errorf("accounts.admin_token_stays", "the admin token cannot be revoked here; start the server with another TOLCHAIN_ADMIN_TOKEN")
)

// A FieldError is a name or a password that cannot be taken.
type FieldError struct {
	Field   string
	Message message.Message
}

func (e FieldError) Error() string { return e.Message.Text }

// Coded implements message.Source.
func (e FieldError) Coded() message.Message { return e.Message }

func badField(field, code, format string, args ...any) error { //nolint:unparam // It takes a format, as every maker of messages does.
	return FieldError{field, message.New(code, format, args...)}
}

// A User is someone who is signed in.
type User struct {
	Name     string `json:"name"`
	Owner    bool   `json:"owner,omitempty"`
	Demo     bool   `json:"demo,omitempty"` // the account only works while the server runs as a demo
	Disabled bool   `json:"disabled,omitempty"`
	Guest    bool   `json:"guest,omitempty"`    // the account is that of someone from outside, whom a project's owner has invited
	Provider bool   `json:"provider,omitempty"` // the account is linked to the sign-on provider
	// Administrator is set if they count as the owner only through a group.
	Administrator bool `json:"administrator,omitempty"`
	// Groups is nil unless the provider vouches for them now.
	Groups *Groups `json:"-"`
	// Via is the kind of credential that they came with, or "" for the admin token.
	Via string `json:"via,omitempty"`
}

// admin is the user of the admin token.
var admin = User{Name: "admin", Owner: true}

type account struct {
	User
	Password string `json:"password,omitempty"`
	Email    Email  `json:"email,omitzero"`
	Tie      *tie   `json:"tie,omitempty"`
}

// A grant is what a session, a token or a link allows.
type grant struct {
	Name    string    `json:"name,omitempty"` // the account that it signs in to; a link without one makes an account
	Owner   bool      `json:"owner,omitempty"`
	Reset   bool      `json:"reset,omitempty"` // the link sets a new password for the account
	Label   string    `json:"label,omitempty"`
	Created time.Time `json:"created"`
	Expires time.Time `json:"expires"`
}

// Accounts is safe for concurrent use.
type Accounts struct {
	broker     *broker.Broker
	bucket     *streams.Mirrored
	tries      jetstream.KeyValue
	adminToken string
	demo       bool
	policy     Policy
	guard      *guard
	seen       *sync.Map // of sightings, by the hash of a credential
}

// New returns the accounts in a broker. An empty admin token admits no one.
func New(b *broker.Broker, adminToken string, demo bool) *Accounts {
	b.KeepBallast()
	return &Accounts{b, b.Accounts, b.Tries, adminToken, demo, Policy{}, newGuard(), new(sync.Map)}
}

// key makes any text safe as a key, and keeps a secret out of the store.
func key(kind, text string) string {
	sum := sha256.Sum256([]byte(text))
	return kind + "." + hex.EncodeToString(sum[:])
}

func accountKey(name string) string { return key("account", strings.ToLower(name)) }

// get returns the version of a value, or missing if there is none.
func (a *Accounts) get(ctx context.Context, key string, value any, missing error) (uint64, error) {
	entry, err := a.bucket.Get(ctx, key)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		return 0, missing
	} else if err != nil {
		return 0, err
	}
	return entry.Revision(), json.Unmarshal(entry.Value(), value)
}

func (a *Accounts) create(ctx context.Context, key string, value any) error {
	data, err := json.Marshal(value)
	if err = cmp.Or(err, a.broker.MakeRoom(false)); err == nil {
		_, err = a.bucket.Create(ctx, key, data)
	}
	return err
}

// exists reports whether an error of create is that the key has a value.
func exists(err error) bool { return errors.Is(err, jetstream.ErrKeyExists) || natserr.Overtaken(err) }

// remove works also when the disk is full.
func (a *Accounts) remove(ctx context.Context, key string) error {
	if err := a.broker.MakeRoom(true); err != nil {
		return err
	}
	return a.bucket.Purge(ctx, key)
}

func (a *Accounts) issue(ctx context.Context, kind string, g grant, life time.Duration) (token string, err error) {
	token, g.Created = rand.Text(), time.Now().UTC().Truncate(time.Second)
	g.Expires = g.Created.Add(life)
	if kind == Token {
		token = tokenPrefix + token
	}
	return token, a.create(ctx, key(kind, token), g)
}

func (a *Accounts) grant(ctx context.Context, kind, token string, missing error) (g grant, version uint64, err error) {
	if version, err = a.get(ctx, key(kind, token), &g, missing); err == nil && time.Now().After(g.Expires) {
		err = missing
	}
	return g, version, err
}

func (a *Accounts) account(ctx context.Context, name string, missing error) (found account, err error) {
	if _, err = a.get(ctx, accountKey(name), &found, missing); err == nil && (found.Disabled || found.Demo && !a.demo) {
		err = missing
	}
	return found, err
}

// grace is how long a credential that has been checked still serves while the broker cannot be asked.
const grace = time.Hour

type sighting struct {
	User
	time time.Time
}

// Identify returns the user of a session, an API token or the admin token. If the broker is known to be away, or does not
// answer, it goes by what it last heard.
func (a *Accounts) Identify(ctx context.Context, token string, away bool) (User, error) {
	hash := key("", token)
	switch {
	case token == "":
		return User{}, ErrUnknown
	case a.isAdmin(token):
		return admin, nil
	}
	stored, _ := a.seen.Load(hash)
	last, _ := stored.(sighting)
	recent := time.Since(last.time) < grace
	if away && recent {
		return last.User, nil
	}
	user, err := a.lookUp(ctx, token)
	switch {
	case err == nil:
		a.seen.Store(hash, sighting{user, time.Now()})
	case errors.Is(err, ErrUnknown):
		a.seen.Delete(hash)
	case recent:
		return last.User, nil
	}
	return user, err
}

func (a *Accounts) isAdmin(token string) bool {
	return subtle.ConstantTimeCompare([]byte(key("", token)), []byte(key("", a.adminToken))) == 1
}

// kindOf tells an API token from a session.
func kindOf(token string) string {
	if strings.HasPrefix(token, tokenPrefix) {
		return Token
	}
	return Session
}

func (a *Accounts) lookUp(ctx context.Context, token string) (User, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	kind := kindOf(token)
	g, _, err := a.grant(ctx, kind, token, ErrUnknown)
	if err != nil {
		return User{}, err
	}
	found, err := a.account(ctx, g.Name, ErrUnknown)
	if err == nil && found.needsProvider() && !a.policy.vouches(found.Tie) {
		return User{}, errLapsed
	}
	found.Via = kind
	return a.policy.userOf(found), err
}

// SignIn returns a new session. The label tells it from the user's others.
func (a *Accounts) SignIn(ctx context.Context, name, password, label string) (string, error) {
	found, err := a.verify(ctx, tidyName(name), password)
	if err != nil {
		return "", err
	}
	return a.session(ctx, found.Name, label)
}

func (a *Accounts) session(ctx context.Context, name, label string) (string, error) {
	return a.issue(ctx, Session, grant{Name: name, Label: label}, SessionLife)
}

// SignOut ends a session, or revokes an API token.
func (a *Accounts) SignOut(ctx context.Context, token string) error {
	if a.isAdmin(token) {
		return ErrAdminToken
	}
	return a.remove(ctx, key(kindOf(token), token))
}
