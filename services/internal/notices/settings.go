package notices

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/base64"
	"slices"
	"strings"
	"time"

	"tolchain/internal/message"
	"tolchain/services/internal/app"
	"tolchain/services/internal/broker"
)

// Settings are what the server's owner has set up, without the secrets.
type Settings struct {
	URL      string    `json:"url"` // at which users reach the server, for the links
	Paused   bool      `json:"paused"`
	Timing   Timing    `json:"timing"`
	Mail     *Mail     `json:"mail,omitempty"`
	Webhooks []Webhook `json:"webhooks"`
}

// Timing says how long notices wait, in seconds.
type Timing struct {
	Quiet   float64   `json:"quiet"`   // after a project's last edit, before its verdict is looked at
	Gap     float64   `json:"gap"`     // at least, between two notices of one project's verdict
	Retries []float64 `json:"retries"` // after each try that has failed
}

var defaultTiming = Timing{Quiet: 5, Gap: 60, Retries: []float64{10, 60, 300, 1800, 7200, 21600, 43200}}

func seconds(count float64) time.Duration { return time.Duration(count * float64(time.Second)) }

// The ways to secure the connection to a mail server.
const (
	StartTLS    = "starttls"
	ImplicitTLS = "tls"
	NoTLS       = "none"
)

// Mail names the SMTP server.
type Mail struct {
	Host     string `json:"host"`
	Port     int    `json:"port,omitempty"`
	Security string `json:"security,omitempty"`
	User     string `json:"user,omitempty"`
	Sender   string `json:"sender"`
	// Certificate is the PEM of an authority that is trusted in the place of the system's.
	Certificate string `json:"certificate,omitempty"`
	Language    string `json:"language,omitempty"` // for users who have chosen none
}

// A Webhook is an address to which notices are posted.
type Webhook struct {
	ID       string   `json:"id"`
	URL      string   `json:"url"`
	Kinds    []Kind   `json:"kinds"`
	Projects []string `json:"projects"` // or none for all
}

func (w Webhook) wants(n notice) bool {
	return slices.Contains(w.Kinds, n.Type) && (len(w.Projects) == 0 || slices.Contains(w.Projects, n.Data.Project))
}

// settings is the stored form. Each Since is the log's last sequence when that thing was set up. Nothing up to there is told.
type settings struct {
	URL      string          `json:"url,omitempty"`
	Paused   bool            `json:"paused,omitempty"`
	Since    uint64          `json:"since,omitempty"`
	Timing   *Timing         `json:"timing,omitempty"`
	Mail     *storedMail     `json:"mail,omitempty"`
	Webhooks []storedWebhook `json:"webhooks,omitempty"`
}

type storedMail struct {
	Mail
	Password string `json:"password,omitempty"`
	Since    uint64 `json:"since"`
}

type storedWebhook struct {
	Webhook
	Secret []byte `json:"secret"`
	Since  uint64 `json:"since"`
}

// mailReceiver stands for the mail server where the others are named by the ids of their webhooks.
const mailReceiver = "mail"

func (s settings) receivers() (all []string) {
	if s.Mail != nil {
		all = append(all, mailReceiver)
	}
	for _, w := range s.Webhooks {
		all = append(all, w.ID)
	}
	return all
}

func (s settings) on() bool { return !s.Paused && len(s.receivers()) > 0 }

func (s settings) timing() Timing { return *cmp.Or(s.Timing, &defaultTiming) }

func (s settings) webhook(id string) (*storedWebhook, error) {
	at := slices.IndexFunc(s.Webhooks, func(w storedWebhook) bool { return w.ID == id })
	if at < 0 {
		return nil, refuse(app.NotFound, "webhook", "notices.no_webhook", "there is no webhook %.40q", id)
	}
	return &s.Webhooks[at], nil
}

func (s settings) shown() Settings {
	shown := Settings{URL: s.URL, Paused: s.Paused, Timing: s.timing(), Webhooks: []Webhook{}}
	if s.Mail != nil {
		shown.Mail = &s.Mail.Mail
	}
	for _, w := range s.Webhooks {
		shown.Webhooks = append(shown.Webhooks, w.Webhook)
	}
	return shown
}

func refuse(kind app.Kind, field, code, format string, args ...any) error {
	return &app.Refusal{Kind: kind, Field: field, Message: message.New(code, format, args...)}
}

func (s *Service) settings(ctx context.Context) (settings, error) {
	stored, _, err := load[settings](ctx, s.broker.Accounts, settingsKey)
	return stored, err
}

// Settings returns what is set up.
func (s *Service) Settings(ctx context.Context) (Settings, error) {
	stored, err := s.settings(ctx)
	return stored.shown(), err
}

// change amends the settings, given the end of the log, and tells every gateway. The origin is that of the owner's request,
// and serves for the links until they choose another.
func (s *Service) change(ctx context.Context, origin string, edit func(stored *settings, end uint64) error) (Settings, error) {
	end, err := s.broker.Log.End(ctx)
	if err != nil {
		return Settings{}, err
	}
	var removed []string
	stored, err := amend(ctx, s.broker, s.broker.Accounts, settingsKey, func(stored *settings) error {
		wasOn, before := stored.on(), stored.receivers()
		if err := edit(stored, end); err != nil {
			return err
		}
		stored.URL = cmp.Or(stored.URL, origin)
		removed = slices.DeleteFunc(before, func(id string) bool { return slices.Contains(stored.receivers(), id) })
		if stored.on() && !wasOn {
			return s.beginAt(ctx, stored, end)
		}
		return nil
	})
	if err != nil {
		return Settings{}, err
	}
	_ = s.broker.Conn.Publish(broker.SettingsSubject, nil) // Each gateway also reads them now and then.
	for _, receiver := range removed {
		s.dropQueue(ctx, receiver)
	}
	return stored.shown(), nil
}

// beginAt makes a sequence the one after which everything is told. The older marks go, since a restored log has other sequences.
func (s *Service) beginAt(ctx context.Context, stored *settings, end uint64) error {
	stored.Since = end
	if stored.Mail != nil {
		stored.Mail.Since = end
	}
	for i := range stored.Webhooks {
		stored.Webhooks[i].Since = end
	}
	shared, err := s.shared(ctx)
	if err != nil {
		return err
	}
	return s.advance(ctx, shared, end)
}

// A Change sets those of the general settings that it names.
type Change struct {
	URL    *string `json:"url,omitempty"`
	Paused *bool   `json:"paused,omitempty"`
	Timing *Timing `json:"timing,omitempty"`
}

// Change changes the general settings.
func (s *Service) Change(ctx context.Context, origin string, c Change) (Settings, error) {
	if err := c.check(); err != nil {
		return Settings{}, err
	}
	return s.change(ctx, origin, func(stored *settings, _ uint64) error {
		if c.URL != nil {
			stored.URL = strings.TrimRight(*c.URL, "/")
		}
		if c.Paused != nil {
			stored.Paused = *c.Paused
		}
		stored.Timing = cmp.Or(c.Timing, stored.Timing)
		return nil
	})
}

// A MailChange names the SMTP server with its password. Without one, the stored password stays if it is for the same server.
type MailChange struct {
	Mail
	Password string `json:"password,omitempty"`
}

// SetMail sets the SMTP server up.
func (s *Service) SetMail(ctx context.Context, origin string, c MailChange) (Settings, error) {
	mail := c.withDefaults()
	if err := mail.check(); err != nil {
		return Settings{}, err
	}
	return s.change(ctx, origin, func(stored *settings, end uint64) error {
		next := storedMail{Mail: mail, Password: c.Password, Since: end}
		if was := stored.Mail; was != nil {
			next.Since = was.Since
			if was.Host == mail.Host && was.Port == mail.Port && was.User == mail.User && was.Certificate == mail.Certificate {
				next.Password = cmp.Or(next.Password, was.Password)
			}
		}
		if mail.User == "" {
			next.Password = ""
		} else if next.Password == "" {
			return refuse(app.Invalid, "password", "notices.password_needed", "give the password; a stored one is never sent to another server or for another user")
		}
		stored.Mail = &next
		return nil
	})
}

// RemoveMail turns mail off, and drops the mails that wait.
func (s *Service) RemoveMail(ctx context.Context) (Settings, error) {
	return s.change(ctx, "", func(stored *settings, _ uint64) error {
		stored.Mail = nil
		return nil
	})
}

// A WebhookChange says where notices go, and which. With no kinds it asks for all.
type WebhookChange struct {
	URL      string   `json:"url"`
	Kinds    []Kind   `json:"kinds,omitempty"`
	Projects []string `json:"projects,omitempty"`
}

func (c WebhookChange) webhook(id string) Webhook {
	w := Webhook{ID: id, URL: c.URL, Kinds: c.Kinds, Projects: append([]string{}, c.Projects...)}
	if c.Kinds == nil {
		w.Kinds = Kinds
	}
	return w
}

// A NewWebhook is a webhook with its secret, which is given out this once.
type NewWebhook struct {
	Webhook
	Secret string `json:"secret"`
}

// AddWebhook sets a webhook up.
func (s *Service) AddWebhook(ctx context.Context, origin string, c WebhookChange) (NewWebhook, error) {
	if err := c.check(); err != nil {
		return NewWebhook{}, err
	}
	added, secret := c.webhook(strings.ToLower(rand.Text()[:12])), make([]byte, 32)
	_, _ = rand.Read(secret) // It never fails.
	_, err := s.change(ctx, origin, func(stored *settings, end uint64) error {
		if len(stored.Webhooks) >= maxWebhooks {
			return refuse(app.Invalid, "url", "notices.too_many_webhooks", "the server is at the limit of %d webhooks; remove one first", maxWebhooks)
		}
		stored.Webhooks = append(stored.Webhooks, storedWebhook{added, secret, end})
		return nil
	})
	return NewWebhook{added, "whsec_" + base64.StdEncoding.EncodeToString(secret)}, err
}

// ChangeWebhook changes a webhook. It keeps its secret, and the notices that wait for it.
func (s *Service) ChangeWebhook(ctx context.Context, id string, c WebhookChange) (Settings, error) {
	if err := c.check(); err != nil {
		return Settings{}, err
	}
	return s.change(ctx, "", func(stored *settings, _ uint64) error {
		found, err := stored.webhook(id)
		if err == nil {
			found.Webhook = c.webhook(id)
		}
		return err
	})
}

// RemoveWebhook removes a webhook, and drops the notices that wait for it.
func (s *Service) RemoveWebhook(ctx context.Context, id string) (Settings, error) {
	return s.change(ctx, "", func(stored *settings, _ uint64) error {
		_, err := stored.webhook(id)
		stored.Webhooks = slices.DeleteFunc(stored.Webhooks, func(w storedWebhook) bool { return w.ID == id })
		return err
	})
}
