package gateway

// buildRoutes lie under a project, and are for the bench and the builds.
func (g *Gateway) buildRoutes() []route { return nil }
