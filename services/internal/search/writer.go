package search

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"maps"
	"slices"

	"go.etcd.io/bbolt"

	"tolchain/internal/boltsum"
)

// A writer changes the documents of one project. It gathers its writes, since bbolt is slow with many keys in no order.
type writer struct {
	progress
	bucket  *bbolt.Bucket
	pending map[string][]byte // an empty value deletes its key
	stems   map[string]string // by form
	parts   map[string]bool   // the ids of those whose mentions have changed
}

func newWriter(bucket *bbolt.Bucket) *writer {
	w := &writer{bucket: bucket, pending: map[string][]byte{}, stems: map[string]string{}, parts: map[string]bool{}}
	if data := w.get(progressKey); data != nil {
		w.progress = *decode[progress](data)
	}
	return w
}

func (w *writer) get(key string) []byte {
	if value, written := w.pending[key]; written {
		return value
	}
	return valueOf(w.bucket, key)
}

// number returns the one under a key, or 0.
func (w *writer) number(key string) uint32 {
	if data := w.get(key); len(data) > 0 {
		return binary.BigEndian.Uint32(data)
	}
	return 0
}

func (w *writer) setNumber(key string, number uint32) {
	w.pending[key] = nil
	if number > 0 {
		w.pending[key] = []byte(numberBytes(number))
	}
}

// labels returns up to some of the labels with a prefix, in order, as they were at the last flush.
func (w *writer) labels(prefix string, most int) (labels []string) {
	for key := range withPrefix(w.bucket.Cursor(), []byte(labelPrefix+prefix)) {
		if len(labels) >= most {
			break
		}
		labels = append(labels, string(key[len(labelPrefix):]))
	}
	return labels
}

// put stores a document under a label or, if it is nil, removes the one that is there.
func (w *writer) put(label string, d *document) {
	var stored, data []byte
	number := w.number(labelPrefix + label)
	if number > 0 {
		stored = w.get(documentPrefix + numberBytes(number))
	}
	if d != nil {
		data, _ = json.Marshal(d) // It holds texts and a time.
	}
	if bytes.Equal(stored, data) {
		return
	}
	var before, after map[string]posting
	if number > 0 {
		old := decode[document](stored)
		before = w.postings(old, number)
		w.count(old, -1)
	} else {
		w.Numbered++
		number = w.Numbered
		w.setNumber(labelPrefix+label, number)
	}
	if d != nil {
		after = w.postings(d, number)
		w.count(d, +1)
	} else {
		w.setNumber(labelPrefix+label, 0)
	}
	w.pending[documentPrefix+numberBytes(number)] = data
	w.replacePostings(number, before, after)
}

// count adds a document to the counts of reasons and of mentions, or takes it away.
func (w *writer) count(d *document, step int) {
	if d.Kind == Change {
		w.Reasons += step
	}
	for _, part := range d.Parts {
		w.parts[part] = true
		w.setNumber(mentionPrefix+part, uint32(int(w.number(mentionPrefix+part))+step))
	}
}

// postings returns the best posting of each term of a document. A word counts for more in a field that has few others.
func (w *writer) postings(d *document, number uint32) map[string]posting {
	all := map[string]posting{}
	p := posting{number: byte(number), kind: byte(slices.Index(Kinds, d.Kind))}
	keep := func(term string) {
		if p.weight > all[term].weight {
			all[term] = p
		}
	}
	for _, f := range d.fields() {
		words := wordsOf(f.text, false)
		p.place++ // The last word of a field is no neighbour of the first of the next.
		for i, word := range words {
			p.weight = byte(f.weight * (0.6 + 0.4/float64(len(words))))
			if i == 0 || word.start != words[i-1].start {
				p.place++
			}
			if w.stems[word.form] == "" {
				w.stems[word.form] = stemOf(word.form)
			}
			keep(formPrefix + word.form)
			if stem := w.stems[word.form]; stem != word.form {
				keep(stemPrefix + stem)
			}
		}
	}
	return all
}

func (w *writer) replacePostings(number uint32, before, after map[string]posting) {
	for term, old := range before {
		if after[term] == old {
			continue
		}
		key := postingsKey(term, number)
		var kept []byte
		for data := range slices.Chunk(w.get(key), postingBytes) {
			if postingAt(data).number != old.number {
				kept = append(kept, data...)
			}
		}
		w.pending[key] = kept
	}
	for term, p := range after {
		if before[term] == p {
			continue
		}
		key := postingsKey(term, number)
		list, isCopy := w.pending[key]
		if !isCopy {
			list = bytes.Clone(valueOf(w.bucket, key))
		}
		w.pending[key] = append(list, p.number, p.kind, p.weight, p.place)
	}
}

// flush hands the writes to the transaction, with the progress.
func (w *writer) flush() (err error) {
	w.pending[progressKey], _ = json.Marshal(w.progress) // It holds numbers and a text.
	w.bucket.FillPercent = 0.8                           // Most of a project is written at once, and little of it ever changes.
	for _, key := range slices.Sorted(maps.Keys(w.pending)) {
		if value := w.pending[key]; len(value) > 0 {
			err = boltsum.Put(w.bucket, []byte(key), value)
		} else {
			err = w.bucket.Delete([]byte(key))
		}
		if err != nil {
			return err
		}
	}
	clear(w.pending)
	return nil
}
