package oidc

import (
	"net"
	"net/url"

	"tolchain/internal/message"
)

// Config says which provider to use. Without an issuer there is none.
type Config struct {
	Issuer                 string
	ClientID, ClientSecret string // a public client has no secret
	Label                  string // what users call the provider; by default its host
	Scopes                 []string
	NameClaim, GroupsClaim string
}

// DefaultScopes are the scopes that every provider knows. Some give groups only for a further one.
var DefaultScopes = []string{"openid", "profile", "email"}

// These claims are read unless others are chosen.
const (
	DefaultNameClaim   = "preferred_username"
	DefaultGroupsClaim = "groups"
)

// check returns the issuer's host, or what is wrong with the settings. It asks the provider nothing.
func (c Config) check() (host string, err error) {
	issuer, err := url.Parse(c.Issuer)
	switch {
	case err != nil || issuer.Host == "" || issuer.User != nil || issuer.RawQuery != "" || issuer.Fragment != "":
		return "", message.Errorf("oidc.bad_issuer", "--oidc-issuer %q is not a URL such as https://id.example.com/realms/company", c.Issuer)
	case issuer.Scheme != "https" && (issuer.Scheme != "http" || !isLoopback(issuer.Hostname())):
		return "", message.Errorf("oidc.issuer_not_https", "--oidc-issuer must start with https://, unless the provider is on this machine")
	case c.ClientID == "":
		return "", message.Errorf("oidc.no_client", "--oidc-issuer needs --oidc-client-id, which the provider gives when you register tolchain there")
	}
	return issuer.Hostname(), nil
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }
