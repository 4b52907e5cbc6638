package services_test

import (
	"bytes"
	"crypto/tls"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"mime"
	"mime/quotedprintable"
	"net"
	"net/http"
	"net/http/httptest"
	"net/mail"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
)

// This file holds the receivers of notices, which are servers on loopback.

func receive[T any](t testing.TB, what string, from <-chan T) T {
	t.Helper()
	select {
	case value := <-from:
		return value
	case <-time.After(patience):
		t.Fatalf("%s has not come", what)
		panic("unreachable")
	}
}

// A hook receives a webhook, and answers with the status that it has when a request comes.
type hook struct {
	t          testing.TB
	url        string
	id, secret string
	status     atomic.Int32 // or 0 to answer nothing until the sender gives up
	posts      chan document
}

// hook adds a webhook, with some more fields of its JSON, whose receiver answers with a status.
func (c *client) hook(status int, fields string) *hook {
	c.t.Helper()
	h := &hook{t: c.t, posts: make(chan document, 1000)}
	h.status.Store(int32(status))
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		status := int(h.status.Load())
		h.posts <- document{status, r.Header, string(body)}
		if status == 0 {
			<-r.Context().Done()
			return
		}
		w.WriteHeader(status)
	}))
	c.t.Cleanup(func() { receiver.CloseClientConnections(); receiver.Close() })
	h.url = receiver.URL
	added := c.do("POST /api/v1/notices/webhooks", fmt.Sprintf(`{"url": %q %s}`, h.url, fields))
	h.id, h.secret = fmt.Sprint(added.at("id")), fmt.Sprint(added.at("secret"))
	return h
}

// next returns the next post, once the scheme's own library has verified it.
func (h *hook) next() document {
	h.t.Helper()
	post := receive(h.t, "a webhook", h.posts)
	verifier, err := standardwebhooks.NewWebhook(h.secret)
	same(h.t, nil, err)
	same(h.t, nil, verifier.Verify([]byte(post.text), post.header))
	same(h.t, post.at("id"), post.header.Get("Webhook-Id"))
	return post
}

// taken returns the next post that the receiver has answered with 200.
func (h *hook) taken() document {
	h.t.Helper()
	for {
		if post := h.next(); post.status == http.StatusOK {
			return post
		}
	}
}

const mailPassword = "the mail server's password"

// A postOffice is an SMTP server that asks for a password over TLS.
type postOffice struct {
	t        testing.TB
	settings map[string]any
	refusal  atomic.Int32 // the code with which it refuses each recipient, or 0
	letters  chan letter
}

type letter struct {
	to, subject, body string
	header            mail.Header
}

// newPostOffice starts one with a security of starttls, tls or none.
func newPostOffice(t testing.TB, security string) *postOffice {
	lender := httptest.NewTLSServer(nil) // Its certificate is for 127.0.0.1.
	lender.Close()
	secure := &tls.Config{Certificates: lender.TLS.Certificates}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	same(t, nil, err)
	p := &postOffice{t: t, letters: make(chan letter, 1000), settings: map[string]any{
		"host": "127.0.0.1", "port": listener.Addr().(*net.TCPAddr).Port, "security": security, "user": "tolchain", "password": mailPassword,
		"sender":      "Допуски <tolchain@example.com>",
		"certificate": string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw})),
	}}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &mailSession{office: p}, nil }))
	server.ErrorLog = log.New(io.Discard, "", 0)
	switch security {
	case "starttls":
		server.TLSConfig = secure
	case "tls":
		listener = tls.NewListener(listener, secure)
	default:
		p.settings["user"] = ""
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	return p
}

// json returns the settings that lead to it, with some pairs of a field and another value.
func (p *postOffice) json(changes ...any) string {
	settings := maps.Clone(p.settings)
	for i := 0; i < len(changes); i += 2 {
		settings[changes[i].(string)] = changes[i+1]
	}
	data, _ := json.Marshal(settings)
	return string(data)
}

func (p *postOffice) next() letter {
	p.t.Helper()
	return receive(p.t, "a mail", p.letters)
}

var confirmationToken = regexp.MustCompile(`/notices\?confirm=(\w+)`)

// subscribe gives a user an address and confirms it, with some more fields of their choices.
func (p *postOffice) subscribe(user *client, address, fields string) {
	p.t.Helper()
	user.do("PATCH /api/v1/notices", fmt.Sprintf(`{"address": %q %s}`, address, fields))
	user.do("POST /api/v1/notices/confirm", fmt.Sprintf(`{"token": %q}`, confirmationToken.FindStringSubmatch(p.next().body)[1]))
}

type mailSession struct {
	office *postOffice
	user   string
	to     []string
}

func (*mailSession) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *mailSession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if password != mailPassword {
			return &smtp.SMTPError{Code: 535, Message: password + " is wrong"}
		}
		s.user = user
		return nil
	}), nil
}

func (s *mailSession) Mail(string, *smtp.MailOptions) error {
	if s.user != s.office.settings["user"] {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (s *mailSession) Rcpt(to string, _ *smtp.RcptOptions) error {
	if code := s.office.refusal.Load(); code != 0 {
		return &smtp.SMTPError{Code: int(code), Message: "not here"}
	}
	s.to = append(s.to, to)
	return nil
}

func (s *mailSession) Data(r io.Reader) error {
	data, errData := io.ReadAll(r)
	parsed, err := mail.ReadMessage(bytes.NewReader(data))
	if err = errors.Join(err, errData); err != nil {
		return err
	}
	subject, errSubject := new(mime.WordDecoder).DecodeHeader(parsed.Header.Get("Subject"))
	body, errBody := io.ReadAll(quotedprintable.NewReader(parsed.Body))
	s.office.letters <- letter{strings.Join(s.to, " "), subject, strings.ReplaceAll(string(body), "\r\n", "\n"), parsed.Header}
	return errors.Join(errSubject, errBody)
}

func (s *mailSession) Reset()      { s.to = nil }
func (*mailSession) Logout() error { return nil }
