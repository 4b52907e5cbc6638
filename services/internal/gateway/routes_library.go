package gateway

import "context"

// libraryRoutes are about no one project.
func (g *Gateway) libraryRoutes() []route { return nil }

// sharingRoutes lie under a project.
func (g *Gateway) sharingRoutes() []route { return nil }

// pinRoutes lie under a project, and also under each of its proposals.
func (g *Gateway) pinRoutes() []route { return nil }

// runLibrary works until ctx ends.
func (g *Gateway) runLibrary(context.Context) {}
