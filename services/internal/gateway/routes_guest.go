package gateway

// guestRoutes lie under a project.
func (g *Gateway) guestRoutes() []route { return nil }
