package message_test

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tolchain/internal/message"
)

func TestEachArgumentIsWrittenByItsOwnVerb(t *testing.T) {
	inner := message.New("test.inner", "it is %d", 7)
	got := message.New("test.outer", "%.3q is 100 %% of %.2f, and %[1]s: %[3]v", "gearbox", 0.126, inner)
	want := message.Message{
		Code: "test.outer", Text: `"gea" is 100 % of 0.13, and gearbox: it is 7`,
		Args: []message.Message{message.Plain(`"gea"`), message.Number("0.13"), inner},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func TestAnErrorKeepsItsCauseAndItsCode(t *testing.T) {
	inner := message.Errorf("test.inner", "reading: %w", io.EOF)
	outer := message.Errorf("test.outer", "the file: %w", inner)
	if !errors.Is(outer, io.EOF) {
		t.Error("the cause is lost")
	}
	if got := message.Of(outer); got.Code != "test.outer" || got.Args[0].Code != "test.inner" || got.Args[0].Args[0].Text != "EOF" {
		t.Errorf("got %#v", got)
	}
	if got := message.Of(fmt.Errorf("%w", outer)); got.Code != "test.outer" {
		t.Errorf("a wrapper with no words gives %#v", got)
	}
	if got := message.Of(fmt.Errorf("more: %w", outer)); got.Code != "" || got.Text != "more: the file: reading: EOF" {
		t.Errorf("a wrapper with words of its own gives %#v", got)
	}
}

func TestComposedMessagesReadAsEnglish(t *testing.T) {
	for want, got := range map[string]message.Message{
		"":           message.List(nil),
		"a":          message.List([]string{"a"}),
		"a, b and c": message.List([]string{"a", "b", "c"}),
		"bore: a; b": message.At("bore", message.Join("; ", message.Plain("a"), message.Plain("b"))),
	} {
		if got.Text != want {
			t.Errorf("got %q, want %q", got.Text, want)
		}
	}
}

func TestShortenCountsCharacters(t *testing.T) {
	for text, want := range map[string]string{"": "", "вал": "вал", "втулка": "вт…"} {
		if got := message.Shorten(text, 3); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}
