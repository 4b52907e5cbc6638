package projections

import (
	"crypto/sha256"
	"encoding/hex"
)

// Hash returns the hash of a project's change at a revision, or ErrNotFound.
func (s *Store) Hash(id string, revision int) (string, error) {
	switch p := s.copyOf(id); {
	case revision < 1 || revision > p.Revision:
		return "", ErrNotFound
	case revision == p.Revision:
		return p.Head.Hash, nil
	}
	changes, err := s.Changes(id, revision, revision, 1)
	if err != nil {
		return "", err
	}
	return HashOf(changes[0]), nil
}

// HashOf returns the hash of a change that Changes gave. It is the one that the next change names as its previous.
func HashOf(change []byte) string {
	sum := sha256.Sum256(change)
	return hex.EncodeToString(sum[:])
}
