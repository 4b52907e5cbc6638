package projections

import (
	"bytes"
	"sync"

	"github.com/klauspost/compress/zstd"
	"go.etcd.io/bbolt"

	"tolchain/internal/boltsum"
)

// compressedFrom is the size from which a change or a checkpoint is stored compressed. Both are JSON, which never starts as a
// zstd frame does, so a file may hold either form.
const compressedFrom = 64 << 10

var (
	zstdMagic = []byte{0x28, 0xb5, 0x2f, 0xfd}

	// These two fail only on a bad option.
	compressor = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
		return encoder
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(2<<30))
		return decoder
	})
)

// putLarge stores JSON that may be large.
func putLarge(bucket *bbolt.Bucket, key, data []byte) error {
	if len(data) >= compressedFrom {
		data = compressor().EncodeAll(data, nil)
	}
	return boltsum.Put(bucket, key, data)
}

// large returns the JSON that putLarge has stored, which may last only as long as the transaction. It panics on damage.
func large(key, stored []byte) []byte {
	data := boltsum.Checked(key, stored)
	if !bytes.HasPrefix(data, zstdMagic) {
		return data
	}
	data, err := decompressor().DecodeAll(data, nil)
	if err != nil {
		panic(err)
	}
	return data
}
