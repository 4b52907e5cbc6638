package projections

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"go.etcd.io/bbolt"

	"tolchain/events"
	"tolchain/internal/boltsum"
)

func TestALargeFirstChangeIsStoredOnceAndCompressed(t *testing.T) {
	added := events.Event{Type: "dimension.added", Path: "dimensions/a", New: fmt.Appendf(nil, `{"size":"1","note":"%s"}`, strings.Repeat("long ", leastCredit))}
	change := &events.Change{Format: 1, Revision: 1, Events: []events.Event{added}}
	data, _ := json.Marshal(change)
	s, err := Open(t.TempDir(), "build")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	if _, err := s.Apply([]events.Record{{Project: "p", Head: events.Head{Revision: 1, Sequence: 1}, Change: change, JSON: data}}); err != nil {
		t.Fatal(err)
	}
	readBack := func(form string) {
		changes, _ := s.Changes("p", 1, 1, 1)
		found, _ := s.Search("p", 1, []byte(`"dimensions/a"`))
		folded, err := s.fold("p", 1, window{})
		if err != nil || !bytes.Equal(changes[0], data) || !bytes.Equal(found, data) || !folded.at(1).Has("dimensions/a") {
			t.Errorf("a change that is stored %s is not read back: %v", form, err)
		}
	}
	readBack("compressed")
	err = s.update(func(tx *bbolt.Tx) error {
		changes := bucketOf(tx, "p").Bucket(changesBucket)
		checkpoint, _ := bucketOf(tx, "p").Bucket(checkpointsBucket).Cursor().First()
		if stored := len(changes.Get(revisionKey(1))); stored > len(data)/10 || checkpoint != nil {
			t.Errorf("%d bytes are stored as %d, and the checkpoint is %v", len(data), stored, checkpoint)
		}
		return boltsum.Put(changes, revisionKey(1), data)
	})
	if err != nil {
		t.Fatal(err)
	}
	readBack("plain, as an earlier release left it,")
}
