package notices

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"mime"
	"net"
	netmail "net/mail"
	"strconv"
	"strings"
	"time"

	"github.com/wneessen/go-mail"

	"tolchain/internal/message"
	"tolchain/services/internal/language"
)

// mailTime bounds one try, from the look-up of the name to the end of the session.
const mailTime = 30 * time.Second

// sendMail makes one try at the mail of a notice.
func sendMail(ctx context.Context, stored settings, n notice, to string, l language.Language) error {
	server := stored.Mail
	ctx, cancel := context.WithTimeout(ctx, mailTime)
	defer cancel()
	msg, err := mailOf(server.Sender, to, n, letterOf(n, stored.URL), l)
	if err != nil {
		return refusedError{message.Of(err)}
	}
	client, err := mail.NewClient(server.Host, server.options(ctx)...)
	if err == nil {
		err = client.DialAndSendWithContext(ctx, msg)
	}
	if err == nil || msg.IsDelivered() { // A session may end badly after the server has taken the mail.
		return nil
	} else if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return noAnswer(mailTime)
	}
	cause := err.Error()
	if server.Password != "" { // A server may quote what it was sent.
		cause = strings.ReplaceAll(cause, server.Password, "…")
	}
	failure := message.New("notices.mail_failed", "the mail was not sent: %.300s", oneLine(cause))
	// A refusal of the password or the sender is for the owner to mend, and the mail waits for that.
	if refusal, ok := errors.AsType[*mail.SendError](err); ok && refusal.ErrorCode() >= 500 && refusal.Reason != mail.ErrSMTPMailFrom {
		return refusedError{failure}
	}
	return failure.Err()
}

// options returns the options of a client whose connection closes when ctx ends.
func (m *storedMail) options(ctx context.Context) []mail.Option {
	secure := &tls.Config{ServerName: m.Host, MinVersion: tls.VersionTLS12}
	if m.Certificate != "" {
		secure.RootCAs = x509.NewCertPool()
		secure.RootCAs.AppendCertsFromPEM([]byte(m.Certificate))
	}
	dial := func(dialing context.Context, _, _ string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(dialing, "tcp", net.JoinHostPort(m.Host, strconv.Itoa(m.Port)))
		if err != nil {
			return nil, err
		}
		context.AfterFunc(ctx, func() { _ = conn.Close() })
		if m.Security == ImplicitTLS {
			return tls.Client(conn, secure), nil
		}
		return conn, nil
	}
	policy := mail.NoTLS
	if m.Security == StartTLS {
		policy = mail.TLSMandatory
	}
	options := []mail.Option{mail.WithDialContextFunc(dial), mail.WithTLSPolicy(policy), mail.WithTLSConfig(secure), mail.WithTimeout(mailTime)}
	if m.User == "" {
		return options
	}
	return append(options, mail.WithUsername(m.User), mail.WithPassword(m.Password),
		mail.WithOpportunisticSMTPAuth(mail.SMTPAuthPlain, mail.SMTPAuthLogin, mail.SMTPAuthSCRAMSHA256, mail.SMTPAuthCramMD5))
}

func mailOf(sender, to string, n notice, text letter, l language.Language) (*mail.Msg, error) {
	from, err := netmail.ParseAddress(sender)
	if err != nil {
		return nil, err
	}
	msg := mail.NewMsg(mail.WithNoDefaultUserAgent())
	if err := errors.Join(msg.From(sender), msg.To(to)); err != nil {
		return nil, err
	}
	msg.SetMessageIDWithValue(digest(n.ID, to) + from.Address[strings.LastIndex(from.Address, "@"):])
	msg.SetDateWithValue(n.Timestamp)
	msg.SetGenHeader("Auto-Submitted", "auto-generated") // RFC 3834: an absence note must not answer it.
	msg.SetGenHeader("Content-Language", string(l))
	msg.Subject(encodedSubject(oneLine(l.Say(text.subject))))
	msg.SetBodyString(mail.TypeTextPlain, text.body(l))
	return msg, nil
}

// encodedSubject encodes a subject as RFC 2047 says. It also encodes ASCII that looks like an encoded word, which the reader's
// program would otherwise decode.
func encodedSubject(subject string) string {
	if !strings.Contains(subject, "=?") {
		return mime.BEncoding.Encode("UTF-8", subject)
	}
	const perWord = 11 // characters of up to 4 bytes, so that a word stays within 75
	var words []string
	for rest := []rune(subject); len(rest) > 0; rest = rest[min(perWord, len(rest)):] {
		part := string(rest[:min(perWord, len(rest))])
		words = append(words, "=?UTF-8?b?"+base64.StdEncoding.EncodeToString([]byte(part))+"?=")
	}
	return strings.Join(words, " ")
}
