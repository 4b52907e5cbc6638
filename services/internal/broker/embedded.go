package broker

import (
	"errors"
	"fmt"
	"log/slog"
	"math"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// startEmbedded runs a NATS server inside the process, with no open port.
func startEmbedded(dir string, bulk bool) (*server.Server, error) {
	s, err := server.NewServer(&server.Options{
		ServerName: "tolchain", DontListen: true, NoSigs: true,
		JetStream: true, StoreDir: dir, JetStreamMaxStore: math.MaxInt64 / 2, JetStreamMaxMemory: 1 << 30,
		SyncAlways: !bulk, // or it acknowledges up to two minutes before it syncs
	})
	if err != nil {
		return nil, err
	}
	log := &serverLog{}
	s.SetLogger(log, false, false)
	s.Start()
	if log.fatal != nil || !s.ReadyForConnections(time.Minute) {
		s.Shutdown()
		return nil, errors.Join(errors.New("the embedded broker did not start"), log.fatal)
	}
	return s, nil
}

// serverLog passes on what the embedded server says of trouble.
type serverLog struct{ fatal error }

func (*serverLog) Noticef(string, ...any) {}
func (*serverLog) Debugf(string, ...any)  {}
func (*serverLog) Tracef(string, ...any)  {}

func (*serverLog) Warnf(format string, args ...any) {
	// After a kill, the server always builds the index of each stream again. That is no trouble.
	if text := fmt.Sprintf(format, args...); !strings.Contains(text, "has additional entries") && !strings.HasSuffix(text, "prior state file") {
		slog.Warn("broker: " + text)
	}
}

func (*serverLog) Errorf(format string, args ...any) {
	slog.Error("broker: " + fmt.Sprintf(format, args...))
}

func (l *serverLog) Fatalf(format string, args ...any) { l.fatal = fmt.Errorf(format, args...) }
