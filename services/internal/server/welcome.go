package server

import (
	"context"
	"fmt"
	"slices"

	"tolchain/examples"
	"tolchain/internal/message"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/team"
)

// welcome prepares the way in, and returns the text that shows it.
func (s *Server) welcome(ctx context.Context, people *accounts.Accounts) (string, error) {
	if !s.config.Demo {
		token, err := people.OwnerLink(ctx)
		if token == "" || err != nil {
			return "", err
		}
		invitation := message.New("server.owner_link", "Open this link to make the owner's account. It works once:")
		return fmt.Sprintf("\n%s\n  %s/signin/%s\n", s.translate(invitation), s.URL, token), nil
	}
	if err := s.shareBearing(ctx); err != nil {
		return "", err
	}
	for _, id := range slices.Backward(examples.IDs()) { // the list shows the latest first
		if _, err := s.addExample(ctx, id, examples.File(id)); err != nil {
			return "", err
		}
	}
	invitation := message.New("server.demo_links", "Open each link in a browser of its own, or one in a private window:")
	text := "\n" + s.translate(invitation) + "\n"
	for _, name := range []string{"designer", "technologist"} {
		token, err := people.DemoLink(ctx, name)
		if err != nil {
			return "", err
		}
		text += fmt.Sprintf("  %-13s %s/signin/%s\n", name, s.URL, token)
	}
	return text, nil
}

var demoActor = team.Actor{Name: "demo", Admin: true}

// addExample makes a project of the demo, and reports whether it is new.
func (s *Server) addExample(ctx context.Context, id string, file []byte) (made bool, err error) {
	answer := commands.Send(ctx, s.broker, commands.Command{
		Project: id, Actor: demoActor, Reason: "Example", Op: commands.Create, Body: file,
		Members: map[string]team.Role{"designer": team.Designer, "technologist": team.Technologist},
	})
	if answer.Refusal == commands.Exists || answer.Refusal == commands.Damaged {
		return false, nil
	}
	return true, exampleError(id, answer)
}

func exampleError(id string, answer commands.Answer) error {
	if answer.Refusal == "" {
		return nil
	}
	return message.Errorf("server.example_not_stored", "the example %s could not be stored: %s %s", id, answer.Refusal, answer.Message())
}

// allOf joins names with "and" between each two.
func allOf(names []string) message.Message {
	if len(names) < 2 {
		return message.List(names)
	}
	return message.New("server.and", "%s and %v", names[0], allOf(names[1:]))
}

func (s *Server) translate(m message.Message) string { return s.config.Language.Say(m) }

func (s *Server) say(text string) {
	if s.config.Out != nil {
		_, _ = fmt.Fprintln(s.config.Out, text)
	}
}
