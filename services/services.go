// Package services is what runs: the command line, and the server with its roles.
package services

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"tolchain/services/internal/cli"
)

// Main runs the command line, and returns its exit code. SIGINT and SIGTERM stop it cleanly, and a second one at once.
func Main(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	return cli.Run(ctx, args, os.Stdout, os.Stderr)
}
