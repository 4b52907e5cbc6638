package model

import (
	"encoding/json"
	"slices"
	"strings"

	"tolchain/internal/message"
)

// A Problem is one fault in a model or an edit.
type Problem struct {
	Line    int    `json:"line,omitempty"`  // in the file, or 0
	Field   string `json:"field,omitempty"` // such as "dimensions/bore/size"
	Message string `json:"message"`
	// Coded is the message as a code with arguments, for another language. It is nil for one that has no code.
	Coded *message.Message `json:"message_coded,omitempty"`
}

// newProblem returns the problem that an error states, at a line and a field.
func newProblem(line int32, field string, err error) Problem {
	coded := message.Of(err)
	return Problem{Line: int(line), Field: clip(field, 400), Message: coded.Text, Coded: &coded}
}

// String gives the field and the message.
func (p Problem) String() string { return p.placed().Text }

func (p Problem) placed() message.Message {
	if p.Field == "" {
		return message.OfText(p.Message, p.Coded)
	}
	return message.At(p.Field, message.OfText(p.Message, p.Coded))
}

// Problems is the error for a malformed model or edit. It holds the first 100 faults.
type Problems []Problem

const maxProblems = 100

// refusal returns an error as the only problem.
func refusal(line int32, field string, err error) Problems {
	return Problems{newProblem(line, field, err)}
}

func (ps Problems) Error() string { return ps.Coded().Text }

// Coded returns the text of Error as codes with arguments, for another language.
func (ps Problems) Coded() message.Message { return lines(ps, Problem.placed) }

func (ps *Problems) add(line int32, field, code, format string, args ...any) {
	if !ps.full() {
		ps.addError(line, field, message.Errorf(code, format, args...))
	}
}

func (ps *Problems) addError(line int32, field string, err error) {
	if !ps.full() {
		*ps = append(*ps, newProblem(line, field, err))
	}
}

func (ps Problems) full() bool { return len(ps) >= maxProblems }

func (ps Problems) orNil() error {
	if len(ps) == 0 {
		return nil
	}
	return ps
}

// A Conflict is a write to something that has changed since the writer saw it. A value that is absent is null.
type Conflict struct {
	Field   string           `json:"field"`
	Base    json.RawMessage  `json:"base"`
	Theirs  json.RawMessage  `json:"theirs"`
	Yours   json.RawMessage  `json:"yours"`
	Message string           `json:"message"`
	Coded   *message.Message `json:"message_coded,omitempty"` // as in a Problem
}

// String gives the field and the message.
func (c Conflict) String() string { return c.placed().Text }

func (c Conflict) placed() message.Message {
	return message.At(c.Field, message.OfText(c.Message, c.Coded))
}

// Conflicts is the error for edits that would overwrite someone else's. It holds the first 100.
type Conflicts []Conflict

func (cs Conflicts) Error() string { return cs.Coded().Text }

// Coded returns the text of Error as codes with arguments, for another language.
func (cs Conflicts) Coded() message.Message { return lines(cs, Conflict.placed) }

func lines[T any](items []T, say func(T) message.Message) message.Message {
	messages := make([]message.Message, len(items))
	for i, item := range items {
		messages[i] = say(item)
	}
	return message.Join("\n", messages...)
}

// joinErrors is errors.Join with the codes kept.
func joinErrors(errs ...error) error {
	errs = slices.DeleteFunc(errs, func(err error) bool { return err == nil })
	if len(errs) == 0 {
		return nil
	}
	return lines(errs, message.Of).Err()
}

func clip(text string, bytes int) string {
	if len(text) <= bytes {
		return text
	}
	return strings.ToValidUTF8(text[:bytes], "") + "…"
}
