package services_test

import (
	"bytes"
	"io"
	"net"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nats-io/nats.go"

	"tolchain/services/internal/server"
)

// relay passes connections on to a broker, with all that a client sends put through change.
func relay(t *testing.T, url string, change func([]byte) []byte) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	same(t, nil, err)
	t.Cleanup(func() { _ = listener.Close() })
	pass := func(client net.Conn) {
		defer func() { _ = client.Close() }()
		broker, err := net.Dial("tcp", strings.TrimPrefix(url, "nats://"))
		if err != nil {
			return
		}
		defer func() { _ = broker.Close() }()
		go func() { _, _ = io.Copy(client, broker) }()
		buffer := make([]byte, 1<<16)
		for n, err := client.Read(buffer); err == nil; n, err = client.Read(buffer) {
			_, _ = broker.Write(change(buffer[:n]))
		}
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go pass(client)
		}
	}()
	return "nats://" + listener.Addr().String()
}

// The streams open, and then the first reads of the log get the answer of a cluster that is choosing a leader.
func TestAGatewayThatStartsDuringAnElectionWaits(t *testing.T) {
	t.Parallel()
	b, url := outsideBroker(t)
	var refused atomic.Int32
	_, err := b.Conn.Subscribe("$NO.>", func(msg *nats.Msg) {
		refused.Add(1)
		_ = msg.Respond([]byte(`{"error": {"code": 503, "err_code": 10008, "description": "JetStream system temporarily unavailable"}}`))
	})
	same(t, []any{nil, nil}, []any{err, b.Conn.Flush()})
	url = relay(t, url, func(sent []byte) []byte {
		if refused.Load() >= 2 {
			return sent
		}
		return bytes.ReplaceAll(sent, []byte("$JS.API.STREAM.MSG.GET.TOLCHAIN_LOG"), []byte("$NO.API.STREAM.MSG.GET.TOLCHAIN_LOG"))
	})
	address := freeAddress(t)
	p := &process{t: t, args: []string{"tolchain", "serve", "--listen", address, "--nats", url}, env: []string{"TOLCHAIN_ADMIN_TOKEN=" + token, "TOLCHAIN_DATA=" + t.TempDir()}}
	p.launch()
	p.ready()
	c := &client{t: t, url: "http://" + address}
	same(t, []any{int32(2), 1}, []any{refused.Load(), c.do("PUT p/model", plates).revision()})
}

// A cluster may put a consumer on a node that has just died. Asking again for one of that name never succeeds.
func TestAGatewayGivesUpAConsumerThatCannotBeMade(t *testing.T) {
	t.Parallel()
	b, url := outsideBroker(t)
	second := regexp.MustCompile(`\$JS(\.API\.CONSUMER\.CREATE\.\w+\.\w+_2\b)`) // the library numbers its replacements
	c := start(t, server.Config{NATS: relay(t, url, func(sent []byte) []byte { return second.ReplaceAll(sent, []byte("$$NO$1")) })})
	c.do("PUT p/model", plates)
	c.do("GET p/results", "")
	for _, name := range []string{"TOLCHAIN_LOG", "TOLCHAIN_RESULTS"} {
		stream, err := b.JS.Stream(t.Context(), name)
		same(t, nil, err)
		same(t, nil, stream.DeleteConsumer(t.Context(), <-stream.ConsumerNames(t.Context()).Name()))
	}
	until(t, "a write is taken", func() bool {
		answer, _ := c.try("PATCH p/model", resize("a", 50))
		return answer.status == 200
	})
	same(t, 2, c.awaitStatus(200, "GET p/results?revision=2").revision())
}

// After a gap in the reports only the whole results will do, and the edits never pause for them.
func TestResultsCatchUpWhileEditsGoOn(t *testing.T) {
	t.Parallel()
	b, url := outsideBroker(t)
	crowd := gather(t, 4, start(t, server.Config{NATS: url}))
	crowd.progress(10)
	crowd.served()
	stream, err := b.JS.Stream(t.Context(), "TOLCHAIN_RESULTS")
	same(t, nil, err)
	same(t, nil, stream.DeleteConsumer(t.Context(), <-stream.ConsumerNames(t.Context()).Name()))
	same(t, nil, stream.Purge(t.Context()))
	crowd.progress(10)
	crowd.served()
	crowd.check()
}
