// Package message holds what the product says to its users. A message is a code with arguments, beside its English text, so
// that it can be shown in another language without reading that text.
//
//	return message.Errorf("size.no_grade", "%q has no grade; try %q", text, example)
//
// A code is an area and a name. It is written as a literal just before its format, where a test finds it and asks for its
// translation, in services/internal/language. A code that has been released keeps its meaning and its arguments.
package message

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
)

// A Message is a sentence, a part of one, or an argument of one.
type Message struct {
	// Code is empty for a text that is the same in every language, such as an id.
	Code string    `json:"code,omitempty"`
	Args []Message `json:"args,omitempty"` // each as its verb in the format writes it
	Text string    `json:"text"`           // in English
}

// NumberCode marks a figure, which is written with the decimal mark of the language.
const NumberCode = "number"

// String returns the English text.
func (m Message) String() string { return m.Text }

// New returns the message that fmt.Sprintf would write. An argument that is a Message or an error is translated in turn.
func New(code, format string, args ...any) Message {
	return Message{code, arguments(format, args), fmt.Sprintf(format, args...)}
}

// Plain returns a text that is not translated.
func Plain(text string) Message { return Message{Text: text} }

// OfText returns the coded twin of an English text. It returns the text itself if there is no twin, as in the answer of an earlier
// release, or if a caller has since reworded the text.
func OfText(english string, twin *Message) Message {
	if twin == nil || twin.Text != english {
		return Plain(english)
	}
	return *twin
}

// Number returns a text that holds only figures.
func Number(text string) Message { return Message{Code: NumberCode, Text: text} }

// A Source is an error that has a message.
type Source interface {
	error
	Coded() Message
}

type codedError struct {
	error
	message Message
}

func (e *codedError) Coded() Message { return e.message }
func (e *codedError) Unwrap() error  { return e.error }

// Errorf returns the error that fmt.Errorf would, with a message.
func Errorf(code, format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	return &codedError{err, Message{code, arguments(format, args), err.Error()}}
}

// Err returns a message as an error.
func (m Message) Err() error { return &codedError{errors.New(m.Text), m} }

// Of returns the message of an error. One from elsewhere, or one that has been wrapped in words with no code, keeps its text.
func Of(err error) Message {
	if source, ok := errors.AsType[Source](err); ok && source.Error() == err.Error() {
		return source.Coded()
	}
	return Plain(err.Error())
}

// Shorten returns a text of at most limit characters. If it cuts the text, the last character is an ellipsis.
func Shorten(text string, limit int) string {
	if letters := []rune(text); len(letters) > limit {
		return string(letters[:limit-1]) + "…"
	}
	return text
}

// Texts returns the English of some messages.
func Texts(messages []Message) (texts []string) {
	for _, m := range messages {
		texts = append(texts, m.Text)
	}
	return texts
}

// verb finds the flags, the optional index and the letter of each verb in a format.
var verb = regexp.MustCompile(`%([-+# 0]*\d*(?:\.\d+)?)(?:\[(\d+)\])?([a-zA-Z%])`)

// arguments writes each argument as the first verb that takes it does.
func arguments(format string, args []any) []Message {
	if len(args) == 0 {
		return nil
	}
	written, taken, next := make([]Message, len(args)), make([]bool, len(args)), 0
	for _, match := range verb.FindAllStringSubmatch(format, -1) {
		flags, index, letter := match[1], match[2], match[3]
		if letter == "%" {
			continue
		}
		if place, err := strconv.Atoi(index); err == nil {
			next = place - 1
		}
		if next < len(args) && !taken[next] {
			written[next], taken[next] = argument("%"+flags+letter, args[next]), true
		}
		next++
	}
	return written
}

func argument(format string, arg any) Message {
	switch value := arg.(type) {
	case Message:
		return value
	case *Message:
		return *value
	case error:
		return Of(value)
	case float64:
		return Number(fmt.Sprintf(format, value))
	}
	return Plain(fmt.Sprintf(format, arg))
}
