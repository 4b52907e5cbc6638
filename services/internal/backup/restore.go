package backup

import (
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"regexp"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/files"
	"tolchain/services/internal/notices"
)

var (
	logName = regexp.MustCompile(`^[\w-]{1,64}(/[0-9a-f]{1,32})?$`)
	keyName = regexp.MustCompile(`^(owner|(account|token)\.[0-9a-f]{64})$`)
	fileID  = regexp.MustCompile(`^[0-9a-f]{64}$`)
)

// read shows visit each change, each value and each piece of a file, and checks that the file is whole.
func read(file io.ReadSeeker, visit func(line) error) (c Contents, err error) {
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return c, err
	}
	var first line
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		return c, message.Errorf("backup.not_a_backup", "this is not a backup of tolchain")
	}
	lines := json.NewDecoder(unzipped)
	if lines.Decode(&first) != nil || first.Format < 1 {
		return c, message.Errorf("backup.not_a_backup", "this is not a backup of tolchain")
	} else if first.Format > format {
		return c, message.Errorf("backup.newer_format", "the backup is in format %d, from tolchain %.40s, and this release reads format %d; upgrade tolchain", first.Format, first.Version, format)
	}
	if err := visitNotices(first, visit); err != nil {
		return c, message.Errorf("backup.at_line", "line %d: %w", 1, err)
	}
	for number := 2; ; number++ {
		var e line
		switch err = lines.Decode(&e); {
		case err != nil:
			err = message.Errorf("backup.cut_short", "the backup is cut short or damaged: %w", err)
		case e.End != nil && (e.End.Changes != c.Changes || e.End.Keys != c.Keys || e.End.Files != c.Files):
			err = message.Errorf("backup.incomplete", "the backup lacks some of what it says that it holds")
		case e.End != nil:
			if err = lines.Decode(new(line)); errors.Is(err, io.EOF) { // which gzip gives only after its checksum
				return e.End.withCodes(), nil
			}
			err = broker.WithCause(message.Errorf("backup.damaged", "the backup is damaged"), err)
		case fileID.MatchString(e.File):
			if err = visit(e); e.Last {
				c.Files++
			}
		case logName.MatchString(e.Log):
			c.Changes, err = c.Changes+1, visit(e)
		case keyName.MatchString(e.Key):
			c.Keys, err = c.Keys+1, visit(e)
		default:
			err = message.Errorf("backup.unknown_line", "this is not a change, an account or a piece of a file")
		}
		if err != nil {
			return c, message.Errorf("backup.at_line", "line %d: %w", number, err)
		}
	}
}

// visitNotices shows visit each value of the notices as one of the accounts, among which it is stored.
func visitNotices(first line, visit func(line) error) error {
	for key, value := range first.Notices {
		if !notices.IsKey(key) {
			return message.Errorf("backup.damaged", "the backup is damaged")
		} else if err := visit(line{Key: key, Value: value}); err != nil {
			return err
		}
	}
	return nil
}

// Restore writes a backup that has passed Check to a broker. That must be empty, or hold only what a restore of this
// backup left when it was stopped.
func Restore(ctx context.Context, b *broker.Broker, file io.ReadSeeker) (Contents, error) {
	heads, err := restoredHeads(ctx, b, file)
	if err != nil {
		return Contents{}, err
	}
	cut, named, restorer := newCut(), files.Index{}, &fileRestorer{broker: b}
	defer restorer.close()
	contents, err := read(file, func(e line) error {
		if e.File != "" {
			return restorer.add(ctx, e)
		} else if e.Key != "" {
			_, err := b.Accounts.Put(ctx, e.Key, e.Value)
			return err
		}
		r, err := recordOf(e)
		if err != nil {
			return err
		}
		named.Note(e.Log, r.Change)
		if cut.holds(e.Log, r.Change) && r.Head.Revision > heads[e.Log].Revision {
			heads[e.Log], err = b.Log.AppendJSON(ctx, e.Log, heads[e.Log], e.Change)
		}
		return err
	})
	for id := range heads {
		if err == nil {
			err = commands.Prepare(ctx, b, id)
		}
	}
	contents.warnOfLostFiles(named)
	return cut.notedIn(contents), err
}

// restoredHeads returns the head of each log that the broker has, or an error if it has anything that the backup does not.
func restoredHeads(ctx context.Context, b *broker.Broker, file io.ReadSeeker) (map[string]events.Head, error) {
	heads, foreign := map[string]events.Head{}, map[string]bool{}
	ids, errLogs := b.Log.Projects(ctx)
	ofAccounts, errAccounts := accounts.Lasting(ctx, b.Accounts)
	ofNotices, errNotices := notices.Lasting(ctx, b)
	values, err := map[string]json.RawMessage{}, errors.Join(errLogs, errAccounts, errNotices)
	maps.Copy(values, ofAccounts)
	maps.Copy(values, ofNotices)
	for _, id := range ids {
		foreign[id] = true
		err = errors.Join(err, b.Log.Read(ctx, id, events.Head{}, func(r events.Record) error {
			heads[id] = r.Head
			return nil
		}))
	}
	if err != nil || len(foreign)+len(values) == 0 {
		return heads, err
	}
	_, err = read(file, func(e line) error {
		if e.Hash == heads[e.Log].Hash {
			delete(foreign, e.Log)
		}
		if string(e.Value) == string(values[e.Key]) {
			delete(values, e.Key)
		}
		return nil
	})
	if err == nil && len(foreign)+len(values) > 0 {
		err = message.Errorf("backup.broker_not_empty", "the broker holds projects or accounts that are not in this backup; restore only into an empty one")
	}
	return heads, err
}
