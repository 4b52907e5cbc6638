package gateway

// readingRoutes lie under a project, and are for what a measuring machine posts.
func (g *Gateway) readingRoutes() []route { return nil }
