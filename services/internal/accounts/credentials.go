package accounts

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"tolchain/internal/message"
	"tolchain/internal/natserr"
	"tolchain/internal/streams"
	"tolchain/services/internal/broker"
)

// The kinds of credential.
const (
	Session = "session"
	Token   = "token"
)

const (
	linkKind    = "link" // is a kind of grant, as Session and Token are
	tokenPrefix = "tolchain_"
	maxTokens   = 100
	maxDays     = 3650
)

// A Credential is a session or an API token, without its secret.
type Credential struct {
	ID      string    `json:"id"`
	Kind    string    `json:"kind"`
	Label   string    `json:"label"`
	Created time.Time `json:"created"`
	Expires time.Time `json:"expires"`
	Current bool      `json:"current,omitempty"`
}

// all returns the values under the keys of some kinds.
func all[T any](ctx context.Context, bucket *streams.Mirrored, kinds ...string) (map[string]T, error) {
	patterns := make([]string, len(kinds))
	for i, kind := range kinds {
		patterns[i] = kind + ".*"
	}
	stored, err := bucket.Values(ctx, patterns...)
	if err != nil {
		return nil, broker.WithCause(message.Errorf("accounts.not_listed", "the accounts could not be listed"), err)
	}
	values := map[string]T{}
	for key, data := range stored {
		var value T
		if err := json.Unmarshal(data, &value); err != nil {
			return nil, err
		}
		values[key] = value
	}
	return values, nil
}

// idOf returns a part of a key's hash, which names a credential and cannot stand for it.
func idOf(key string) string { return key[len(key)-20:] }

// Credentials returns a user's sessions and tokens, the newest first. The one with a token is marked as current.
func (a *Accounts) Credentials(ctx context.Context, name, token string) ([]Credential, error) {
	grants, err := all[grant](ctx, a.bucket, Session, Token)
	list := []Credential{}
	for k, g := range grants {
		if kind, _, _ := strings.Cut(k, "."); g.Name == name && time.Now().Before(g.Expires) {
			list = append(list, Credential{idOf(k), kind, g.Label, g.Created, g.Expires, k == key(kind, token)})
		}
	}
	slices.SortFunc(list, func(a, b Credential) int { return cmp.Or(b.Created.Compare(a.Created), cmp.Compare(a.ID, b.ID)) })
	return list, err
}

// NewToken returns an API token with a user's rights, and its id.
func (a *Accounts) NewToken(ctx context.Context, name, label string, days int) (token, id string, err error) {
	held, err := a.Credentials(ctx, name, "")
	label = tidyName(label)
	switch {
	case err != nil:
	case !printable(label):
		err = badField("label", "accounts.bad_label", "a label has 1 to 64 printable characters")
	case days < 1 || days > maxDays:
		err = badField("days", "accounts.bad_token_days", "a token lasts from 1 to 3650 days")
	case len(slices.DeleteFunc(held, func(c Credential) bool { return c.Kind != Token })) >= maxTokens:
		err = badField("label", "accounts.too_many_tokens", "you are at the limit of 100 tokens; revoke one")
	default:
		token, err = a.issue(ctx, Token, grant{Name: name, Label: label}, time.Duration(days)*24*time.Hour)
	}
	return token, idOf(key(Token, token)), err
}

// Revoke ends one of a user's sessions or tokens.
func (a *Accounts) Revoke(ctx context.Context, name, id string) error {
	found := false
	err := a.revoke(ctx, name, func(k string) bool {
		found = found || idOf(k) == id
		return idOf(k) == id
	})
	if err == nil && !found {
		return ErrMissing
	}
	return err
}

// revoke removes some of a user's sessions, tokens and links, and with them anyone's that have expired.
func (a *Accounts) revoke(ctx context.Context, name string, ended func(key string) bool) error {
	grants, err := all[grant](ctx, a.bucket, Session, Token, linkKind, permitKind)
	for k, g := range grants {
		if err == nil && (g.Name == name && ended(k) || time.Now().After(g.Expires)) {
			err = a.remove(ctx, k)
		}
	}
	return err
}

// Forget drops what was last heard of a user's credentials, as one of them has ended.
func (a *Accounts) Forget(name string) {
	a.seen.Range(func(hash, last any) bool {
		if strings.EqualFold(last.(sighting).Name, name) {
			a.seen.Delete(hash)
		}
		return true
	})
}

// Lasting returns what a backup keeps: the accounts and the API tokens, by their keys.
func Lasting(ctx context.Context, bucket *streams.Mirrored) (map[string]json.RawMessage, error) {
	values, err := all[json.RawMessage](ctx, bucket, "account", Token)
	if err != nil {
		return nil, err
	}
	owner, err := bucket.Get(ctx, ownerKey)
	if err == nil {
		values[ownerKey] = owner.Value()
	} else if errors.Is(err, jetstream.ErrKeyNotFound) {
		err = nil
	}
	return values, err
}

// IsPassing reports whether a key is that of a session, a link or a permit, which no backup keeps.
func IsPassing(key string) bool {
	kind, _, _ := strings.Cut(key, ".")
	return kind == Session || kind == linkKind || kind == permitKind
}

// Sweep removes the sessions, tokens and links that have expired.
func (a *Accounts) Sweep(ctx context.Context) error {
	a.broker.KeepBallast()
	a.seen.Range(func(hash, last any) bool {
		if time.Since(last.(sighting).time) > grace {
			a.seen.Delete(hash)
		}
		return true
	})
	return a.revoke(ctx, "", func(string) bool { return false })
}

// Users returns every account, by name.
func (a *Accounts) Users(ctx context.Context) ([]User, error) {
	accounts, err := all[account](ctx, a.bucket, "account")
	users := []User{}
	for _, found := range accounts {
		if a.demo || !found.Demo {
			users = append(users, a.policy.userOf(found))
		}
	}
	slices.SortFunc(users, func(a, b User) int { return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return users, err
}

// Find returns the account with a name, in any case.
func (a *Accounts) Find(ctx context.Context, name string) (User, error) {
	found, err := a.account(ctx, tidyName(name), ErrMissing)
	return a.policy.userOf(found), err
}

// Disable shuts an account out and revokes all that it holds, or lets it in again.
func (a *Accounts) Disable(ctx context.Context, name string, disabled bool) error {
	err := a.amend(ctx, tidyName(name), func(found *account) error {
		name, found.Disabled = found.Name, disabled
		if found.Owner && disabled {
			return badField("disabled", "accounts.owner_not_disabled", "the owner's account cannot be disabled")
		}
		return nil
	})
	if err != nil {
		return err
	}
	return a.revoke(ctx, name, func(string) bool { return disabled })
}

func (a *Accounts) amend(ctx context.Context, name string, change func(*account) error) error {
	for {
		var found account
		version, err := a.get(ctx, accountKey(name), &found, ErrMissing)
		if err == nil {
			err = change(&found)
		}
		if err == nil {
			err = a.broker.MakeRoom(found.Disabled)
		}
		if err != nil {
			return err
		}
		data, _ := json.Marshal(found) // texts and flags
		if _, err = a.bucket.Update(ctx, accountKey(name), data, version); !natserr.Overtaken(err) {
			return err
		}
	}
}
