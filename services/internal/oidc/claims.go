package oidc

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	gooidc "github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"
)

// maxGroups bounds the groups of one person, which go along with each of their writes.
const maxGroups = 1000

// A Person is someone for whom the provider vouches. Only the issuer and the subject say who they are.
type Person struct {
	Issuer, Subject string
	Name            string   // which anyone may have chosen for themselves
	Email           string   // or "", unless the provider has verified it
	Groups          []string // sorted
}

// claims holds what a provider says of someone.
type claims map[string]any

// at returns the claim with a name or, failing that, the one at a path such as realm_access.roles.
func (c claims) at(name string) any {
	if value, found := c[name]; found {
		return value
	}
	outer, rest, _ := strings.Cut(name, ".")
	if inner, nested := c[outer].(map[string]any); nested {
		return claims(inner).at(rest)
	}
	return nil
}

func (c claims) text(name string) string {
	text, _ := c.at(name).(string)
	return text
}

// texts returns a claim that is a list of texts. Some providers give a list of one as that text alone.
func (c claims) texts(name string) (texts []string) {
	items, isList := c.at(name).([]any)
	if !isList {
		items = []any{c.at(name)}
	}
	for _, item := range items {
		if text, _ := item.(string); text != "" {
			texts = append(texts, text)
		}
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

// complete adds the claims that some providers give only at their UserInfo endpoint. If that fails, the person has fewer
// groups, and so never more rights.
func (p *Provider) complete(ctx context.Context, remote *gooidc.Provider, tokens *oauth2.Token, told claims) {
	lacks := func(name string) bool { return told.at(name) == nil }
	if remote.UserInfoEndpoint() == "" || !slices.ContainsFunc([]string{p.config.NameClaim, p.config.GroupsClaim, "email"}, lacks) {
		return
	}
	var more claims
	info, err := remote.UserInfo(ctx, oauth2.StaticTokenSource(tokens))
	if err == nil {
		err = info.Claims(&more)
	}
	if err != nil || info.Subject != told.text("sub") {
		slog.Warn("the provider's UserInfo is missing or is about someone else, so only the ID token counts", "error", err)
		return
	}
	if lacks("email") || told.text("email") == more.text("email") && lacks("email_verified") { // The mark holds only for its own address.
		told["email"], told["email_verified"] = more["email"], more["email_verified"]
	}
	for _, name := range []string{p.config.NameClaim, p.config.GroupsClaim, "name"} {
		if lacks(name) {
			told[name] = more.at(name)
		}
	}
}

func (p *Provider) personOf(told claims) (Person, error) {
	mailbox, _, _ := strings.Cut(told.text("email"), "@")
	person := Person{
		Issuer: p.config.Issuer, Subject: told.text("sub"),
		Name: cmp.Or(told.text(p.config.NameClaim), told.text("name"), mailbox), Groups: told.texts(p.config.GroupsClaim),
	}
	if verified, _ := told["email_verified"].(bool); verified || told.text("email_verified") == "true" {
		person.Email = told.text("email")
	}
	if len(person.Groups) > maxGroups {
		return Person{}, fmt.Errorf("%w: it lists %d groups, and the limit is %d", ErrInvalid, len(person.Groups), maxGroups)
	}
	return person, nil
}
