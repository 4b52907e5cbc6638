package projections

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"go.etcd.io/bbolt"

	"tolchain/events"
	"tolchain/internal/boltsum"
	"tolchain/model"
)

// teamPart returns a change with only its team events and its renames, or nil if it has none.
func teamPart(c *events.Change) *events.Change {
	var kept []events.Event
	for _, e := range c.Events {
		if e.Area == events.Team || strings.HasSuffix(e.Type, "."+string(model.Renamed)) {
			kept = append(kept, e)
		}
	}
	if kept == nil {
		return nil
	}
	return &events.Change{Revision: c.Revision, Author: c.Author, Time: c.Time, Reason: c.Reason, Events: kept}
}

// TeamChanges returns the changes after a revision that have team events or renames, with only those events.
func (s *Store) TeamChanges(id string, after int) (changes []*events.Change, err error) {
	last := s.copyOf(id).Team
	if last <= after {
		return nil, nil
	}
	err = s.view(func(tx *bbolt.Tx) error {
		cursor := bucketOf(tx, id).Bucket(teamBucket).Cursor()
		for key, value := cursor.Seek(revisionKey(after + 1)); key != nil && revisionOf(key) <= last; key, value = cursor.Next() {
			changes = append(changes, new(events.Change))
			if err := json.Unmarshal(boltsum.Checked(key, value), changes[len(changes)-1]); err != nil {
				return err
			}
		}
		return nil
	})
	return changes, err
}

// Search returns the newest change, at a revision or before it, whose JSON holds any of some texts. It is nil if there
// is none.
func (s *Store) Search(id string, from int, texts ...[]byte) (found json.RawMessage, err error) {
	const perTransaction = 20_000 // an open read holds up a writer that must grow the file
	p := s.copyOf(id)
	for from = min(from, p.Revision); from > 0 && found == nil && err == nil; {
		err = s.view(func(tx *bbolt.Tx) error {
			reader := changeReader{project: &p, cursor: bucketOf(tx, id).Bucket(changesBucket).Cursor()}
			for stop := max(from-perTransaction, 0); from > stop; from-- {
				value := reader.at(from)
				if slices.ContainsFunc(texts, func(text []byte) bool { return bytes.Contains(value, text) }) {
					found = bytes.Clone(value)
					return nil
				}
			}
			return nil
		})
	}
	return found, err
}
