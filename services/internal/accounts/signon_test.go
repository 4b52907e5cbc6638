package accounts_test

import (
	"errors"
	"strings"
	"sync"
	"testing"
	"time"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/oidc"
	"tolchain/services/internal/team"
)

var policy = accounts.Policy{
	Issuer: "issuer", Admitted: []string{"staff"}, AdminGroup: "it", Roles: map[string]team.Role{"quality": team.Viewer},
	SessionLife: time.Hour, GroupsLife: time.Hour,
}

func withProvider(t *testing.T) fixture {
	f := setUp(t, true)
	f.UsePolicy(policy)
	return f
}

func person(subject, name string, groups ...string) oidc.Person {
	return oidc.Person{Issuer: policy.Issuer, Subject: subject, Name: name, Groups: groups}
}

func (f fixture) signOn(p oidc.Person) (accounts.SignedOn, error) {
	return f.SignOn(f.ctx, p, "", func(name string) bool { return name == "member" })
}

func (f fixture) token(name string) string {
	token, _, err := f.NewToken(f.ctx, name, "script", 365)
	return brokertest.Must(token, err)
}

func TestAPersonNeverGetsAnothersAccount(t *testing.T) {
	f := withProvider(t)
	f.demoSession("Ada")
	for _, c := range []struct{ subject, name, want string }{
		{"1", "ada", "ada-2"},
		{"2", "ADA", "ADA-3"},
		{"1", "renamed", "ada-2"},
		{"3", "Admin", "Admin-2"},
		{"4", "member", "member-2"},
		{"5", "./\x00", "user"},
		{"6", strings.Repeat("я", 99), strings.Repeat("я", 56)},
	} {
		f.identifies(c.name, brokertest.Must(f.signOn(person(c.subject, c.name, "staff"))).Session, c.want)
	}
	moved, same := policy, person("1", "ada", "staff")
	moved.Issuer, same.Issuer = "another", "another"
	f.UsePolicy(moved)
	f.identifies("the same subject at another issuer", brokertest.Must(f.signOn(same)).Session, "ada-4")
}

func TestSignOnsAtOnceMakeOneAccount(t *testing.T) {
	f := withProvider(t)
	var tabs sync.WaitGroup
	for range 4 {
		tabs.Go(func() { f.identifies("a tab", brokertest.Must(f.signOn(person("1", "ada", "staff"))).Session, "ada") })
	}
	tabs.Wait()
}

func TestTheLastSignOnDecides(t *testing.T) {
	f := withProvider(t)
	if _, err := f.signOn(person("1", "ada", "quality")); !errors.Is(err, accounts.ErrNotAdmitted) || len(brokertest.Must(f.Users(f.ctx))) > 0 {
		t.Errorf("someone who is not admitted: got %v, or an account", err)
	}
	session, token := brokertest.Must(f.signOn(person("1", "ada", "it", "quality"))).Session, f.token("ada")
	if user := brokertest.Must(f.Identify(f.ctx, token, false)); !user.Owner || !user.Provider || user.Groups.Everywhere != team.Viewer {
		t.Errorf("with both groups: got %+v", user)
	}
	if !brokertest.Must(f.signOn(person("1", "ada", "staff"))).Changed {
		t.Error("the change of groups was not told")
	}
	if user := brokertest.Must(f.Identify(f.ctx, token, false)); user.Owner || user.Groups.Everywhere != "" {
		t.Errorf("without them: got %+v", user)
	}
	lapsed := policy
	lapsed.GroupsLife = time.Nanosecond
	for name, other := range map[string]accounts.Policy{"a sign-on that is too old": lapsed, "no provider": {}} {
		f.UsePolicy(other)
		f.identifies(name, token, "")
	}
	f.UsePolicy(policy)
	if _, err := f.signOn(person("1", "ada")); !errors.Is(err, accounts.ErrNotAdmitted) {
		t.Errorf("with no group: got %v", err)
	}
	f.identifies("the session of someone who is no longer admitted", session, "")
	f.identifies("their token", token, "")
}

func TestAProvidersAccountHasNoOtherWayIn(t *testing.T) {
	f := withProvider(t)
	brokertest.Must(f.signOn(person("1", "ada", "staff")))
	if _, err := f.SignIn(f.ctx, "ada", "", ""); !errors.Is(err, accounts.ErrWrong) {
		t.Errorf("an empty password: got %v", err)
	}
	if _, _, err := f.ResetLink(f.ctx, "ada"); codeOf(err) != "accounts.provider_account" {
		t.Errorf("a reset link: got %v", err)
	}
	if err := f.Disable(f.ctx, "ada", true); err != nil {
		t.Fatal(err)
	}
	if _, err := f.signOn(person("1", "another name", "staff")); !errors.Is(err, accounts.ErrDisabled) {
		t.Errorf("once disabled: got %v", err)
	}
}

func TestLinkingAndUnlinking(t *testing.T) {
	f := withProvider(t)
	before := f.join("Ada")
	brokertest.Must(f.signOn(person("2", "bob", "staff")))
	permit := brokertest.Must(f.PermitTie(f.ctx, "Ada", password))
	if _, _, err := f.Follow(f.ctx, permit, ""); !errors.Is(err, accounts.ErrLink) {
		t.Errorf("a permit as a link: got %v", err)
	}
	if _, err := f.Tie(f.ctx, permit, person("2", "bob", "staff"), ""); !errors.Is(err, accounts.ErrTiedAlready) {
		t.Errorf("someone who has an account: got %v", err)
	}
	session := brokertest.Must(f.Tie(f.ctx, permit, person("1", "a.l", "staff"), "")).Session
	f.identifies("the new session", session, "Ada")
	f.identifies("the one before", before, "")
	if _, err := f.Tie(f.ctx, permit, person("3", "eve", "staff"), ""); !errors.Is(err, accounts.ErrLink) {
		t.Errorf("the permit again: got %v", err)
	}
	if standing := brokertest.Must(f.Standing(f.ctx, "Ada")); !standing.Linked || standing.HasPassword {
		t.Errorf("got %+v", standing)
	}
	if err := f.Untie(f.ctx, "ada"); err != nil {
		t.Fatal(err)
	}
	f.identifies("the session, once unlinked", session, "")
	f.identifies("a sign-on, once unlinked", brokertest.Must(f.signOn(person("1", "a.l", "staff"))).Session, "a.l")
}

func TestTheOwnerKeepsTheirPassword(t *testing.T) {
	f := withProvider(t)
	brokertest.Must(f.Join(f.ctx, brokertest.Must(f.OwnerLink(f.ctx)), "Ada", password, ""))
	brokertest.Must(f.Tie(f.ctx, brokertest.Must(f.PermitTie(f.ctx, "Ada", password)), person("1", "ada", "staff"), ""))
	f.UsePolicy(accounts.Policy{})
	f.identifies("with no provider", brokertest.Must(f.SignIn(f.ctx, "Ada", password, "")), "Ada")
}

func TestAnAddressFollowsTheProviderUntilOneIsTyped(t *testing.T) {
	f := withProvider(t)
	signOn := func(address string, want accounts.Email) {
		t.Helper()
		ada := person("1", "ada", "staff")
		ada.Email = address
		brokertest.Must(f.signOn(ada))
		if got := brokertest.Must(f.Email(f.ctx, "ada")); got != want {
			t.Errorf("after %q: got %+v", address, got)
		}
	}
	signOn("a@example.com", accounts.Email{Address: "a@example.com", FromProvider: true})
	signOn("", accounts.Email{})
	for address, want := range map[string]string{"own@example.com": "", "Ada <a@example.com>": "accounts.bad_email", "a@example.com\nBcc: b": "accounts.bad_email"} {
		if err := f.SetEmail(f.ctx, "ada", address); codeOf(err) != want {
			t.Errorf("%q: got %v", address, err)
		}
	}
	signOn("a@example.com", accounts.Email{Address: "own@example.com"})
}

func TestAGuestsLinkOpensOnlyANewAccount(t *testing.T) {
	f := setUp(t, false)
	link, name, err := f.InviteGuest(f.ctx, " Acme  buyer")
	if err != nil || name != "Acme buyer" {
		t.Fatalf("got %q, %v", name, err)
	}
	if again, _, err := f.InviteGuest(f.ctx, "acme buyer"); again != "" || codeOf(err) != "accounts.name_taken" {
		t.Errorf("the name again: got %q, %v", again, err)
	}
	session := brokertest.Must(f.Join(f.ctx, link, "another name", password, ""))
	if user := brokertest.Must(f.Identify(f.ctx, session, false)); user.Name != name || !user.Guest {
		t.Errorf("got %+v", user)
	}
}
