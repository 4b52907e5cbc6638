package streams

import (
	"context"
	"encoding/json"
	"log/slog"
	"slices"

	"github.com/nats-io/nats.go/jetstream"

	"tolchain/internal/natserr"
)

// Mirrored is a bucket whose every write is copied to a second one, so that either can be mended from the other.
//
// A server that finds the tail of a stream damaged drops it with no error. In a bucket that undoes the last writes, and
// brings back what they had deleted.
type Mirrored struct {
	*Bucket
	copies *Bucket // holds the JSON of each key's Entry
}

// OpenMirrored returns a bucket with its copy, and makes whichever does not exist.
func OpenMirrored(ctx context.Context, js jetstream.JetStream, config jetstream.KeyValueConfig) (*Mirrored, error) {
	bucket, err := OpenBucket(ctx, js, config)
	if err != nil {
		return nil, err
	}
	config.Bucket += "_copy"
	copies, err := OpenBucket(ctx, js, config)
	return &Mirrored{bucket, copies}, err
}

// Put implements jetstream.KeyValue.
func (m *Mirrored) Put(ctx context.Context, key string, value []byte) (uint64, error) {
	version, err := m.Bucket.Put(ctx, key, value)
	return version, m.written(ctx, key, err)
}

// Create implements jetstream.KeyValue.
func (m *Mirrored) Create(ctx context.Context, key string, value []byte, options ...jetstream.KVCreateOpt) (uint64, error) {
	version, err := m.Bucket.Create(ctx, key, value, options...)
	return version, m.written(ctx, key, err)
}

// Update implements jetstream.KeyValue.
func (m *Mirrored) Update(ctx context.Context, key string, value []byte, over uint64) (uint64, error) {
	version, err := m.Bucket.Update(ctx, key, value, over)
	return version, m.written(ctx, key, err)
}

// Delete implements jetstream.KeyValue.
func (m *Mirrored) Delete(ctx context.Context, key string, options ...jetstream.KVDeleteOpt) error {
	return m.written(ctx, key, m.Bucket.Delete(ctx, key, options...))
}

// Purge implements jetstream.KeyValue.
func (m *Mirrored) Purge(ctx context.Context, key string, options ...jetstream.KVDeleteOpt) error {
	return m.written(ctx, key, m.Bucket.Purge(ctx, key, options...))
}

// written copies a write that has succeeded. The write stands also if that fails, and Mend then makes the copy.
func (m *Mirrored) written(ctx context.Context, key string, failure error) error {
	if failure != nil {
		return failure
	}
	if _, err := m.mend(context.WithoutCancel(ctx), key); err != nil {
		slog.Warn("a write was stored, but not its copy", "bucket", m.copies.Bucket(), "error", err)
	}
	return nil
}

// A condition is the state of one key.
type condition int

const (
	sound      condition = iota
	mendable             // its last write is lost or damaged, and the copy has it
	beyondHelp           // it is damaged, and has no copy
)

// A pair is a key as the two buckets have it.
type pair struct {
	own, copied Entry
	copyVersion uint64
}

// read reads the copy first, so that a write between the two reads cannot look like a loss.
func (m *Mirrored) read(ctx context.Context, key string) (p pair, err error) {
	stored, err := m.copies.Read(ctx, key)
	if err != nil {
		return p, err
	}
	p.copyVersion = stored.Version
	if json.Unmarshal(stored.Value, &p.copied) != nil {
		p.copied = Entry{}
	}
	p.own, err = m.Read(ctx, key)
	return p, err
}

// condition compares times too, since a stream that has lost its tail gives out the same versions again.
func (p pair) condition() condition {
	switch {
	case p.own.Version < p.copied.Version && !p.own.Time.After(p.copied.Time):
		return mendable
	case p.own.Version == 0:
		return beyondHelp
	}
	return sound
}

// mend makes a key the same in both buckets, and returns the condition in which it was.
func (m *Mirrored) mend(ctx context.Context, key string) (condition, error) {
	for was := sound; ; {
		p, err := m.read(ctx, key)
		switch {
		case err != nil:
		case p.condition() == beyondHelp:
			return beyondHelp, nil
		case p.condition() == mendable:
			if _, err = m.replace(ctx, key, p.copied, p.own.Version); err == nil {
				was = mendable
			}
		case p.own.Version == p.copied.Version && p.own.Time.Equal(p.copied.Time):
			return was, nil
		default:
			data, _ := json.Marshal(p.own) // bytes, numbers and a time
			if _, err = m.copies.Update(ctx, key, data, p.copyVersion); err == nil {
				return was, nil
			}
		}
		if err != nil && !natserr.Overtaken(err) {
			return was, err
		}
	}
}

// Harm lists the keys of a Mirrored whose last write is lost or damaged.
type Harm struct {
	Mendable []string // the copy has it
	Lost     []string
}

// Inspect reads every key, and changes nothing.
func (m *Mirrored) Inspect(ctx context.Context) (Harm, error) {
	return m.survey(ctx, func(ctx context.Context, key string) (condition, error) {
		p, err := m.read(ctx, key)
		return p.condition(), err
	})
}

// Mend restores what either bucket lacks from the other, and returns what it found. It may run beside any writer.
func (m *Mirrored) Mend(ctx context.Context) (Harm, error) {
	if err := m.copies.DropDamaged(ctx); err != nil {
		return Harm{}, err
	}
	damaged, err := m.damageBlocksWrites(ctx)
	if err != nil {
		return Harm{}, err
	} else if len(damaged) == 0 {
		return m.survey(ctx, m.mend)
	}
	harm, err := m.survey(ctx, m.copyIfSound)
	if err == nil {
		err = m.renew(ctx)
	}
	if err == nil {
		_, err = m.survey(ctx, m.mend) // If this is stopped, the next call goes on with it.
	}
	return harm, err
}

// copyIfSound is mend without any write to the bucket itself.
func (m *Mirrored) copyIfSound(ctx context.Context, key string) (condition, error) {
	p, err := m.read(ctx, key)
	if err != nil || p.condition() != sound {
		return p.condition(), err
	}
	return m.mend(ctx, key)
}

func (m *Mirrored) survey(ctx context.Context, examine func(context.Context, string) (condition, error)) (harm Harm, err error) {
	own, err := m.Names(ctx, ">")
	if err != nil {
		return harm, err
	}
	copied, err := m.copies.Names(ctx, ">")
	if err != nil {
		return harm, err
	}
	names := slices.Compact(slices.Sorted(slices.Values(append(own, copied...))))
	conditions, err := ForEach(ctx, names, examine)
	if err != nil {
		return harm, err
	}
	for i, c := range conditions {
		switch c {
		case mendable:
			harm.Mendable = append(harm.Mendable, names[i])
		case beyondHelp:
			harm.Lost = append(harm.Lost, names[i])
		}
	}
	return harm, nil
}
