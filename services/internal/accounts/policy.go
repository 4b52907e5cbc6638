package accounts

import (
	"slices"
	"time"

	"tolchain/internal/message"
	"tolchain/services/internal/team"
)

// A Policy says what the word of a sign-on provider is worth. It is applied to each request, so a new one holds at once.
// The zero value trusts no provider.
type Policy struct {
	Issuer     string
	Admitted   []string             // the groups that may sign on, or none for anyone
	AdminGroup string               // whose people count as the server's owner
	Roles      map[string]team.Role // of some groups, in every project
	// SessionLife is how long a session lasts that began at the provider.
	SessionLife time.Duration
	// GroupsLife is how long a sign-on vouches for someone, and so for their groups and their API tokens.
	GroupsLife time.Duration
}

// UsePolicy sets the policy. It is called before the accounts are used.
func (a *Accounts) UsePolicy(p Policy) { a.policy = p }

// Policy returns the policy.
func (a *Accounts) Policy() Policy { return a.policy }

// Groups holds the groups that the provider named at someone's last sign-on.
type Groups struct {
	Names      []string
	Everywhere team.Role // which they give in every project, if any
}

// A tie binds an account to a person at a provider, and holds what that last said of them.
type tie struct {
	Issuer   string    `json:"issuer"`
	Subject  string    `json:"subject"`
	Groups   []string  `json:"groups,omitempty"`
	SignedOn time.Time `json:"signed_on"`
}

var errLapsed = message.Errorf("accounts.sign_on_lapsed", "%w: the account's last sign-on no longer holds; sign on again in a browser", ErrUnknown)

func (p Policy) admits(groups []string) bool {
	admitting := func(group string) bool { return group == p.AdminGroup || slices.Contains(p.Admitted, group) }
	return len(p.Admitted) == 0 || slices.ContainsFunc(groups, admitting)
}

// vouches reports whether the last sign-on of an account still holds.
func (p Policy) vouches(t *tie) bool {
	return t != nil && t.Issuer == p.Issuer && time.Since(t.SignedOn) < p.GroupsLife && p.admits(t.Groups)
}

// userOf returns the user of an account, with what their groups give them now.
func (p Policy) userOf(found account) User {
	user := found.User
	user.Provider = found.Tie != nil
	if p.vouches(found.Tie) {
		groups := found.Tie.Groups
		everywhere, _ := team.StrongestRole(p.Roles, groups)
		user.Groups = &Groups{groups, everywhere}
		user.Administrator = !user.Owner && slices.Contains(groups, p.AdminGroup)
		user.Owner = user.Owner || user.Administrator
	}
	return user
}

// needsProvider reports whether the provider is the only way into an account.
func (found account) needsProvider() bool { return found.Tie != nil && found.Password == "" }
