package server_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tolchain/internal/message"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/language"
	"tolchain/services/internal/server"
)

func configIn(data string) server.Config {
	return server.Config{Data: data, Listen: "127.0.0.1:0", Roles: server.Roles, AdminToken: "secret"}
}

func start(t *testing.T, config server.Config) *server.Server {
	s := brokertest.Must(server.Start(brokertest.Context(t), config))
	t.Cleanup(s.Stop)
	return s
}

// call makes a request on the model of the project p, which must succeed, and returns the answer.
func call(t *testing.T, s *server.Server, method, body string) string {
	t.Helper()
	request := brokertest.Must(http.NewRequestWithContext(brokertest.Context(t), method, s.URL+"/api/v1/projects/p/model", strings.NewReader(body)))
	request.Header.Set("Authorization", "Bearer secret")
	response, err := (&http.Client{Transport: &http.Transport{DisableKeepAlives: true}}).Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	answer := string(brokertest.Must(io.ReadAll(response.Body)))
	if response.StatusCode != http.StatusOK {
		t.Fatalf("%s: got %d %s", method, response.StatusCode, answer)
	}
	return answer
}

func wantCode(t *testing.T, err error, code string) {
	t.Helper()
	if err == nil || message.Of(err).Code != code {
		t.Errorf("got %v, want %s", err, code)
	}
}

func TestABadConfigIsRefusedByName(t *testing.T) {
	t.Parallel()
	for code, spoil := range map[string]func(*server.Config){
		"server.roles_need_nats": func(c *server.Config) { c.Roles = []string{"gateway"} },
		"server.tls_pair":        func(c *server.Config) { c.Key = "key" },
		"server.bad_certificate": func(c *server.Config) {
			c.Certificate, c.Key = filepath.Join(c.Data, "none"), filepath.Join(c.Data, "none")
		},
		"server.cannot_listen": func(c *server.Config) { c.Listen = "127.0.0.1:99999" },
		"server.no_address":    func(c *server.Config) { c.Listen = "" },
	} {
		t.Run(code, func(t *testing.T) {
			config := configIn(t.TempDir())
			spoil(&config)
			_, err := server.Start(brokertest.Context(t), config)
			wantCode(t, err, code)
		})
	}
}

func TestTheWelcomeGivesTheAddressAndTheOwnersLink(t *testing.T) {
	t.Parallel()
	for spoken, want := range map[language.Language]string{
		"":   `^tolchain is at https://plant.example\nThe manual is at https://plant.example/manual/\n\nOpen this link to make the owner's account. It works once:\n  https://plant.example/signin/\w+\n\n$`,
		"ru": `^tolchain доступен по адресу https://plant.example\nРуководство.* https://plant.example/manual/\n\nОткройте .*\n  https://plant.example/signin/\w+\n\n$`,
	} {
		var said bytes.Buffer
		config := configIn(t.TempDir())
		config.URL, config.Out, config.Language = "https://plant.example/", &said, spoken
		start(t, config).Stop()
		if !regexp.MustCompile(want).MatchString(said.String()) {
			t.Errorf("in %q it said %q", spoken, &said)
		}
	}
}

// A stopper ends a context as soon as something is written to it.
type stopper context.CancelFunc

func (stop stopper) Write(text []byte) (int, error) {
	stop()
	return len(text), nil
}

func TestRunEndsWithItsContextAndFreesTheFolder(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(brokertest.Context(t))
	defer cancel()
	config := configIn(t.TempDir())
	config.Out = stopper(cancel)
	if err := server.Run(ctx, config); err != nil {
		t.Fatal(err)
	}
	if _, err := server.Verify(brokertest.Context(t), config); err != nil {
		t.Errorf("the folder cannot be used: %v", err)
	}
}

func TestAStoppedServerIsBackedUpVerifiedAndRestored(t *testing.T) {
	t.Parallel()
	ctx, from, to := brokertest.Context(t), configIn(t.TempDir()), configIn(t.TempDir())
	s := start(t, from)
	call(t, s, http.MethodPut, "tolchain: 1\ndimensions: {a: 15 H7}")
	s.Stop()

	reports := brokertest.Must(server.Verify(ctx, from))
	if len(reports) != 3 || reports[2].Changes != 1 || len(reports[0].Faults)+len(reports[1].Faults)+len(reports[2].Faults) > 0 {
		t.Errorf("the reports are %+v", reports)
	}
	var file bytes.Buffer
	brokertest.Must(server.Backup(ctx, from, &file))
	_, err := server.Restore(ctx, from, bytes.NewReader(file.Bytes()))
	wantCode(t, err, "server.folder_not_empty")
	brokertest.Must(server.Restore(ctx, to, bytes.NewReader(file.Bytes())))
	if got := call(t, start(t, to), http.MethodGet, ""); !strings.Contains(got, "15 H7") {
		t.Errorf("the restored model is %s", got)
	}

	_, _, err = server.Recover(ctx, from, "")
	wantCode(t, err, "server.no_owner")
	_, _, err = server.Recover(ctx, from, "nobody")
	wantCode(t, err, "server.no_account")
}

func TestMaintenanceMakesNoDataFolder(t *testing.T) {
	t.Parallel()
	config := configIn(filepath.Join(t.TempDir(), "mistyped"))
	_, err := server.Backup(brokertest.Context(t), config, io.Discard)
	wantCode(t, err, "server.not_a_data_folder")
	if _, err := os.Stat(config.Data); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the folder was made: %v", err)
	}
}
