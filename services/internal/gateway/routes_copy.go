package gateway

// copyRoutes lie under a project.
func (g *Gateway) copyRoutes() []route { return nil }
