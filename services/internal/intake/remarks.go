package intake

import (
	"errors"
	"fmt"
	"slices"

	"tolchain/internal/message"
	"tolchain/model"
)

// Remarks are what a reader has to say of a file.
type Remarks struct {
	Notes  model.Problems `json:"notes"`  // what it had to assume, or left out
	Errors model.Problems `json:"errors"` // why the file cannot be taken
	// Questions holds the errors that an option settles.
	Questions []Question `json:"questions,omitempty"`
}

// A Question is a place where a file has two readings.
type Question struct {
	model.Problem
	Answers []Answer `json:"answers"`
}

// An Answer is one reading, with the option that chooses it, such as column and D=minus.
type Answer struct {
	Text      string          `json:"text"`
	TextCoded message.Message `json:"text_coded"`
	Option    string          `json:"option"`
	Value     string          `json:"value"`
}

func answer(option, value string, text message.Message) Answer {
	return Answer{text.Text, text, option, value}
}

// ask refuses a file until the user has chosen one of some readings.
func (r *Remarks) ask(line int, question message.Message, answers ...Answer) {
	before := len(r.Errors)
	if r.failWith(line, question.Err()); len(r.Errors) > before && before < maxProblems {
		r.Questions = append(r.Questions, Question{r.Errors[before], answers})
	}
}

func newRemarks() Remarks { return Remarks{Notes: model.Problems{}, Errors: model.Problems{}} }

func problem(line int, m message.Message) model.Problem {
	return model.Problem{Line: line, Message: m.Text, Coded: &m}
}

// addRemark adds a message to a list that lacks it, and ends a full list with a line that says so. A file can repeat one remark
// for each of its cells, so the message is built only if it is kept.
func addRemark(list *model.Problems, line int, text string, build func() message.Message) {
	same := func(p model.Problem) bool { return p.Line == line && p.Field == "" && p.Message == text }
	if len(*list) < maxProblems && !slices.ContainsFunc(*list, same) {
		*list = append(*list, problem(line, build()))
	} else if len(*list) == maxProblems {
		*list = append(*list, problem(line, message.New("sheet.more_remarks", "there is more of this kind from here on")))
	}
}

// note records what was assumed, or left out.
func (r *Remarks) note(line int, code, format string, args ...any) {
	addRemark(&r.Notes, line, fmt.Sprintf(format, args...), func() message.Message { return message.New(code, format, args...) })
}

// fail records a reason why the file cannot be taken.
func (r *Remarks) fail(line int, code, format string, args ...any) {
	addRemark(&r.Errors, line, fmt.Sprintf(format, args...), func() message.Message { return message.New(code, format, args...) })
}

// failWith records an error as such a reason.
func (r *Remarks) failWith(line int, err error) {
	addRemark(&r.Errors, line, err.Error(), func() message.Message { return message.Of(err) })
}

// refuse records why a file cannot be read at all. Problems keep their own lines.
func (r *Remarks) refuse(err error) {
	if problems, ok := errors.AsType[model.Problems](err); ok {
		r.Errors = append(r.Errors, problems...)
	} else {
		r.failWith(0, err)
	}
}
