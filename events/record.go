package events

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"regexp"

	"tolchain/internal/message"
)

// The errors of the log.
var (
	// ErrStale means that a change was not appended because another has come first.
	ErrStale = message.Errorf("log.stale", "the project has a newer revision")
	// ErrDamaged means that a project's log cannot be read to its end. Nothing more may be appended to it.
	ErrDamaged = message.Errorf("log.damaged", "the project's log is damaged")
)

var (
	projectID = regexp.MustCompile(`^[A-Za-z0-9_-]{1,64}$`)
	logID     = regexp.MustCompile(`^[A-Za-z0-9_-]{1,64}(/[0-9a-f]{1,32})?$`)
)

// IsProjectID reports whether id may name a project. Such an id is safe in a subject.
func IsProjectID(id string) bool { return projectID.MatchString(id) }

// A Head is a place in a project's log. The zero value is its start.
type Head struct {
	Revision int    `json:"revision"`
	Hash     string `json:"hash"`     // SHA-256 of that change's JSON
	Sequence uint64 `json:"sequence"` // in the stream, which all projects share
}

// A Record is a change as it was read from the log.
type Record struct {
	Project string
	Head    Head // after the change
	Change  *Change
	JSON    []byte // the very bytes that were hashed
	Err     error  // why it cannot be read; only Project and Head.Sequence are then set
}

func hash(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// RecordOf returns the record of a change that another reader of the log has passed on, given its head and its JSON. It is
// checked as one from the log is.
func RecordOf(project string, head Head, data []byte) Record {
	return decode(project, head.Sequence, head.Hash, data)
}

func decode(project string, sequence uint64, claimed string, data []byte) Record {
	r := Record{Project: project, Head: Head{Sequence: sequence}}
	var version struct{ Format int }
	change := new(Change)
	err := json.Unmarshal(data, change)
	switch {
	case hash(data) != claimed:
		r.Err = message.Errorf("log.hash_mismatch", "%w: message %d does not match its hash", ErrDamaged, sequence)
	case err == nil && change.Format == Format:
		r.Head.Revision, r.Head.Hash, r.Change, r.JSON = change.Revision, claimed, change, data
	case json.Unmarshal(data, &version) == nil && version.Format > Format:
		r.Err = message.Errorf("log.message_newer_format", "%w: message %d is in format %d, and this release reads format %d; upgrade tolchain", ErrDamaged, sequence, version.Format, Format)
	default:
		r.Err = message.Errorf("log.not_a_change", "%w: message %d is not a change", ErrDamaged, sequence)
	}
	return r
}

// Follows returns an ErrDamaged unless the record is whole and is the very next change after a head. A server can
// drop or skip a damaged message with no error, so every reader must ask.
func (r Record) Follows(h Head) error {
	switch {
	case r.Err != nil:
		return r.Err
	case r.Head.Revision != h.Revision+1:
		return message.Errorf("log.gap", "%w: revision %d is followed by revision %d", ErrDamaged, h.Revision, r.Head.Revision)
	case r.Change.Previous != h.Hash:
		return message.Errorf("log.broken_link", "%w: revision %d does not carry the hash of revision %d", ErrDamaged, r.Head.Revision, h.Revision)
	}
	return nil
}
