package notices

import (
	"context"
	"encoding/json"
	"regexp"
	"strings"

	"tolchain/internal/natserr"
	"tolchain/internal/streams"
	"tolchain/services/internal/broker"
)

// The settings and the users' choices lie beside the accounts, whose bucket is mirrored: a lost tail must not bring back a
// webhook that was removed. These names are part of the stored format.
const (
	settingsKey      = "notices"
	subscriberPrefix = "subscriber."
)

var lastingKey = regexp.MustCompile(`^(notices|subscriber\.[0-9a-f]{32})$`)

// IsKey reports whether a key is one of those that Lasting returns.
func IsKey(key string) bool { return lastingKey.MatchString(key) }

func subscriberKey(name string) string { return subscriberPrefix + digest(strings.ToLower(name)) }

// A bucket is a streams.Bucket, mirrored or not.
type bucket interface {
	Read(ctx context.Context, key string) (streams.Entry, error)
	Update(ctx context.Context, key string, value []byte, version uint64) (uint64, error)
}

// load returns the value of a key with its version, or the zero value if it has none.
func load[T any](ctx context.Context, from bucket, key string) (value T, version uint64, err error) {
	stored, err := from.Read(ctx, key)
	if err == nil && stored.Live() {
		err = json.Unmarshal(stored.Value, &value)
	}
	return value, stored.Version, err
}

// amend stores the value of a key as a function changes it, and calls that again if another write has come between. It
// writes nothing if the value stays as it was.
func amend[T any](ctx context.Context, b *broker.Broker, in bucket, key string, change func(*T) error) (T, error) {
	for {
		value, version, err := load[T](ctx, in, key)
		if err != nil {
			return value, err
		}
		before, _ := json.Marshal(value) // It was read from JSON.
		if err := change(&value); err != nil {
			return value, err
		}
		after, err := json.Marshal(value)
		if err != nil || string(before) == string(after) {
			return value, err
		}
		if err := b.Room(len(after)); err != nil {
			return value, err
		}
		if _, err = in.Update(ctx, key, after, version); !natserr.Overtaken(err) {
			return value, err
		}
	}
}

// Lasting returns what a backup keeps of notices, by its keys among the accounts. The settings are paused in it, so that
// a restored copy sends nothing until its owner says so.
func Lasting(ctx context.Context, b *broker.Broker) (map[string]json.RawMessage, error) {
	stored, err := b.Accounts.Values(ctx, settingsKey, subscriberPrefix+"*")
	if err != nil {
		return nil, err
	}
	values := map[string]json.RawMessage{}
	for key, value := range stored {
		values[key] = value
	}
	if values[settingsKey] == nil {
		return values, nil
	}
	var kept settings
	if err := json.Unmarshal(values[settingsKey], &kept); err != nil {
		return nil, err
	}
	kept.Paused = kept.Paused || kept.on()
	values[settingsKey], err = json.Marshal(kept)
	return values, err
}
