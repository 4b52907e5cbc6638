package events_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"tolchain/events"
	"tolchain/model"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T) (*events.Log, jetstream.JetStream) {
	s := must(server.NewServer(&server.Options{DontListen: true, NoSigs: true, JetStream: true, StoreDir: t.TempDir()}))
	s.Start()
	t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
	if !s.ReadyForConnections(time.Minute) {
		t.Fatal("the broker did not start")
	}
	conn := must(nats.Connect("", nats.InProcessServer(s)))
	t.Cleanup(conn.Close)
	js := must(jetstream.New(conn))
	log := must(events.Open(t.Context(), js, 1))
	t.Cleanup(log.Close)
	return log, js
}

func hashOf(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

// first is a change as format 1 stores it. Every later release must read it.
const first = `{"format":1,"id":"a","revision":1,"previous":"","author":"designer","time":"2026-01-02T03:04:05Z","reason":"","events":[` +
	`{"type":"project.created","area":"team","path":"project"},` +
	`{"type":"dimension.added","area":"design","path":"dimensions/a","new":{"size":"15 ±0.1"}},` +
	`{"type":"dimension.changed","area":"design","path":"dimensions/a","field":"size","old":"15 ±0.1","new":"15 H7"},` +
	`{"type":"dimension.renamed","area":"design","path":"dimensions/a","old":"a","new":"b"},` +
	`{"type":"measurement.recorded","area":"quality","path":"measurements/m","new":{"of":"b","values":[15.01]}}]}`

func TestReadingStopsAtDamageAndNamesIt(t *testing.T) {
	log, js := open(t)
	second := func(format, revision int, previous string) string {
		return fmt.Sprintf(`{"format":%d,"revision":%d,"previous":%q,"events":[]}`, format, revision, previous)
	}
	for project, c := range map[string]struct{ body, hashed, want string }{
		"whole":   {second(1, 2, hashOf(first)), "", ""},
		"gap":     {second(1, 3, hashOf(first)), "", "revision 1 is followed by revision 3"},
		"foreign": {second(1, 2, hashOf("")), "", "does not carry the hash of revision 1"},
		"altered": {second(1, 2, hashOf(first)), "something else", "does not match its hash"},
		"newer":   {second(2, 2, hashOf(first)), "", "is in format 2"},
	} {
		for i, body := range []string{first, c.body} {
			header := nats.Header{"Tolchain-Hash": {hashOf(body + strings.Repeat(c.hashed, i))}, "Tolchain-Revision": {fmt.Sprint(i + 1)}}
			must(js.PublishMsg(t.Context(), &nats.Msg{Subject: "tolchain.log." + project, Header: header, Data: []byte(body)}))
		}
		m := &model.Model{}
		err := log.Read(t.Context(), project, events.Head{}, func(r events.Record) (err error) {
			m, err = r.Change.Fold(m)
			return err
		})
		if errors.Is(err, events.ErrDamaged) != (c.want != "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %v, want %q", project, err, c.want)
		}
		if got := string(must(m.MarshalJSON())); got != `{"tolchain":1,"dimensions":{"b":{"size":"15 H7"}},"measurements":{"m":{"of":"b","values":[15.01]}}}` {
			t.Errorf("%s: the first change gives %s", project, got)
		}
	}
}

func TestAnAppendAfterAnOldHeadIsRefused(t *testing.T) {
	log, _ := open(t)
	head := must(log.Append(t.Context(), "p", events.Head{}, events.Change{}))
	must(log.Append(t.Context(), "other", events.Head{}, events.Change{}))
	must(log.Append(t.Context(), "p", head, events.Change{}))
	for _, old := range []events.Head{{}, head} {
		if _, err := log.Append(t.Context(), "p", old, events.Change{}); !errors.Is(err, events.ErrStale) {
			t.Errorf("after revision %d: got %v", old.Revision, err)
		}
	}
}
