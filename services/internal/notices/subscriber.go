package notices

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"strings"
	"time"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/language"
)

// A Subscription is what a user has chosen.
type Subscription struct {
	Available bool   `json:"available"` // the server sends mail
	Address   string `json:"address"`
	Fixed     bool   `json:"fixed"` // the address is from the sign-on provider
	Confirmed bool   `json:"confirmed"`
	Language  string `json:"language"`
	Kinds     []Kind `json:"kinds"`
	// Chosen is set once the user has chosen a language. Until then it is the server's.
	Chosen bool `json:"chosen"`
}

// A subscriber is the stored part of a subscription. The address itself is the account's.
type subscriber struct {
	Language  string `json:"language,omitempty"`
	Declined  []Kind `json:"declined,omitempty"`
	Confirmed string `json:"confirmed,omitempty"` // the address that the user has proved to be theirs
	// Challenge is the digest of the last token that was sent, together with the address that it went to.
	Challenge string      `json:"challenge,omitempty"`
	Asked     []time.Time `json:"asked,omitempty"` // when the recent confirmations were sent
}

const (
	// confirmationLife is how long a link confirms an address.
	confirmationLife = 24 * time.Hour
	// maxConfirmations bounds the mails that one user can have sent to others' addresses in that time.
	maxConfirmations = 5
)

var errNoMail = refuse(app.Conflict, "", "notices.no_mail", "the server's owner has not set up mail, or has paused notices")

// Subscription returns what a user has chosen.
func (s *Service) Subscription(ctx context.Context, name string) (Subscription, error) {
	stored, err := s.settings(ctx)
	if err != nil {
		return Subscription{}, err
	}
	return s.subscription(ctx, stored, name)
}

func (s *Service) subscription(ctx context.Context, stored settings, name string) (Subscription, error) {
	email, err := s.accounts.Email(ctx, name)
	if err != nil {
		return Subscription{}, err
	}
	own, _, err := load[subscriber](ctx, s.broker.Accounts, subscriberKey(name))
	usual := string(language.English)
	if stored.Mail != nil {
		usual = stored.Mail.Language
	}
	return Subscription{
		Available: stored.Mail != nil && !stored.Paused, Address: email.Address, Fixed: email.FromProvider,
		Confirmed: email.Address != "" && (email.FromProvider || email.Address == own.Confirmed),
		Language:  cmp.Or(own.Language, usual), Chosen: own.Language != "", Kinds: otherKinds(own.Declined),
	}, err
}

func otherKinds(kinds []Kind) []Kind {
	return slices.DeleteFunc(slices.Clone(Kinds), func(kind Kind) bool { return slices.Contains(kinds, kind) })
}

func (s Subscription) wants(kind Kind) bool { return s.Confirmed && slices.Contains(s.Kinds, kind) }

// A SubscriptionChange sets those of a user's choices that it names. An empty address removes theirs.
type SubscriptionChange struct {
	Address  *string `json:"address,omitempty"`
	Language string  `json:"language,omitempty"`
	Kinds    []Kind  `json:"kinds,omitempty"`
}

// Subscribe stores a user's choices. To a new address it sends the link that confirms it, if the server sends mail.
func (s *Service) Subscribe(ctx context.Context, name string, c SubscriptionChange) (Subscription, error) {
	before, err := s.Subscription(ctx, name)
	if err = cmp.Or(err, checkKinds(c.Kinds), checkLanguage(cmp.Or(c.Language, before.Language))); err != nil {
		return Subscription{}, err
	}
	moved := c.Address != nil && strings.TrimSpace(*c.Address) != before.Address
	if moved && before.Fixed {
		return Subscription{}, refuse(app.Conflict, "address", "notices.address_fixed", "your address comes from your company's sign-on, and is changed there")
	} else if moved {
		if err := s.accounts.SetEmail(ctx, name, *c.Address); err != nil {
			return Subscription{}, err
		}
	}
	_, err = amend(ctx, s.broker, s.broker.Accounts, subscriberKey(name), func(own *subscriber) error {
		own.Language = cmp.Or(c.Language, own.Language)
		if c.Kinds != nil {
			own.Declined = otherKinds(c.Kinds)
		}
		return nil
	})
	if err != nil {
		return Subscription{}, err
	}
	after, err := s.Subscription(ctx, name)
	if err == nil && moved && after.Available && after.Address != "" {
		err = s.AskToConfirm(ctx, name)
	}
	return after, err
}

// AskToConfirm sends a user's address the link that confirms it, unless it is confirmed. Earlier links stop working.
func (s *Service) AskToConfirm(ctx context.Context, name string) error {
	stored, err := s.settings(ctx)
	if err != nil {
		return err
	}
	chosen, err := s.subscription(ctx, stored, name)
	switch {
	case err != nil || chosen.Confirmed:
		return err
	case !chosen.Available:
		return errNoMail
	case chosen.Address == "":
		return refuse(app.Conflict, "address", "notices.no_address", "give your address first")
	}
	token := rand.Text()
	_, err = amend(ctx, s.broker, s.broker.Accounts, subscriberKey(name), func(own *subscriber) error {
		own.Asked = slices.DeleteFunc(own.Asked, func(at time.Time) bool { return time.Since(at) > confirmationLife })
		if len(own.Asked) >= maxConfirmations {
			return refuse(app.Conflict, "address", "notices.too_many_confirmations", "you are at the limit of %d confirmations a day; try again tomorrow", maxConfirmations)
		}
		own.Challenge, own.Asked = digest(token, chosen.Address), append(own.Asked, time.Now().UTC())
		return nil
	})
	if err != nil {
		return err
	}
	n := newNotice(Confirmation, facts{URL: stored.URL + "/notices?confirm=" + token, Author: name})
	sent := s.tryOnce(ctx, n, mailReceiver, chosen.Address, sendMail(ctx, stored, n, chosen.Address, language.Language(chosen.Language)))
	if sent.Outcome != Sent { // The cause names the mail server, and is for its owner to see.
		return refuse(app.Conflict, "address", "notices.confirmation_failed", "the mail that confirms this address could not be sent; check the address, or ask the server's owner")
	}
	return nil
}

// Confirm takes the token of a link as proof that a user's address is theirs.
func (s *Service) Confirm(ctx context.Context, name, token string) (Subscription, error) {
	email, err := s.accounts.Email(ctx, name)
	if err != nil {
		return Subscription{}, err
	}
	_, err = amend(ctx, s.broker, s.broker.Accounts, subscriberKey(name), func(own *subscriber) error {
		if own.Challenge != digest(token, email.Address) || time.Since(own.Asked[len(own.Asked)-1]) > confirmationLife {
			return refuse(app.Invalid, "token", "notices.bad_confirmation", "this link is too old, or is for another address or account; ask for a new one")
		}
		own.Confirmed = email.Address
		return nil
	})
	if err != nil {
		return Subscription{}, err
	}
	return s.Subscription(ctx, name)
}

// people returns the accounts that can be told anything.
func (s *Service) people(ctx context.Context) ([]accounts.User, error) {
	users, err := s.accounts.Users(ctx)
	return slices.DeleteFunc(users, func(u accounts.User) bool { return u.Disabled }), err
}
