package accounts

import (
	"context"
	"errors"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/text/unicode/norm"
)

const (
	linkLife = 7 * 24 * time.Hour
	ownerKey = "owner" // exists once the owner's account does
)

// OwnerLink returns the token of a link that makes the owner's account, or "" if that exists.
func (a *Accounts) OwnerLink(ctx context.Context) (string, error) {
	if owned, err := a.owned(ctx); owned || err != nil {
		return "", err
	}
	return a.issue(ctx, "link", grant{Owner: true}, linkLife)
}

func (a *Accounts) owned(ctx context.Context) (bool, error) {
	version, err := a.get(ctx, ownerKey, new(string), nil)
	return version > 0, err
}

// Invite returns the token of a link that makes one account.
func (a *Accounts) Invite(ctx context.Context) (string, error) {
	return a.issue(ctx, "link", grant{}, linkLife)
}

// DemoLink returns the token of a link that signs in to a demo account, any number of times.
func (a *Accounts) DemoLink(ctx context.Context, name string) (string, error) {
	err := a.create(ctx, accountKey(name), account{User: User{Name: name, Demo: true}})
	if err != nil && !errors.Is(err, jetstream.ErrKeyExists) {
		return "", err
	}
	if found, err := a.account(ctx, name, ErrUnknown); err != nil || !found.Demo {
		return "", errors.Join(err, errors.New("a real account is named "+name+"; run the demo in a folder of its own"))
	}
	return a.issue(ctx, "link", grant{Name: name}, linkLife)
}

func (a *Accounts) link(ctx context.Context, token string) (grant, uint64, error) {
	g, version, err := a.grant(ctx, "link", token, ErrLink)
	if err == nil && g.Owner {
		var owned bool
		if owned, err = a.owned(ctx); owned {
			err = ErrLink
		}
	}
	return g, version, err
}

// Follow returns a new session for a link that signs in, and "" for one that makes an account.
func (a *Accounts) Follow(ctx context.Context, token string) (string, error) {
	g, _, err := a.link(ctx, token)
	if err != nil || g.Name == "" {
		return "", err
	}
	if _, err := a.account(ctx, g.Name, ErrLink); err != nil {
		return "", err
	}
	return a.issue(ctx, "session", grant{Name: g.Name}, SessionLife)
}

// Join uses up a link to make an account, and returns a session for it.
func (a *Accounts) Join(ctx context.Context, token, name, password string) (string, error) {
	g, version, err := a.link(ctx, token)
	if err == nil && g.Name != "" {
		err = ErrLink
	}
	if name = tidyName(name); err == nil {
		err = a.checkNew(ctx, name, password)
	}
	if err != nil {
		return "", err
	}
	made := account{User{Name: name, Owner: g.Owner}, a.guard.hash(password)}
	if a.bucket.Delete(ctx, key("link", token), jetstream.LastRevision(version)) != nil {
		return "", ErrLink
	}
	if err = a.create(ctx, accountKey(name), made); err == nil && g.Owner {
		err = a.create(ctx, ownerKey, name)
	}
	if err != nil {
		return "", err
	}
	return a.issue(ctx, "session", grant{Name: name}, SessionLife)
}

func tidyName(name string) string { return norm.NFC.String(strings.Join(strings.Fields(name), " ")) }

func (a *Accounts) checkNew(ctx context.Context, name, password string) error {
	taken, err := a.get(ctx, accountKey(name), new(account), nil)
	switch {
	case err != nil:
		return err
	case name == "" || utf8.RuneCountInString(name) > 64 || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }):
		return FieldError{"name", "a name has 1 to 64 printable characters"}
	case taken > 0 || strings.EqualFold(name, admin.Name):
		return FieldError{"name", "this name is taken"}
	case utf8.RuneCountInString(password) < 10:
		return FieldError{"password", "a password has at least 10 characters"}
	}
	return nil
}
