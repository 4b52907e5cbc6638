package accounts

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"tolchain/internal/message"
	"tolchain/services/internal/oidc"
)

// The reasons for which someone is turned away though the provider vouches for them.
var (
	ErrNotAdmitted = errors.New("the user is in none of the groups that may sign on")
	ErrDisabled    = errors.New("the account is disabled")
	ErrTiedAlready = errors.New("the user already has another account")
)

const (
	permitKind = "permit" // is a kind of grant, which lets one account be tied to whoever signs on with it
	// AttemptLife is how long someone may stay at the provider.
	AttemptLife = 15 * time.Minute
)

// A SignedOn is the outcome of a sign-on.
type SignedOn struct {
	Session string
	Name    string // of the account, also beside an error if there is one
	// Changed is set if the account's open sockets may have lost some right.
	Changed bool
}

// SignOn returns a session for a person, and makes their account if they have none. Its name is one that no account has,
// and that is not reserved.
func (a *Accounts) SignOn(ctx context.Context, person oidc.Person, label string, reserved func(name string) bool) (SignedOn, error) {
	found, err := a.tiedTo(ctx, person)
	if errors.Is(err, ErrMissing) {
		if !a.policy.admits(person.Groups) {
			return SignedOn{}, ErrNotAdmitted
		}
		found, err = a.enrol(ctx, person, reserved)
	}
	if err != nil {
		return SignedOn{}, err
	}
	outcome := SignedOn{Name: found.Name}
	// The groups are stored also if they no longer admit the person, which ends the sessions and the tokens that they have.
	err = a.amend(ctx, found.Name, func(found *account) error {
		if found.Disabled {
			return ErrDisabled
		} else if !found.isTiedTo(person) { // It has been untied meanwhile.
			return ErrLink
		}
		outcome.Changed = !slices.Equal(found.Tie.Groups, person.Groups)
		found.tieTo(person)
		return nil
	})
	if err != nil {
		return outcome, err
	} else if !a.policy.admits(person.Groups) {
		return outcome, ErrNotAdmitted
	}
	outcome.Session, err = a.issue(ctx, Session, grant{Name: found.Name, Label: label}, a.policy.SessionLife)
	return outcome, err
}

func (found account) isTiedTo(person oidc.Person) bool {
	return found.Tie != nil && found.Tie.Issuer == person.Issuer && found.Tie.Subject == person.Subject
}

// tieTo records a sign-on. An address that the user has typed stays.
func (found *account) tieTo(person oidc.Person) {
	found.Tie = &tie{person.Issuer, person.Subject, person.Groups, time.Now().UTC()}
	switch typed := found.Email.Address != "" && !found.Email.FromProvider; {
	case typed:
	case isAddress(person.Email):
		found.Email = Email{person.Email, true}
	default:
		found.Email = Email{}
	}
}

// tiedTo returns a person's account, or ErrMissing. The tie lies in the account alone, so no index can disagree with it.
func (a *Accounts) tiedTo(ctx context.Context, person oidc.Person) (account, error) {
	accounts, err := all[account](ctx, a.bucket, "account")
	if err != nil {
		return account{}, err
	}
	var first account // Two links at the same moment could tie two.
	for _, found := range accounts {
		if found.isTiedTo(person) && (first.Name == "" || found.Name < first.Name) {
			first = found
		}
	}
	if first.Name == "" {
		return first, ErrMissing
	}
	return first, nil
}

// enrol makes a person's account, under the first free name of ada, ada-2, ada-3 and so on. Two sign-ons of one person at
// once try the same names, and so end at the same account.
func (a *Accounts) enrol(ctx context.Context, person oidc.Person, reserved func(string) bool) (account, error) {
	stem := stemOf(person.Name)
	for number := 1; ; number++ {
		newcomer := account{User: User{Name: stem}}
		if number > 1 {
			newcomer.Name = fmt.Sprintf("%s-%d", stem, number)
		}
		if isBuiltIn(newcomer.Name) || reserved(newcomer.Name) {
			continue
		}
		newcomer.tieTo(person)
		if err := a.create(ctx, accountKey(newcomer.Name), newcomer); !exists(err) {
			return newcomer, err
		}
		var holder account
		if _, err := a.get(ctx, accountKey(newcomer.Name), &holder, nil); err != nil || holder.isTiedTo(person) {
			return holder, err
		}
	}
}

// stemOf makes a name of any text, and leaves room for a number after it.
func stemOf(wanted string) string {
	const longest = 56
	letters := slices.DeleteFunc([]rune(tidyName(wanted)), func(r rune) bool { return !unicode.IsPrint(r) })
	stem := tidyName(string(letters[:min(len(letters), longest)]))
	if strings.Trim(stem, "./") == "" {
		return "user"
	}
	return stem
}

// PermitTie returns the token with which Tie binds a local account to a person. It asks for the password, so that a
// stolen session is not enough to take the account over.
func (a *Accounts) PermitTie(ctx context.Context, name, password string) (string, error) {
	found, err := a.verify(ctx, name, password)
	switch {
	case errors.Is(err, ErrWrong):
		return "", badField("password", "accounts.wrong_present_password", "the present password is wrong")
	case err != nil:
		return "", err
	case found.Guest:
		return "", badField("name", "accounts.guest_not_linked", "a guest's account cannot be linked to the provider")
	}
	return a.issue(ctx, permitKind, grant{Name: found.Name}, AttemptLife)
}

// Tie uses up a permit to bind its account to a person, and ends the account's sessions and links. The password goes, so
// that the provider alone decides who gets in. The server's owner keeps theirs, for the day on which the provider is down.
func (a *Accounts) Tie(ctx context.Context, permit string, person oidc.Person, label string) (SignedOn, error) {
	g, _, err := a.grant(ctx, permitKind, permit, ErrLink)
	if err != nil {
		return SignedOn{}, err
	} else if !a.policy.admits(person.Groups) {
		return SignedOn{}, ErrNotAdmitted
	}
	if other, err := a.tiedTo(ctx, person); err == nil && other.Name != g.Name {
		return SignedOn{}, ErrTiedAlready
	} else if err != nil && !errors.Is(err, ErrMissing) {
		return SignedOn{}, err
	}
	err = a.amend(ctx, g.Name, func(found *account) error {
		if found.Disabled {
			return ErrDisabled
		}
		found.tieTo(person)
		if !found.Owner {
			found.Password = ""
		}
		return nil
	})
	if err == nil {
		err = a.revoke(ctx, g.Name, func(k string) bool { return !strings.HasPrefix(k, Token) })
	}
	outcome := SignedOn{Name: g.Name, Changed: true}
	if err == nil {
		outcome.Session, err = a.issue(ctx, Session, grant{Name: g.Name, Label: label}, a.policy.SessionLife)
	}
	return outcome, err
}

// Untie makes an account a local one, and revokes all that it holds. Unless it has a password, it then needs a ResetLink.
func (a *Accounts) Untie(ctx context.Context, name string) error {
	err := a.amend(ctx, tidyName(name), func(found *account) error {
		if found.Tie == nil {
			return badField("name", "accounts.not_linked", "the account of %s is not linked to the provider", found.Name)
		}
		name, found.Tie = found.Name, nil
		return nil
	})
	if err != nil {
		return err
	}
	return a.revoke(ctx, name, func(string) bool { return true })
}

func errNoPassword(name string) error {
	return FieldError{"name", message.New("accounts.provider_account", "%s signs on at the provider, and has no password; unlink the account first", name)}
}

// A Standing says how an account gets in, and what the provider last said of it.
type Standing struct {
	Linked      bool      `json:"linked"`
	HasPassword bool      `json:"has_password"`
	Groups      []string  `json:"groups"`
	SignedOn    time.Time `json:"signed_on,omitzero"`
	Until       time.Time `json:"until,omitzero"` // when the groups lapse. It is missing once they have
}

// Standing returns the standing of an account.
func (a *Accounts) Standing(ctx context.Context, name string) (Standing, error) {
	found, err := a.account(ctx, name, ErrMissing)
	standing := Standing{Linked: found.Tie != nil, HasPassword: found.Password != "", Groups: []string{}}
	if standing.Linked {
		standing.SignedOn = found.Tie.SignedOn.Truncate(time.Second)
	}
	if a.policy.vouches(found.Tie) {
		standing.Groups, standing.Until = append(standing.Groups, found.Tie.Groups...), standing.SignedOn.Add(a.policy.GroupsLife)
	}
	return standing, err
}
