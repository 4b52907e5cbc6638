package notices

import (
	"cmp"
	"crypto/x509"
	"net"
	"net/mail"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"tolchain/events"
	"tolchain/services/internal/app"
	"tolchain/services/internal/language"
)

// The limits of the settings.
const (
	maxWebhooks = 20
	maxProjects = 200 // that one webhook names
	maxURL      = 2000
	maxRetries  = 10
	maxWait     = 12 * 60 * 60 // seconds; with maxRetries, it keeps the last try within the life of a notice
)

func (c Change) check() error {
	if c.URL != nil {
		if err := checkURL(*c.URL); err != nil {
			return err
		} else if strings.ContainsAny(*c.URL, "?#") {
			return refuse(app.Invalid, "url", "notices.url_has_query", "give the server's address alone, such as https://tolchain.example.com")
		}
	}
	if c.Timing == nil {
		return nil
	}
	waits := append([]float64{c.Timing.Quiet, c.Timing.Gap}, c.Timing.Retries...)
	if len(c.Timing.Retries) < 1 || len(c.Timing.Retries) > maxRetries || slices.Min(waits) < 0 || slices.Max(waits) > maxWait {
		return refuse(app.Invalid, "timing", "notices.bad_timing", "give 1 to %d retries, and times of 0 to %d seconds", maxRetries, maxWait)
	}
	return nil
}

// checkURL does not quote the address, which may hold a secret.
func checkURL(address string) error {
	parsed, err := url.Parse(address)
	switch {
	case len(address) > maxURL:
		return refuse(app.Invalid, "url", "notices.url_too_long", "the address is past the limit of %d bytes", maxURL)
	case err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "" || strings.Contains(address, " "):
		return refuse(app.Invalid, "url", "notices.bad_url", "the address must start with https:// or http://, and name a host")
	case parsed.User != nil:
		return refuse(app.Invalid, "url", "notices.url_has_user", "the address may not hold a user or a password")
	}
	return nil
}

func (c WebhookChange) check() error {
	if c.Kinds != nil && len(c.Kinds) == 0 {
		return refuse(app.Invalid, "kinds", "notices.no_kinds", "choose at least one kind of notice")
	} else if len(c.Projects) > maxProjects {
		return refuse(app.Invalid, "projects", "notices.too_many_projects", "a webhook names at most %d projects; name none to have all", maxProjects)
	}
	for _, id := range c.Projects {
		if !events.IsProjectID(id) {
			return refuse(app.Invalid, "projects", "app.bad_project_id", "%.100q is not a project id; use up to 64 of A-Z, a-z, 0-9, _ and -", id)
		}
	}
	return cmp.Or(checkURL(c.URL), checkKinds(c.Kinds))
}

func checkKinds(kinds []Kind) error {
	for i, kind := range kinds {
		if !slices.Contains(Kinds, kind) || slices.Contains(kinds[:i], kind) {
			return refuse(app.Invalid, "kinds", "notices.bad_kind", "the kinds are verdict, proposal and mention, each at most once; %.40q does not fit", string(kind))
		}
	}
	return nil
}

func checkLanguage(name string) error {
	if l := language.Language(name); l != language.English && l != language.Russian {
		return refuse(app.Invalid, "language", "notices.bad_language", "the language is en or ru, not %.40q", name)
	}
	return nil
}

var usualPorts = map[string]int{StartTLS: 587, ImplicitTLS: 465, NoTLS: 25}

func (m Mail) withDefaults() Mail {
	m.Host, m.Sender, m.Certificate = strings.TrimSpace(m.Host), strings.TrimSpace(m.Sender), strings.TrimSpace(m.Certificate)
	m.Security = cmp.Or(m.Security, StartTLS)
	m.Port = cmp.Or(m.Port, usualPorts[m.Security])
	m.Language = cmp.Or(m.Language, string(language.English))
	return m
}

var hostName = regexp.MustCompile(`^[\w.-]{1,253}$`)

func (m Mail) check() error {
	_, unparsed := mail.ParseAddress(m.Sender)
	switch {
	case !hostName.MatchString(m.Host) && net.ParseIP(m.Host) == nil:
		return refuse(app.Invalid, "host", "notices.bad_host", "give the name of the mail server alone, such as smtp.example.com")
	case usualPorts[m.Security] == 0:
		return refuse(app.Invalid, "security", "notices.bad_security", "the security is starttls, tls or none, not %.40q", m.Security)
	case m.Port < 1 || m.Port > 65535:
		return refuse(app.Invalid, "port", "notices.bad_port", "a port is a number from 1 to 65535")
	case m.Security == NoTLS && m.User != "":
		return refuse(app.Invalid, "security", "notices.password_in_clear", "a password is never sent without encryption; choose STARTTLS or TLS, or leave the user empty")
	case unparsed != nil:
		return refuse(app.Invalid, "sender", "notices.bad_sender", "the sender is no e-mail address; write one such as tolchain@example.com")
	case m.Certificate != "" && (strings.Contains(m.Certificate, "PRIVATE KEY") || !x509.NewCertPool().AppendCertsFromPEM([]byte(m.Certificate))):
		return refuse(app.Invalid, "certificate", "notices.bad_certificate", "give a certificate in the format PEM, without its private key")
	}
	return checkLanguage(m.Language)
}
