package gateway

import "context"

// searchRoutes are about no one project.
func (g *Gateway) searchRoutes() []route { return nil }

// runSearch works until ctx ends.
func (g *Gateway) runSearch(context.Context) {}
