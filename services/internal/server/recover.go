package server

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/broker"
)

// Offline gives a task the broker of a server, and runs no role. The embedded one opens only while its server is stopped.
func Offline(ctx context.Context, config Config, task func(*broker.Broker) error) (err error) {
	s := &Server{config: config}
	defer s.Stop()
	dir := filepath.Join(config.Data, "nats")
	if config.NATS == "" {
		if _, err := os.Stat(dir); err != nil {
			return fmt.Errorf("%s is not a data folder; name one with --data, or a broker with --nats", config.Data)
		}
		if err := s.lockFolder(); err != nil {
			return err
		}
	}
	b, err := broker.Open(ctx, broker.Options{URL: config.NATS, Dir: dir, Replicas: config.Replicas})
	if err != nil {
		return err
	}
	defer b.Close()
	return task(b)
}

// Recover returns the path of a link that sets a new password for an account, which is the owner's if name is "".
func Recover(ctx context.Context, config Config, name string) (path, of string, err error) {
	err = Offline(ctx, config, func(b *broker.Broker) (err error) {
		path, of, err = accounts.New(b, "", false).ResetLink(ctx, name)
		return err
	})
	switch {
	case errors.Is(err, accounts.ErrMissing) && name == "":
		err = errors.New("there is no owner yet; the server prints a link that makes one")
	case errors.Is(err, accounts.ErrMissing):
		err = fmt.Errorf("there is no account %q", name)
	}
	return "/signin/" + path, of, err
}
