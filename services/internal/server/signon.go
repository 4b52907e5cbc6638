package server

import (
	"cmp"
	"log/slog"
	"net/url"
	"strings"
	"time"

	"tolchain/internal/message"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/gateway"
	"tolchain/services/internal/oidc"
	"tolchain/services/internal/team"
)

// A sign-on lasts this long unless the settings say otherwise.
const (
	DefaultSessionLife = 12 * time.Hour
	DefaultGroupsLife  = 7 * 24 * time.Hour
)

// SignOn sets up an OpenID Connect provider. Without an issuer it is off.
type SignOn struct {
	oidc.Config
	Groups                  []string // that may sign on, or none for anyone
	AdminGroup              string
	Roles                   []string // each as GROUP=ROLE
	SessionLife, GroupsLife time.Duration
}

func (c SignOn) policy() (accounts.Policy, error) {
	policy := accounts.Policy{
		Issuer: c.Issuer, AdminGroup: strings.TrimSpace(c.AdminGroup), Roles: map[string]team.Role{},
		SessionLife: cmp.Or(c.SessionLife, DefaultSessionLife), GroupsLife: cmp.Or(c.GroupsLife, DefaultGroupsLife),
	}
	if policy.SessionLife < time.Minute || policy.SessionLife > min(policy.GroupsLife, accounts.SessionLife) {
		return policy, message.Errorf("server.bad_session_life", "--oidc-session-life is from 1m to 720h, and no longer than --oidc-groups-life")
	}
	for _, group := range c.Groups {
		policy.Admitted = append(policy.Admitted, strings.TrimSpace(group))
	}
	for _, pair := range c.Roles {
		at := strings.LastIndex(pair, "=") // The name of a group from LDAP holds that sign too.
		group, role := strings.TrimSpace(pair[:max(at, 0)]), team.Role(strings.TrimSpace(pair[at+1:]))
		// No log records a change of these, so it could not void an approval. They are the roles that approve nothing.
		if group == "" || role != team.Viewer && role != team.Inspector {
			return policy, message.Errorf("server.bad_group_role",
				"--oidc-roles: %q is not GROUP=viewer or GROUP=inspector; a project's owner gives the other roles, under Settings", pair)
		}
		policy.Roles[group] = role
	}
	return policy, nil
}

// useProvider sets sign-on up. It asks the provider nothing, so one that is down does not hold up the start.
func (s *Server) useProvider(people *accounts.Accounts, g *gateway.Gateway) error {
	c := s.config.SignOn
	if c.Issuer == "" && c.ClientID != "" {
		return message.Errorf("server.no_issuer", "--oidc-client-id needs --oidc-issuer")
	} else if c.Issuer == "" {
		return nil
	}
	home, err := url.Parse(s.URL)
	if err != nil || home.Host == "" {
		return message.Errorf("server.bad_url", "--url %q is not a URL such as https://tolchain.example.com, which sign-on needs", s.URL)
	}
	policy, err := c.policy()
	if err != nil {
		return err
	}
	provider, err := oidc.New(c.Config, s.URL+gateway.CallbackPath)
	if err != nil {
		return err
	}
	people.UsePolicy(policy)
	g.UseProvider(provider, home)
	slog.Info("sign-on is set up", "issuer", c.Issuer, "redirect_uri", s.URL+gateway.CallbackPath)
	return nil
}
