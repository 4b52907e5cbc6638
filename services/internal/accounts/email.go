package accounts

import (
	"context"
	"net/mail"
	"strings"
)

// maxAddress is the longest address that SMTP carries, in bytes.
const maxAddress = 254

// An Email is an account's e-mail address. It is no part of a User, since other people see those.
type Email struct {
	Address string `json:"address,omitempty"`
	// FromProvider is set if the sign-on provider has verified the address. One that a user has typed is not verified.
	FromProvider bool `json:"from_provider,omitempty"`
}

// Email returns an account's address, which is empty if it has none. The error is ErrMissing also for a disabled account.
func (a *Accounts) Email(ctx context.Context, name string) (Email, error) {
	found, err := a.account(ctx, tidyName(name), ErrMissing)
	if err != nil {
		return Email{}, err
	}
	return found.Email, nil
}

// SetEmail stores an address that a user has typed, or removes theirs if it is empty. A sign-on leaves a typed address alone.
func (a *Accounts) SetEmail(ctx context.Context, name, address string) error {
	address = strings.TrimSpace(address)
	if address != "" && !isAddress(address) {
		return badField("email", "accounts.bad_email", "this is not an e-mail address; write one such as ada@example.com")
	}
	return a.amend(ctx, tidyName(name), func(found *account) error {
		if found.Email.Address != address {
			found.Email = Email{Address: address}
		}
		return nil
	})
}

// isAddress reports whether a text is one bare address, without a name or a comment.
func isAddress(text string) bool {
	parsed, err := mail.ParseAddress(text)
	return err == nil && parsed.Address == text && len(text) <= maxAddress
}
