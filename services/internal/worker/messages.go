package worker

import (
	"context"
	"encoding/json"
	"time"

	"tolchain/events"
	"tolchain/internal/natserr"
	"tolchain/model"
	"tolchain/projections"
	"tolchain/services/internal/broker"
	"tolchain/solver"
)

// A Request asks for the results of a project's newest revision.
type Request struct {
	Have  int  // a revision whose settled results the asker has, or 0
	Whole bool // the asker has missed a report, and needs all the results again
	// Release says that no more edits will come, so the worker need not keep the model.
	Release bool `json:",omitempty"`
	// Changes are the changes that the asker has just read from the log. A worker whose head they follow need not read them itself.
	Changes []Change `json:",omitempty"`
}

// A Change is a record of the log, as a request carries it.
type Change struct {
	Head events.Head
	JSON []byte
}

// maxCarried is the most bytes of changes that a request carries.
const maxCarried = 16 << 10

// RequestAfter returns the request that some new records of one project call for.
func RequestAfter(records []events.Record) (r Request) {
	size := 0
	for _, record := range records {
		if size += len(record.JSON); size > maxCarried || record.Err != nil {
			return Request{}
		}
		r.Changes = append(r.Changes, Change{record.Head, record.JSON})
	}
	return r
}

// A Report is one message on the results stream. Unless it is Whole, it only makes sense on top of the report with the
// sequence After or, if it is a worker's first, on top of the settled results of the revision Base.
type Report struct {
	projections.Results
	After uint64 `json:"after,omitempty"`
	Base  int    `json:"base,omitempty"`
}

// nudgeTime is how long a worker may take to say that it has a project. One that is paused still seems to listen.
const nudgeTime = 500 * time.Millisecond

// Ask tells the worker that has a project to look at its log. If none answers, it queues a job for any worker.
func Ask(ctx context.Context, b *broker.Broker, project string, r Request) error {
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	nudging, cancel := context.WithTimeout(ctx, nudgeTime)
	defer cancel()
	if _, err = b.Conn.RequestWithContext(nudging, broker.NudgeSubject+project, data); err == nil {
		return nil
	}
	r.Changes = nil           // The worker that takes the job reads the log.
	data, _ = json.Marshal(r) // More than this has just been written.
	ctx, cancel = context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	_, err = b.JS.Publish(ctx, broker.JobSubject+project, data)
	if natserr.SubjectFull(err) {
		return nil // The job is already there.
	}
	return err
}

// Release tells the worker that has a branch, if any does, to let it go once it is solved.
func Release(b *broker.Broker, branch string) {
	data, _ := json.Marshal(Request{Release: true})      // It holds a flag.
	_ = b.Conn.Publish(broker.NudgeSubject+branch, data) // If this is lost, the worker lets go once it has been idle.
}

// Encode returns all the results of a model in the form in which they are projected.
func Encode(revision int, m *model.Model, results *solver.Results) (projections.Results, error) {
	out, err := encode(revision, &solver.Changes{Results: *results})
	findingsOf(results).explain(&out.Standing, m)
	return out, err
}

func encode(revision int, changes *solver.Changes) (projections.Results, error) {
	out := projections.Results{
		Standing: projections.Standing{Revision: revision, Verdict: changes.Verdict, Yield: changes.Yield, Refining: changes.Refining},
		Entries:  make(map[string]json.RawMessage, len(changes.Requirements)), Removed: changes.Removed,
	}
	for path, entry := range changes.Entries() {
		data, err := json.Marshal(entry)
		if err != nil {
			return out, err
		}
		out.Entries[path] = data
	}
	return out, nil
}
