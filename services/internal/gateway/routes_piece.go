package gateway

// pieceRoutes lie under a project, and are for pieces, their concessions and their traces.
func (g *Gateway) pieceRoutes() []route { return nil }
