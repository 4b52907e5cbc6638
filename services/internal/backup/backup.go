// Package backup writes all that a server keeps to one file, and reads it back. The file is gzipped JSON lines, and owes
// nothing to NATS. docs/operations.md gives its format.
package backup

import (
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/audit"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/files"
	"tolchain/services/internal/notices"
	"tolchain/services/internal/version"
)

// A backup has the oldest format that can hold it, so that an earlier release restores one that has no files.
const (
	formatWithoutFiles = 1
	format             = 2
)

// A line is one line of the file: the first, a change, a value of the accounts, a piece of a file, or the last.
type line struct {
	Format  int       `json:"tolchain_backup,omitempty"`
	Version string    `json:"version,omitempty"`
	Time    time.Time `json:"time,omitzero"`
	// Notices holds their settings and the users' choices. An earlier release passes over it, and restores all else.
	Notices map[string]json.RawMessage `json:"notices,omitempty"`

	Log    string          `json:"log,omitempty"`
	Hash   string          `json:"hash,omitempty"`
	Change json.RawMessage `json:"change,omitempty"`

	Key   string          `json:"key,omitempty"`
	Value json.RawMessage `json:"value,omitempty"`

	File string `json:"file,omitempty"`
	Data []byte `json:"data,omitempty"`
	Last bool   `json:"last,omitempty"`

	End *Contents `json:"end,omitempty"`
}

// Contents says what a backup holds.
type Contents struct {
	Logs    int      `json:"logs"` // projects and branches
	Changes int      `json:"changes"`
	Keys    int      `json:"keys"`
	Files   int      `json:"files,omitempty"`
	Damaged []string `json:"damaged,omitempty"` // each log that is there only up to its last good revision, and why
	// DamagedCoded has a message for each of Damaged.
	DamagedCoded []message.Message `json:"damaged_coded,omitempty"`
	// LostKeys counts the records of the accounts that it lacks, since they are damaged.
	LostKeys int `json:"lost_keys,omitempty"`
	// LostFiles has the ids of the files that it lacks, since they are damaged.
	LostFiles []string `json:"lost_files,omitempty"`
	// Warnings name those files, and tell of damage that has taken nothing from it. They are not stored in it.
	Warnings []message.Message `json:"-"`
}

// Whole reports whether the backup holds all that the server once had.
func (c Contents) Whole() bool {
	return len(c.Damaged) == 0 && c.LostKeys == 0 && len(c.LostFiles) == 0
}

func (c *Contents) noteDamage(damage message.Message) {
	c.Damaged, c.DamagedCoded = append(c.Damaged, damage.Text), append(c.DamagedCoded, damage)
}

// withCodes fills in DamagedCoded, which the backup of an earlier release lacks.
func (c Contents) withCodes() Contents {
	for i := len(c.DamagedCoded); i < len(c.Damaged); i++ {
		c.DamagedCoded = append(c.DamagedCoded, message.Plain(c.Damaged[i]))
	}
	return c
}

// Write writes a backup while the servers run. It holds every log as it was at one moment, when the backup began.
func Write(ctx context.Context, b *broker.Broker, w io.Writer) (c Contents, err error) {
	end, err := b.Log.End(ctx)
	if err != nil {
		return c, err
	}
	ids, err := b.Log.Projects(ctx)
	if err != nil {
		return c, err
	}
	first := line{Format: formatWithoutFiles, Version: version.String(), Time: time.Now().UTC().Truncate(time.Second)}
	if stored, err := b.Files.Names(ctx); err != nil { // A file is stored before its event, so none that counts is missed.
		return c, err
	} else if len(stored) > 0 {
		first.Format = format
	}
	if err := c.mendAccounts(ctx, b); err != nil {
		return c, err
	}
	if first.Notices, err = notices.Lasting(ctx, b); err != nil {
		return c, err
	}
	zipped, named := gzip.NewWriter(w), files.Index{}
	lines := json.NewEncoder(zipped)
	err = lines.Encode(first)
	for _, mains := range []bool{true, false} { // The branches come after all the main lines.
		for _, id := range ids {
			if err == nil && events.IsProjectID(id) == mains {
				err = c.writeLog(ctx, b, zipped, id, end, named)
			}
		}
	}
	if err == nil {
		err = c.writeAccounts(ctx, b, lines)
	}
	if err == nil {
		err = c.writeFiles(ctx, b, lines, named)
	}
	if err != nil {
		return c, err
	}
	marks, err := b.Log.DamagedMarks(ctx)
	for _, id := range marks {
		c.Warnings = append(c.Warnings, audit.DamagedMark(id))
	}
	return c, errors.Join(err, lines.Encode(line{End: &c}), zipped.Close())
}

var errPastEnd = errors.New("the change came after the backup began")

// writeLog writes the changes of one log up to a sequence of the stream, and notes the files that they name.
func (c *Contents) writeLog(ctx context.Context, b *broker.Broker, w io.Writer, id string, end uint64, named files.Index) error {
	err := b.Log.Read(ctx, id, events.Head{}, func(r events.Record) error {
		if r.Head.Sequence > end {
			return errPastEnd
		}
		named.Note(id, r.Change)
		c.Changes++
		if r.Head.Revision == 1 {
			c.Logs++
		}
		_, err := fmt.Fprintf(w, "{\"log\":%q,\"hash\":%q,\"change\":%s}\n", id, r.Head.Hash, r.JSON) // These are the very bytes that were hashed.
		return err
	})
	if err == nil || errors.Is(err, errPastEnd) {
		err = b.Log.Verify(ctx, id)
	}
	if errors.Is(err, events.ErrDamaged) {
		c.noteDamage(message.At(id, message.Of(err)))
		return nil
	}
	return err
}

// mendAccounts comes before they are read, or a lost tail would put a revoked token or a removed webhook into the backup.
func (c *Contents) mendAccounts(ctx context.Context, b *broker.Broker) error {
	harm, err := b.Accounts.Mend(ctx)
	c.Warnings = append(c.Warnings, audit.Findings{MendedAccounts: len(harm.Mendable)}.Messages()...)
	c.LostKeys = len(slices.DeleteFunc(harm.Lost, accounts.IsPassing))
	return err
}

func (c *Contents) writeAccounts(ctx context.Context, b *broker.Broker, lines *json.Encoder) error {
	values, err := accounts.Lasting(ctx, b.Accounts)
	for _, key := range slices.Sorted(maps.Keys(values)) {
		err = errors.Join(err, lines.Encode(line{Key: key, Value: values[key]}))
	}
	c.Keys = len(values)
	return err
}
