package gateway

// matchRoutes lie under a project, and are for matching.
func (g *Gateway) matchRoutes() []route { return nil }
