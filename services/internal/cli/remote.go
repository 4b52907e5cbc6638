package cli

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tolchain/services/internal/broker"
)

const defaultServer = "http://127.0.0.1:8080"

// A remote is a project on a server.
type remote struct{ server, project string }

func (r *remote) flags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&r.server, "server", "", "the server's `URL` (default TOLCHAIN_SERVER, or "+defaultServer+")")
	cmd.Flags().StringVar(&r.project, "project", "", "the project's `id`")
	cmd.Long = cmp.Or(cmd.Long, cmd.Short+".") + "\n\nTOLCHAIN_TOKEN holds an API token, which is made under Account in the browser."
}

// address returns the server. It never comes from a file, which could send the token elsewhere.
func (r *remote) address() string {
	return strings.TrimSuffix(cmp.Or(r.server, os.Getenv("TOLCHAIN_SERVER"), defaultServer), "/")
}

// A refusal is a problem document.
type refusal struct {
	Status int
	Detail string
}

func (r *refusal) Error() string { return printable(strings.ReplaceAll(r.Detail, "\n", "; ")) }

func refusedWith(err error, status int) bool {
	r := new(refusal)
	return errors.As(err, &r) && r.Status == status
}

// send makes a request under the project's path. It tries again, with the same key, while the outcome is unknown.
func (r *remote) send(ctx context.Context, method, path, contentType string, body []byte) (data []byte, header http.Header, err error) {
	token := cmp.Or(os.Getenv("TOLCHAIN_TOKEN"), os.Getenv("TOLCHAIN_ADMIN_TOKEN"))
	if token == "" {
		return nil, nil, errors.New("set TOLCHAIN_TOKEN to an API token; make one under Account in the browser")
	} else if r.project == "" {
		return nil, nil, errors.New("name the project with --project")
	}
	key := rand.Text()
	for try := 1; ; try++ {
		request, err := http.NewRequestWithContext(ctx, method, r.address()+"/api/v1/projects/"+url.PathEscape(r.project)+"/"+path, bytes.NewReader(body))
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
		problem := &refusal{response.StatusCode, fmt.Sprintf("%s answered %s", request.URL.Host, response.Status)}
		_ = json.Unmarshal(data, problem) // a proxy's answer is no problem document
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
