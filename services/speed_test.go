package services_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"go.etcd.io/bbolt"

	"tolchain/events"
	"tolchain/examples"
	"tolchain/model"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/server"
)

// generated returns a project with a requirement for each five dimensions. They are coupled in tens by a shared
// dimension. One in ten is nonlinear, and one in ten has a uniform size.
func generated(dimensions int) string {
	var text strings.Builder
	text.WriteString("tolchain: 1\ndimensions:\n")
	for i := range dimensions {
		distribution := ""
		if i%50 == 17 {
			distribution = ", distribution: uniform"
		}
		fmt.Fprintf(&text, "  d%d: {size: 15 ±0.1%s}\n", i, distribution)
	}
	text.WriteString("requirements:\n")
	for r := range dimensions / 5 {
		i, form := 5*r, "d%d + d%d - 15"
		if r%10 == 7 {
			form = "d%d * d%d / 15"
		}
		fmt.Fprintf(&text, "  r%d: {formula: "+form+" + d%d - d%d + d%d + d%d, limits: 45 ±0.4, method: statistical}\n", r, i, i+1, i+2, i+3, i+4, i/50*50)
	}
	return text.String()
}

func percentile(times []time.Duration, share float64) float64 {
	slices.Sort(times)
	return times[int(share*float64(len(times)-1))].Seconds() * 1000
}

// floor returns the least that an edit must do: one synced publish, one bbolt commit, and one hop over a socket.
func floor(b *testing.B) func() {
	log, err := broker.Open(b.Context(), broker.Options{Dir: b.TempDir()})
	same(b, nil, err)
	db, err := bbolt.Open(filepath.Join(b.TempDir(), "db"), 0o600, nil)
	same(b, nil, err)
	accepted := make(chan *websocket.Conn)
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		conn, _ := new(websocket.Upgrader).Upgrade(w, r, nil)
		accepted <- conn
	}))
	reader, writer := (&client{t: b, url: web.URL}).watch(""), <-accepted
	b.Cleanup(func() { log.Close(); _ = db.Close(); web.Close() })
	data := make([]byte, 300)
	return func() {
		_, err := log.JS.Publish(b.Context(), "tolchain.log.floor", data)
		_ = db.Update(func(tx *bbolt.Tx) error {
			bucket, _ := tx.CreateBucketIfNotExists(data[:1])
			return bucket.Put(data[:1], data)
		})
		_ = writer.WriteMessage(websocket.BinaryMessage, data)
		if _, failure := reader.read(); err != nil || failure != nil {
			b.Fatal(err, failure)
		}
	}
}

// resultsAt returns the revision of a results message, without reading it all.
func resultsAt(message []byte) (revision int) {
	if at := bytes.LastIndex(message, []byte(`"revision":`)); at >= 0 && bytes.Contains(message[at:], []byte(`"type":"results"`)) {
		digits, _, _ := bytes.Cut(message[at+len(`"revision":`):], []byte(","))
		revision, _ = strconv.Atoi(string(digits))
	}
	return revision
}

func BenchmarkEditToResults(b *testing.B) {
	random, steps := rand.New(rand.NewPCG(1, 1)), []func(){floor(b)}
	c := start(b, server.Config{})
	sizes, names := []int{100, 10_000, 100_000}, []string{"floor"}
	for _, dimensions := range sizes { // This comes first, since a socket that is not read for long is closed.
		c.do(fmt.Sprint("PUT p", dimensions, "/model"), generated(dimensions))
		results := fmt.Sprint("GET p", dimensions, "/results")
		for range 10 { // The largest takes longer to settle than one request waits.
			if answer, _ := c.try(results, ""); answer.status == http.StatusOK {
				break
			}
		}
		c.do(results, "")
	}
	answered := make(chan error, 1)
	for _, dimensions := range sizes {
		p, revision := fmt.Sprint("p", dimensions), 1
		names = append(names, fmt.Sprint(dimensions))
		live := c.watch(p + "/live")
		live.next("ready", 0)
		_ = live.conn.SetReadDeadline(time.Now().Add(10 * time.Minute))
		steps = append(steps, func() {
			revision++
			go func(patch string) {
				_, err := c.try("PATCH "+p+"/model", patch)
				answered <- err
			}(fresh(random.IntN(dimensions), revision))
			for seen := 0; seen < revision; {
				_, message, err := live.conn.ReadMessage()
				if err != nil {
					b.Fatal(err)
				}
				seen = resultsAt(message)
			}
		})
	}
	times := make([][]time.Duration, len(steps))
	b.ReportAllocs()
	for b.Loop() {
		for i, step := range steps {
			began := time.Now()
			step()
			times[i] = append(times[i], time.Since(began))
			if i > 0 { // The writes of an edit must not slow the floor that follows it.
				same(b, nil, <-answered)
			}
		}
	}
	for i, name := range names {
		b.ReportMetric(percentile(times[i], 0.5), "ms/"+name)
	}
}

// fresh returns a patch that gives a dimension a size that none has had.
func fresh(dimension, n int) string {
	return fmt.Sprintf(`{"dimensions": {"d%d": "15 ±0.1%07d"}}`, dimension, n)
}

// BenchmarkLoad has 20 editors make 100 edits a second before 200 viewers, while jobs sample and allocate. The time is from
// when an edit is due to when a viewer has its results.
func BenchmarkLoad(b *testing.B) {
	const editors, viewers, edits = 20, 200, 2000
	c, _ := spawn(b, b.TempDir())
	c.do("PUT p/model", generated(10_000))
	c.do("PUT busy/model", string(examples.File("six-plates")))
	c.do("GET p/results", "")
	arrivals, due := make([][edits + 2]time.Time, viewers), make([]time.Time, edits+2)
	var watching, editing sync.WaitGroup
	for v := range viewers {
		live := c.watch("p/live?since=1")
		live.next("ready", 0)
		_ = live.conn.SetReadDeadline(time.Now().Add(2 * time.Minute))
		watching.Go(func() {
			var message bytes.Buffer // used again, since the viewers share the server's cores
			for seen := 1; seen <= edits; message.Reset() {
				_, reader, err := live.conn.NextReader()
				if err == nil {
					_, err = message.ReadFrom(reader)
				}
				if err != nil {
					b.Error(err)
					return
				}
				for revision, now := resultsAt(message.Bytes()), time.Now(); seen < revision; seen++ {
					arrivals[v][seen+1] = now
				}
			}
		})
	}
	ctx, stop := context.WithCancel(b.Context())
	var jobs sync.WaitGroup
	for _, job := range []func(){
		func() { _, _ = c.try("GET busy/samples/parallel?samples=20000000", "") },
		func() {
			c.ended(fmt.Sprint("busy/allocations/", c.do("POST busy/allocations", `{"vary": ["zones", "dimensions"]}`).at("id")))
		},
	} {
		jobs.Go(func() {
			for ctx.Err() == nil {
				job()
			}
		})
	}
	began := time.Now()
	for e := range editors {
		editing.Go(func() {
			for i := e; i < edits; i += editors {
				at := began.Add(time.Duration(i) * 10 * time.Millisecond)
				<-time.After(time.Until(at))
				due[c.do("PATCH p/model", fresh(i*7919%10_000, i+1)).revision()] = at
			}
		})
	}
	editing.Wait()
	watching.Wait()
	stop()
	jobs.Wait()
	var times []time.Duration
	for v := range arrivals {
		for revision := 2; revision < len(due); revision++ {
			times = append(times, arrivals[v][revision].Sub(due[revision]))
		}
	}
	b.ReportMetric(percentile(times, 0.5), "ms/median")
	b.ReportMetric(percentile(times, 0.99), "ms/99%")
}

// longLog fills a data folder with a large project and some changes to it.
func longLog(t testing.TB, data string, dimensions, changes int) {
	b, err := broker.Open(t.Context(), broker.Options{Dir: filepath.Join(data, "nats"), Bulk: true})
	same(t, nil, err)
	defer b.Close()
	m, _ := model.Read([]byte(generated(dimensions)))
	head, sizes := events.Head{}, slices.Repeat([]json.RawMessage{[]byte(`"15 ±0.1"`)}, dimensions)
	edits := model.Diff(&model.Model{}, m)
	for i := range changes {
		head, err = b.Log.Append(t.Context(), "p", head, events.Change{ID: fmt.Sprintf("%032x", i), Author: "designer", Time: time.Now().UTC(), Events: events.Of(edits)})
		if err != nil {
			t.Fatal(err)
		}
		d, size := i*7919%dimensions, fmt.Appendf(nil, `"15 ±0.1%07d"`, i+1)
		edits, sizes[d] = []model.Edit{{Op: model.Changed, Path: fmt.Sprint("dimensions/d", d), Field: "size", Old: sizes[d], New: size}}, size
	}
	same(t, nil, commands.Prepare(t.Context(), b, "p"))
}

func peakMemory(process *os.Process) (megabytes float64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.Pid))
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	_, _ = fmt.Sscan(peak, &megabytes)
	return megabytes / 1000
}

func BenchmarkAMillionChanges(b *testing.B) {
	const changes = 1_000_000
	data := b.TempDir()
	longLog(b, data, 10_000, changes)
	began := time.Now()
	c, process := spawn(b, data)
	c.awaitStatus(200, "GET /readyz")
	b.ReportMetric(changes/time.Since(began).Seconds(), "changes/s")
	c.do("GET p/results", "")
	var times []time.Duration
	for i := range 40 {
		began = time.Now()
		c.do(fmt.Sprint("GET p/model?revision=", 1+i*24_989), "")
		times = append(times, time.Since(began))
	}
	b.ReportMetric(percentile(times, 1), "ms/past")
	b.ReportMetric(peakMemory(process.Process), "MB")
	_ = process.Process.Signal(os.Interrupt)
	_ = process.Wait()
	began = time.Now()
	c, _ = spawn(b, data)
	c.do("GET p/results", "")
	c.do("PATCH p/model", resize("d1", 50))
	b.ReportMetric(time.Since(began).Seconds(), "s/restart")
}

func BenchmarkCheck(b *testing.B) {
	for _, dimensions := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(dimensions), func(b *testing.B) {
			name := filepath.Join(b.TempDir(), "model.yaml")
			same(b, nil, os.WriteFile(name, []byte(generated(dimensions)), 0o600))
			for b.Loop() {
				ctx, cancel := context.WithTimeout(b.Context(), patience)
				cmd, peak := exec.CommandContext(ctx, "tolchain", "check", "--json", name), 0.0
				same(b, nil, cmd.Start())
				done := make(chan error)
				go func() { done <- cmd.Wait() }()
				for running := true; running; {
					select {
					case err := <-done:
						same(b, nil, err)
						running = false
					case <-time.After(20 * time.Millisecond):
						peak = max(peak, peakMemory(cmd.Process))
					}
				}
				cancel()
				b.ReportMetric(peak, "MB")
			}
		})
	}
}

func TestASnapshotStandsForTheLog(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	longLog(t, data, 50, 5100)
	c := start(t, server.Config{Data: data})
	same(t, 5101, c.with("Idempotency-Key", "once").do("PATCH p/model?base=5100", resize("d1", 50)).revision())
	results, again := c.do("GET p/results", ""), start(t, server.Config{})
	again.do("PUT p/model", c.do("GET p/model", "").text)
	same(t, again.do("GET p/results", "").all("requirements", "yield"), results.all("requirements", "yield"))
	c.want(409, "PATCH p/model?base=4000", resize("d2", 50))
}
