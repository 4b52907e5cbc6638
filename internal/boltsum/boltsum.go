// Package boltsum keeps a checksum with each value in a bbolt file. bbolt has none for its data, and a changed digit would be a
// wrong figure. Damage causes a panic, as it does in bbolt itself, which Catch turns into a value.
package boltsum

import (
	"encoding/binary"
	"hash/crc32"
	"runtime/debug"

	"go.etcd.io/bbolt"

	"tolchain/internal/message"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum covers a value and its key.
func checksum(key, value []byte) uint32 {
	return crc32.Update(crc32.Checksum(key, castagnoli), castagnoli, value)
}

// Put stores a value with its checksum.
func Put(bucket *bbolt.Bucket, key, value []byte) error {
	return bucket.Put(key, binary.BigEndian.AppendUint32(append(make([]byte, 0, len(value)+4), value...), checksum(key, value)))
}

// Checked returns a stored value without its checksum. It panics on damage.
func Checked(key, stored []byte) []byte {
	end := len(stored) - 4
	if end < 0 || binary.BigEndian.Uint32(stored[end:]) != checksum(key, stored[:end]) {
		panic(message.New("projections.bad_checksum", "a value does not match its checksum"))
	}
	return stored[:end]
}

// CheckAll checks each value of a bucket, and of the buckets within it. It panics on damage.
func CheckAll(bucket *bbolt.Bucket) {
	_ = bucket.ForEach(func(key, value []byte) error { // It fails only by a panic.
		if value == nil {
			CheckAll(bucket.Bucket(key))
		} else {
			Checked(key, value)
		}
		return nil
	})
}

// Catch runs a task that reads a file. It returns the cause of a panic or of a memory fault in it, or else the task's error.
func Catch(task func() error) (damage any, err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { damage = recover() }()
	return nil, task()
}
