package accounts

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/text/unicode/norm"

	"tolchain/internal/message"
	"tolchain/internal/natserr"
)

const (
	linkLife  = 7 * 24 * time.Hour
	resetLife = 24 * time.Hour
	ownerKey  = "owner" // exists once the owner's account does
)

var errNameTaken = badField("name", "accounts.name_taken", "this name is taken")

// OwnerLink returns the token of a link that makes the owner's account, or "" if that exists.
func (a *Accounts) OwnerLink(ctx context.Context) (string, error) {
	if owned, err := a.owned(ctx); owned || err != nil {
		return "", err
	}
	return a.issue(ctx, linkKind, grant{Owner: true}, linkLife)
}

func (a *Accounts) owned(ctx context.Context) (bool, error) {
	version, err := a.get(ctx, ownerKey, new(string), nil)
	return version > 0, err
}

// Invite returns the token of a link that makes one account.
func (a *Accounts) Invite(ctx context.Context) (string, error) {
	return a.issue(ctx, linkKind, grant{}, linkLife)
}

// InviteGuest makes a guest's account without a password. It returns the token of a link that sets one, and the name as
// it is stored. It refuses a name that is taken, so the link never opens an account that was there before.
func (a *Accounts) InviteGuest(ctx context.Context, name string) (token, stored string, err error) {
	name = tidyName(name)
	if err := a.checkName(ctx, name); err != nil {
		return "", "", err
	}
	if err := a.create(ctx, accountKey(name), account{User: User{Name: name, Guest: true}}); exists(err) {
		return "", "", errNameTaken
	} else if err != nil {
		return "", "", err
	}
	token, err = a.issue(ctx, linkKind, grant{Name: name, Reset: true}, linkLife)
	return token, name, err
}

// DemoLink returns the token of a link that signs in to a demo account, any number of times.
func (a *Accounts) DemoLink(ctx context.Context, name string) (string, error) {
	err := a.create(ctx, accountKey(name), account{User: User{Name: name, Demo: true}})
	if err != nil && !exists(err) {
		return "", err
	}
	if found, err := a.account(ctx, name, ErrUnknown); err != nil || !found.Demo {
		return "", errors.Join(err, message.Errorf("accounts.demo_name_taken", "a real account is named %s; run the demo in a folder of its own", name))
	}
	return a.issue(ctx, linkKind, grant{Name: name}, linkLife)
}

func (a *Accounts) link(ctx context.Context, token string) (grant, uint64, error) {
	g, version, err := a.grant(ctx, linkKind, token, ErrLink)
	if err == nil && g.Owner {
		var owned bool
		if owned, err = a.owned(ctx); owned {
			err = ErrLink
		}
	}
	return g, version, err
}

// ResetLink returns the token of a link that sets a new password for an account, which is the owner's if name is "".
func (a *Accounts) ResetLink(ctx context.Context, name string) (token, of string, err error) {
	if name == "" {
		if _, err := a.get(ctx, ownerKey, &name, ErrMissing); err != nil {
			return "", "", err
		}
	}
	found, err := a.account(ctx, tidyName(name), ErrMissing)
	if err == nil && found.needsProvider() {
		err = errNoPassword(found.Name)
	}
	if err == nil {
		token, err = a.issue(ctx, linkKind, grant{Name: found.Name, Reset: true}, resetLife)
	}
	return token, found.Name, err
}

// Follow returns a new session for a link that signs in. For any other it returns the name of the account whose password
// it sets, or "" if it makes one.
func (a *Accounts) Follow(ctx context.Context, token, label string) (session, name string, err error) {
	g, _, err := a.link(ctx, token)
	if err == nil && g.Name != "" {
		_, err = a.account(ctx, g.Name, ErrLink)
	}
	if err == nil && g.Name != "" && !g.Reset {
		session, err = a.session(ctx, g.Name, label)
	}
	return session, g.Name, err
}

// Join uses up a link to make an account or to set its password, and returns a session for it.
func (a *Accounts) Join(ctx context.Context, token, name, password, label string) (string, error) {
	g, version, err := a.link(ctx, token)
	name = tidyName(name)
	switch {
	case err != nil:
	case g.Reset:
		name = g.Name
		_, err = a.account(ctx, name, ErrLink)
	case g.Name != "":
		err = ErrLink
	default:
		err = a.checkName(ctx, name)
	}
	if err = cmp.Or(err, checkPassword(password)); err != nil {
		return "", err
	}
	if g.Reset {
		if err = a.spend(ctx, token, version); err == nil {
			err = a.setPassword(ctx, name, password, "")
		}
	} else {
		err = a.admit(ctx, token, g, version, account{User: User{Name: name, Owner: g.Owner}, Password: a.guard.hash(password)})
	}
	if err != nil {
		return "", err
	}
	return a.session(ctx, name, label)
}

// spend uses up a link, unless someone has done so since a version of it was read.
func (a *Accounts) spend(ctx context.Context, token string, version uint64) error {
	if err := a.broker.MakeRoom(false); err != nil {
		return err
	}
	err := a.bucket.Delete(ctx, key(linkKind, token), jetstream.LastRevision(version))
	if natserr.Overtaken(err) {
		return ErrLink
	}
	return err
}

// admit makes an account with a link. The link is used up first, so that it never makes two, and is given back if it has
// made none.
func (a *Accounts) admit(ctx context.Context, token string, link grant, version uint64, newcomer account) error {
	if err := a.spend(ctx, token, version); err != nil {
		return err
	}
	// What has been begun is finished, also if the browser goes away.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 30*time.Second)
	defer cancel()
	if failure := a.create(ctx, accountKey(newcomer.Name), newcomer); failure != nil {
		var found account
		if _, err := a.get(ctx, accountKey(newcomer.Name), &found, nil); err != nil {
			return err
		}
		if found.Password != newcomer.Password { // Otherwise it was stored after all: each hash has its own salt.
			if exists(failure) {
				failure = ErrNameLost
			}
			return cmp.Or(a.create(ctx, key(linkKind, token), link), failure)
		}
	}
	if !newcomer.Owner {
		return nil
	}
	err := a.create(ctx, ownerKey, newcomer.Name)
	if exists(err) { // Another of the owner's links has been quicker.
		return cmp.Or(a.remove(ctx, accountKey(newcomer.Name)), ErrLink)
	}
	return err
}

func printable(name string) bool {
	return name != "" && utf8.RuneCountInString(name) <= 64 && !strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) })
}

func tidyName(name string) string { return norm.NFC.String(strings.Join(strings.Fields(name), " ")) }

// isBuiltIn reports whether a name is that of an author who has no account.
func isBuiltIn(name string) bool {
	return strings.EqualFold(name, admin.Name) || strings.EqualFold(name, "demo")
}

func (a *Accounts) checkName(ctx context.Context, name string) error {
	taken, err := a.get(ctx, accountKey(name), new(account), nil)
	switch {
	case err != nil:
		return err
	case !printable(name) || strings.Trim(name, "./") == "":
		return badField("name", "accounts.bad_name", "a name has 1 to 64 printable characters")
	case taken > 0 || isBuiltIn(name):
		return errNameTaken
	}
	return nil
}
