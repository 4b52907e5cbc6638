package app

import (
	"context"

	"tolchain/model"
	"tolchain/services/internal/stack"
)

// SectionOfStack lays out the section of a model in a direction. It reads the whole model, so it waits for its caller's turn.
func (a *App) SectionOfStack(ctx context.Context, m *model.Model, direction string) (*stack.Section, error) {
	return OnDemand(ctx, a, func(context.Context) (*stack.Section, error) { return stack.Of(m, direction), nil })
}
