package projections

import (
	"encoding/json"

	"go.etcd.io/bbolt"

	"tolchain/internal/boltsum"
	"tolchain/internal/message"
)

// checkedAtStart is the size up to which all of a file is checked when it is opened. A larger one is checked as it is read.
const checkedAtStart = 64 << 20

func put(bucket *bbolt.Bucket, key []byte, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return boltsum.Put(bucket, key, data)
}

func get(bucket *bbolt.Bucket, key []byte, value any) error {
	return json.Unmarshal(boltsum.Checked(key, bucket.Get(key)), value)
}

// catchDamage turns the panic that damage causes into an error, and remembers it.
func (s *Store) catchDamage(task func() error) error {
	damage, err := boltsum.Catch(task)
	if damage != nil {
		s.damaged.Store(true)
		return message.Errorf("projections.damaged", "the projections are damaged: %v", damage)
	}
	return err
}

func (s *Store) view(read func(*bbolt.Tx) error) error {
	return s.catchDamage(func() error { return s.db.View(read) })
}

func (s *Store) update(write func(*bbolt.Tx) error) error {
	return s.catchDamage(func() error { return s.db.Update(write) })
}

// Damaged reports whether a read or a write has met damage in the file. The store must then be closed and set aside.
func (s *Store) Damaged() bool { return s.damaged.Load() }
