package services_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"syscall"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"

	"tolchain/services/internal/server"
)

// A ledger holds the reason of each answered write, by its revision.
type ledger struct {
	sync.Mutex
	answered map[int]string
}

// write makes a change that no other makes, and reports whether it was answered.
func (l *ledger) write(c *client, writer, number int) bool {
	reason := fmt.Sprint(writer, "-", number)
	answer, err := c.with("Idempotency-Key", reason).try("PATCH p/model?reason="+reason, resize(fmt.Sprint("d", writer), 101+number))
	if err != nil {
		return false
	}
	l.Lock()
	defer l.Unlock()
	if _, twice := l.answered[answer.revision()]; twice || answer.status != 200 {
		c.t.Errorf("write %s got %s", reason, answer.text)
	}
	l.answered[answer.revision()] = reason
	return true
}

func (l *ledger) check(c *client) {
	c.t.Helper()
	stored := map[int]string{}
	for i, change := range c.history()[1:] {
		stored[i+2] = change.Reason
	}
	same(c.t, l.answered, stored)
}

func writeAtOnce(t *testing.T, clients ...*client) {
	t.Helper()
	clients[0].do("PUT p/model", large(20, 4))
	l := &ledger{answered: map[int]string{}}
	var writers sync.WaitGroup
	for writer := range 16 {
		writers.Go(func() {
			for number := range 20 {
				l.write(clients[writer%len(clients)], writer, number)
			}
		})
	}
	writers.Wait()
	same(t, 16*20, len(l.answered))
	for _, c := range clients {
		same(t, 75.6, c.do("GET p/results?revision=321", "").at("requirements/r0/worst_case/max"))
		l.check(c)
	}
}

func TestSixteenWritersLoseNoAnsweredWrite(t *testing.T) {
	t.Parallel()
	writeAtOnce(t, start(t, server.Config{}))
}

func TestRolesInSeveralServersOnAnOutsideBroker(t *testing.T) {
	t.Parallel()
	outside, err := natsserver.NewServer(&natsserver.Options{Host: "127.0.0.1", Port: -1, JetStream: true, StoreDir: t.TempDir(), NoSigs: true})
	if err != nil {
		t.Fatal(err)
	}
	outside.Start()
	t.Cleanup(func() { outside.Shutdown(); outside.WaitForShutdown() })
	same(t, true, outside.ReadyForConnections(time.Minute))
	with := func(roles ...string) *client { return start(t, server.Config{NATS: outside.ClientURL(), Roles: roles}) }
	solver, one, other := with("solver"), with("commands", "gateway"), with("commands", "gateway")
	writeAtOnce(t, one, other)

	solver.stop()
	revision := one.do("PATCH p/model", resize("d0", 20)).revision()
	with("solver")
	path := fmt.Sprint("GET p/results?revision=", revision)
	same(t, 75.5, other.do(path, "").at("requirements/r0/worst_case/max"))
	same(t, one.do(path, "").text, with("gateway").do(path, "").text)
}

func TestEveryAnsweredChangeSurvivesSIGKILLOnce(t *testing.T) {
	t.Parallel()
	data, random := t.TempDir(), rand.New(rand.NewPCG(1, 2))
	c, process := spawn(t, data)
	c.do("PUT p/model", large(20, 4))
	l, next := &ledger{answered: map[int]string{}}, make([]int, 8)
	for range 4 {
		live := c.watch("p/live")
		target := live.next("snapshot", 0).revision() + 10 + random.IntN(60)
		var writers sync.WaitGroup
		for writer := range next {
			writers.Go(func() {
				for l.write(c, writer, next[writer]) { // the one that fails is sent again after the restart
					next[writer]++
				}
			})
		}
		live.next("change", target)
		_ = process.Process.Kill()
		writers.Wait()
		c, process = spawn(t, data)
	}
	for writer, number := range next {
		same(t, true, l.write(c, writer, number))
	}
	l.check(c)
	same(t, len(l.answered)+1, c.do("GET p/results", "").revision())

	c.watch("p/live").next("ready", 0)
	_ = process.Process.Signal(syscall.SIGTERM)
	same(t, nil, process.Wait())
}

func TestRebuiltProjectionsEqualTheLiveOnes(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	c := start(t, server.Config{Data: data})
	c.do("PUT p/model", plates)
	c.do("POST p/rename", `{"from": "requirements/alone", "to": "single"}`)
	for i := range 90 { // enough for checkpoints
		c.do("PATCH p/model", fmt.Sprintf(`{"dimensions": {"b": {"size": "15 ±0.%d", "note": "%04000d"}}}`, 100+i, i))
	}
	c.do("PATCH p/model", `{"requirements": {"single": null}}`)
	views := func() (texts []string) {
		for _, path := range []string{"p/results", "p/model", "p/model?revision=1", "p/model?revision=70", "p/history", "/api/v1/projects"} {
			texts = append(texts, c.do("GET "+path, "").text)
		}
		return texts
	}
	live := views()
	contains(t, live[3], "15 ±0.167")
	folder := filepath.Join(data, "projections")
	for _, harm := range []func() error{
		func() error { return nil },
		func() error { return os.RemoveAll(folder) },
		func() error {
			return os.WriteFile(filepath.Join(folder, "projections-1.db"), bytes.Repeat([]byte("x"), 1<<16), 0o600)
		},
	} {
		c.stop()
		same(t, nil, harm())
		c = start(t, server.Config{Data: data})
		same(t, live, views())
	}
}

func TestALogThatLostItsTailIsNotWrittenOver(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	c := start(t, server.Config{Data: data})
	c.do("PUT p/model", plates)
	c.do("PATCH p/model", resize("a", 200))
	c.stop()
	blocks, _ := filepath.Glob(filepath.Join(data, "nats/jetstream/*/streams/TOLCHAIN_LOG/msgs/1.blk"))
	block, err := os.ReadFile(blocks[0])
	same(t, nil, err)
	same(t, nil, os.WriteFile(blocks[0], block[:len(block)-20], 0o600))
	_ = os.Remove(filepath.Join(filepath.Dir(blocks[0]), "index.db"))

	c = start(t, server.Config{Data: data})
	contains(t, c.want(500, "PATCH p/model", resize("a", 300)).text, "once reached revision 2")
	contains(t, c.watch("p/live").next("ready", 0).text, "once reached revision 2")
	c.do("PUT other/model", plates)
	kept, _ := filepath.Glob(filepath.Join(data, "projections", "*.old"))
	same(t, 1, len(kept))
}

func TestASecondServerOnTheSameFolderIsRefused(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	start(t, server.Config{Data: data})
	_, err := server.Start(t.Context(), server.Config{Data: data, Listen: "127.0.0.1:0", Roles: server.Roles})
	contains(t, fmt.Sprint(err), "another server is using")
}
