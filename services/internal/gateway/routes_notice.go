package gateway

import "context"

// noticeRoutes are about no one project.
func (g *Gateway) noticeRoutes() []route { return nil }

// runNotices works until ctx ends.
func (g *Gateway) runNotices(context.Context) {}
