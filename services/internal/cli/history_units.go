package cli

import (
	"encoding/json"
	"strings"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/pieces"
)

// unitDeed tells in words that a build or a concession was added. It is false for any other event.
func unitDeed(e events.Event) (message.Message, bool) {
	var added struct {
		Serial, Decision, Reason string
		Serials, With            []string
	}
	if !strings.HasSuffix(e.Type, "."+string(model.Added)) || json.Unmarshal(e.New, &added) != nil {
		return message.Message{}, false
	}
	if id, isBuild := entry.Path(e.Path).In(entry.Builds); isBuild {
		return message.New("cli.unit_built", "built the unit %s from %.200s", id, strings.Join(added.Serials, ", ")), true
	}
	id, isConcession := entry.Path(e.Path).In(entry.Concessions)
	return message.New("cli.concession_given", "concession %s for %s, %v: %.200s", id, added.Serial, decisionText(added.Decision, added.With), added.Reason), isConcession
}

func decisionText(decision string, with []string) message.Message {
	if decision == model.UseWith {
		return message.New("cli.use_only_with", "use only with %.200s", strings.Join(with, ", "))
	}
	return pieces.Decision(decision)
}
