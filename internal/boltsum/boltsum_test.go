package boltsum_test

import (
	"bytes"
	"path/filepath"
	"testing"

	"go.etcd.io/bbolt"

	"tolchain/internal/boltsum"
)

func TestAValueUnderAnotherKeyIsDamage(t *testing.T) {
	db, err := bbolt.Open(filepath.Join(t.TempDir(), "file"), 0o600, &bbolt.Options{NoSync: true})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = db.Close() }()
	damage, err := boltsum.Catch(func() error {
		return db.Update(func(tx *bbolt.Tx) error {
			bucket, _ := tx.CreateBucket([]byte("sizes"))
			_ = boltsum.Put(bucket, []byte("bore"), []byte("80"))
			stored := bytes.Clone(bucket.Get([]byte("bore")))
			if got := string(boltsum.Checked([]byte("bore"), stored)); got != "80" {
				t.Errorf("the value is %q, want 80", got)
			}
			_ = bucket.Put([]byte("pin"), stored)
			boltsum.CheckAll(bucket)
			return nil
		})
	})
	if damage == nil || err != nil {
		t.Errorf("got the damage %v and the error %v, want only damage", damage, err)
	}
}
