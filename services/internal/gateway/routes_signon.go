package gateway

// signOnRoutes need no sign-in, and lie outside /api/v1.
func (g *Gateway) signOnRoutes() []route { return nil }

// groupRoutes lie under a project.
func (g *Gateway) groupRoutes() []route { return nil }
