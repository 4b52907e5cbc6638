package live

import (
	"bufio"
	"bytes"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"
)

const maxBatch = 32 << 10

// A batcher joins the messages that wait for one socket into one write. With many viewers the system calls are most
// of an edit's cost, so a server that falls behind gets cheaper and catches up.
type batcher struct {
	net.Conn
	holding atomic.Bool // more is coming; what is held goes out with the first write after this is false

	mu   sync.Mutex
	held *bytes.Buffer // or nil

	deadline atomic.Pointer[time.Time] // of writes
}

// buffers holds the buffers of the batchers, which need one only for a moment.
var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// SetWriteDeadline spares the timer a change to what it already is. The library sets it again for each message.
func (b *batcher) SetWriteDeadline(deadline time.Time) error {
	if last := b.deadline.Load(); last != nil && last.Equal(deadline) {
		return nil
	}
	b.deadline.Store(new(deadline))
	return b.Conn.SetWriteDeadline(deadline)
}

func (b *batcher) Write(data []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	holding := b.holding.Load()
	if b.held == nil && !holding {
		return b.Conn.Write(data)
	}
	if b.held == nil {
		b.held = buffers.Get().(*bytes.Buffer)
	}
	if holding && b.held.Len()+len(data) <= maxBatch {
		return b.held.Write(data)
	}
	all := net.Buffers{b.held.Bytes(), data}
	_, err := all.WriteTo(b.Conn)
	b.held.Reset()
	buffers.Put(b.held)
	b.held = nil
	if err != nil {
		return 0, err
	}
	return len(data), nil
}

// batching is a response whose connection, once hijacked, is a batcher.
type batching struct {
	http.ResponseWriter
	batch *batcher
}

func (b batching) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	conn, buffered, err := http.NewResponseController(b.ResponseWriter).Hijack()
	b.batch.Conn = conn
	return b.batch, buffered, err
}
