package server

import (
	"context"
	"fmt"
	"slices"

	"tolchain/examples"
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
		return fmt.Sprintf("\nOpen this link to make the owner's account. It works once:\n  %s/signin/%s\n", s.URL, token), nil
	}
	for _, id := range slices.Backward(examples.IDs()) { // the list shows the latest first
		answer := commands.Send(ctx, s.broker, commands.Command{
			Project: id, Actor: team.Actor{Name: "demo", Admin: true}, Reason: "Example", Op: commands.Create, Body: examples.File(id),
			Members: map[string]team.Role{"designer": team.Designer, "technologist": team.Technologist},
		})
		if answer.Refusal != "" && answer.Refusal != commands.Exists && answer.Refusal != commands.Damaged {
			return "", fmt.Errorf("the example %s could not be stored: %s %s", id, answer.Refusal, answer.Detail)
		}
	}
	text := "\nOpen each link in a browser of its own, or one in a private window:\n"
	for _, name := range []string{"designer", "technologist"} {
		token, err := people.DemoLink(ctx, name)
		if err != nil {
			return "", err
		}
		text += fmt.Sprintf("  %-13s %s/signin/%s\n", name, s.URL, token)
	}
	return text, nil
}
