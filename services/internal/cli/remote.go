package cli

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/broker"
)

const defaultServer = "http://127.0.0.1:8080"

// A remote is a project on a server.
type remote struct{ server, project string }

func (r *remote) flags(cmd *cobra.Command, s speaker) {
	cmd.Flags().StringVar(&r.server, "server", "", s.text("help.server", "the server's `URL` (default TOLCHAIN_SERVER, or %s)", defaultServer))
	cmd.Flags().StringVar(&r.project, "project", "", s.text("help.project", "the project's `id`"))
	cmd.Long = cmp.Or(cmd.Long, cmd.Short+".") + "\n\n" + s.text("help.token", "TOLCHAIN_TOKEN holds an API token, which is made under Account in the browser.")
}

// address returns the server. It never comes from a file, which could send the token elsewhere.
func (r *remote) address() string {
	return strings.TrimSuffix(cmp.Or(r.server, os.Getenv("TOLCHAIN_SERVER"), defaultServer), "/")
}

// A refusal is a problem document.
type refusal struct {
	Status      int
	Detail      string
	DetailCoded *message.Message `json:"detail_coded"`
	Errors      model.Problems
	Conflicts   model.Conflicts
}

func (r *refusal) Error() string { return r.Coded().Text }

// Coded implements message.Source. A detail with no twin may be the list of the errors or of the conflicts, which have theirs.
func (r *refusal) Coded() message.Message {
	detail := message.OfText(r.Detail, r.DetailCoded)
	for _, list := range []message.Message{r.Errors.Coded(), r.Conflicts.Coded()} {
		if detail.Code == "" && list.Text == r.Detail {
			detail = list
		}
	}
	return oneLine(detail)
}

// oneLine returns a server's message as one printable line, in whatever language it is then written.
func oneLine(m message.Message) message.Message {
	line := message.Message{Code: m.Code, Text: printable(strings.ReplaceAll(m.Text, "\n", "; "))}
	for _, arg := range m.Args {
		line.Args = append(line.Args, oneLine(arg))
	}
	return line
}

func refusedWith(err error, status int) bool {
	r := new(refusal)
	return errors.As(err, &r) && r.Status == status
}

func apiToken() string { return cmp.Or(os.Getenv("TOLCHAIN_TOKEN"), os.Getenv("TOLCHAIN_ADMIN_TOKEN")) }

// send makes a request under the project's path.
func (r *remote) send(ctx context.Context, method, path, contentType string, body []byte) ([]byte, http.Header, error) {
	if r.project == "" && apiToken() != "" { // A missing token is named first.
		return nil, nil, message.Errorf("cli.no_project", "name the project with --project")
	}
	return r.sendTo(ctx, method, "projects/"+url.PathEscape(r.project)+"/"+path, contentType, body)
}

// sendTo makes a request under /api/v1. It tries again, with the same key, while the outcome is unknown.
func (r *remote) sendTo(ctx context.Context, method, path, contentType string, body []byte) (data []byte, header http.Header, err error) {
	token := apiToken()
	if token == "" {
		return nil, nil, message.Errorf("cli.no_token", "set TOLCHAIN_TOKEN to an API token; make one under Account in the browser")
	}
	key := rand.Text()
	for try := 1; ; try++ {
		request, err := http.NewRequestWithContext(ctx, method, r.address()+"/api/v1/"+path, bytes.NewReader(body))
		if err != nil {
			return nil, nil, err
		}
		request.Header = http.Header{"Authorization": {"Bearer " + token}, "Content-Type": {contentType}, "Idempotency-Key": {key}}
		data, header, err = exchange(&http.Client{Timeout: 3 * time.Minute}, request)
		if answered := errors.As(err, new(*refusal)); err == nil || try == 3 || answered && !refusedWith(err, http.StatusServiceUnavailable) {
			return data, header, err
		}
		broker.Pause(ctx, 500*time.Millisecond)
	}
}

func exchange(client *http.Client, request *http.Request) ([]byte, http.Header, error) {
	response, err := client.Do(request)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(io.LimitReader(response.Body, 1<<30))
	if err == nil && response.StatusCode >= 300 {
		problem := &refusal{Status: response.StatusCode}
		_ = json.Unmarshal(data, problem) // a proxy's answer is no problem document
		if problem.Detail == "" {
			answered := message.New("cli.server_answered", "%s answered %s", request.URL.Host, response.Status)
			problem.Detail, problem.DetailCoded = answered.Text, &answered
		}
		err = problem
	}
	return data, response.Header, err
}

// call sends a value, unless it is nil, and reads the answer.
func (r *remote) call(ctx context.Context, method, path string, value, answer any) error {
	var body []byte
	if value != nil {
		body, _ = json.Marshal(value) // texts and numbers
	}
	data, _, err := r.send(ctx, method, path, "application/json", body)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, answer)
}
