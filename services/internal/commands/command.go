// Package commands is the one way in: it turns each write into a change on the log, or refuses it.
package commands

import (
	"encoding/json"
	"errors"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/gauging"
	"tolchain/services/internal/team"
)

// An Op says how a command's edits are found.
type Op string

// The operations.
const (
	Create Op = "create" // as Put, but the project must not exist
	Put    Op = "put"    // Body is a model file, which is compared with the newest revision
	Patch  Op = "patch"  // Body is a merge patch of the newest revision
	Rename Op = "rename" // the entry at From gets the id To
	Merge  Op = "merge"  // Events were made against an earlier revision
	Act    Op = "act"    // Team is done. Events are the model that a proposal starts from, or those that merge it
	Record Op = "record" // the readings of Post go into batches of the newest revision
	Recall Op = "recall" // nothing is done: the answer is the first one for the ID, or Unheard
)

// A Command is a write.
type Command struct {
	ID              string // of the change. A command whose ID is already in the log is not done again
	Keyed           bool   // the ID comes from an idempotency key, so it may come again at any time
	Project, Reason string
	Proposal        int `json:",omitempty"` // whose branch is edited, in place of the main line
	Actor           team.Actor
	Op              Op
	Body            []byte               `json:",omitempty"`
	From, To        string               `json:",omitempty"`
	Events          []events.Event       `json:",omitempty"`
	Members         map[string]team.Role `json:",omitempty"` // of the project, if this makes it
	Team            *team.Request        `json:",omitempty"`
	Copy            *team.Copy           `json:",omitempty"` // what the project is copied from, if this makes it
	Post            *gauging.Post        `json:",omitempty"`
	Base            int                  `json:",omitempty"` // the revision of the main line that a branch starts from, or takes in
	Since           int                  `json:",omitempty"` // the revision whose ids Events and From are in, or 0 for the newest
	Reverts         int                  `json:",omitempty"`
	Results         json.RawMessage      `json:",omitempty"` // of a baseline
	// AcrossAreas lets any role that edits make these edits, whichever areas they touch. The gateway has made them from published content.
	AcrossAreas bool `json:",omitempty"`

	branchModel *model.Model // that Events lead to, if the service has made them itself
}

// size returns about how many bytes the command holds.
func (c Command) size() int {
	size := len(c.Body) + len(c.Results)
	if c.Copy != nil {
		size += 400 * len(c.Copy.Files)
	}
	if c.Post != nil {
		size += 100 * len(c.Post.Readings)
	}
	for _, e := range c.Events {
		size += 100 + len(e.Path) + len(e.Old) + len(e.New)
	}
	return size
}

// A Refusal is the reason why a command was not done.
type Refusal string

// The refusals.
const (
	Malformed   Refusal = "malformed"
	Conflict    Refusal = "conflict"
	Missing     Refusal = "missing" // there is no such project, as far as the actor may know
	Refused     Refusal = "refused" // by the team's rules
	Exists      Refusal = "exists"
	KeyReused   Refusal = "key reused" // for another request
	Unheard     Refusal = "unheard"    // of the write that a Recall asks about
	Damaged     Refusal = "damaged"
	Full        Refusal = "full"        // the disk is
	Unavailable Refusal = "unavailable" // it may or may not have been done
)

// An Answer is the outcome of a command.
type Answer struct {
	Revision    int               // after the command, or when it was refused
	Unchanged   bool              `json:",omitempty"` // it was taken, and there was nothing to store
	Renamed     map[string]string `json:",omitempty"` // in a refusal: the present path of each entry of the command that has been renamed
	Refusal     Refusal           `json:",omitempty"`
	Detail      string            `json:",omitempty"`
	DetailCoded *message.Message  `json:"detail_coded,omitempty"` // nil in an answer of an earlier release
	Rule        *team.Refusal     `json:",omitempty"`
	Problems    model.Problems    `json:",omitempty"`
	Conflicts   model.Conflicts   `json:",omitempty"`
}

// Message returns the Detail, with its code if it has one.
func (a Answer) Message() message.Message {
	if a.DetailCoded == nil {
		return message.Plain(a.Detail)
	}
	return *a.DetailCoded
}

// refusedWith returns an answer that has nothing to say but its detail.
func refusedWith(refusal Refusal, detail message.Message) Answer {
	return Answer{Refusal: refusal, Detail: detail.Text, DetailCoded: &detail}
}

var (
	errMissing = message.Errorf("commands.no_project", "there is no such project")
	errExists  = message.Errorf("commands.project_exists", "the project exists")
)

// AnswerFor returns the answer for an error.
func AnswerFor(err error) Answer {
	var a Answer
	var rule team.Refusal
	switch {
	case errors.Is(err, errMissing):
		a.Refusal = Missing
	case errors.Is(err, errExists):
		a.Refusal = Exists
	case errors.As(err, &rule):
		a.Refusal, a.Rule = Refused, &rule
	case errors.As(err, &a.Problems):
		a.Refusal = Malformed
	case errors.As(err, &a.Conflicts):
		a.Refusal = Conflict
	case errors.Is(err, events.ErrDamaged):
		a = refusedWith(Damaged, message.Of(err))
	default:
		a = refusedWith(Unavailable, message.Of(err))
	}
	return a
}
