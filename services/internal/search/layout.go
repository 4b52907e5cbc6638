package search

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"iter"

	"go.etcd.io/bbolt"

	"tolchain/internal/boltsum"
)

// fileName holds the version of the layout and of the rules for words. A change of either takes a new name.
const fileName = "search-1.db"

// Each project has a bucket of its own, so that a query never reads what its caller may not see. The first byte of a key there
// says what it holds.
const (
	progressKey    = "c" // the progress
	documentPrefix = "d" // and a number: a document
	labelPrefix    = "l" // and a label: the number of its document
	mentionPrefix  = "m" // and the id of a part: how many documents name it
	stemPrefix     = "s" // and a stem: the postings of the words that differ from it
	formPrefix     = "w" // and a form: its postings
)

// A progress says how far a project has been indexed.
type progress struct {
	Revision int
	Hash     string // of that change, since a restored log may have another at the same revision
	Numbered uint32 // the last number that a document was given
	Reasons  int    // how many are indexed
}

// A posting says that a term is in a document.
type posting struct {
	number byte // the last byte of the document's
	kind   byte // its place in Kinds
	weight byte
	place  byte // of the word in the document, modulo 256
}

const (
	postingBytes   = 4
	blockDocuments = 256
)

// postingsKey returns the key of the postings of a term in one block of documents. An edit thus rewrites a kilobyte at most
// for each word, however common that is.
func postingsKey(term string, number uint32) string {
	return term + "\x00" + numberBytes(number)[:3]
}

// blockOf returns the number of the block in a key of postings.
func blockOf(key []byte) uint32 {
	high := key[len(key)-3:]
	return uint32(high[0])<<16 | uint32(high[1])<<8 | uint32(high[2])
}

func postingAt(data []byte) posting { return posting{data[0], data[1], data[2], data[3]} }

func numberBytes(number uint32) string { return string(binary.BigEndian.AppendUint32(nil, number)) }

// valueOf returns nil if there is no such key.
func valueOf(bucket *bbolt.Bucket, key string) []byte {
	if stored := bucket.Get([]byte(key)); stored != nil {
		return boltsum.Checked([]byte(key), stored)
	}
	return nil
}

// decode panics if a value is missing, since that is damage.
func decode[T any](data []byte) *T {
	value := new(T)
	if err := json.Unmarshal(data, value); err != nil {
		panic(err)
	}
	return value
}

// withPrefix yields the keys that begin with a prefix, in order and with their values.
func withPrefix(cursor *bbolt.Cursor, prefix []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(key, value []byte) bool) {
		key, stored := cursor.Seek(prefix)
		for bytes.HasPrefix(key, prefix) && yield(key, boltsum.Checked(key, stored)) {
			key, stored = cursor.Next()
		}
	}
}
