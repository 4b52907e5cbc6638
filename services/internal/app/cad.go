package app

import (
	"context"
	"maps"
	"slices"

	"tolchain/internal/cad"
	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/cadmodel"
)

func (a *App) cadFile(ctx context.Context, s *Scope, id string) (cadmodel.File, error) {
	assembly, err := a.Assembly(ctx, s, id)
	return cadmodel.File{ID: id, Assembly: assembly}, err
}

// Stack finds the chain between two faces of a project's file, as a patch of a model. It stores nothing.
func (a *App) Stack(ctx context.Context, s *Scope, id string, m *model.Model, request cadmodel.Request) (*cadmodel.Stack, error) {
	file, err := a.cadFile(ctx, s, id)
	if err != nil {
		return nil, err
	}
	return OnDemand(ctx, a, func(ctx context.Context) (*cadmodel.Stack, error) { return cadmodel.Chain(ctx, file, m, request) })
}

// AnnotatedParts gives the parts for which a project's file states tolerances, as a patch of a model. It stores nothing.
func (a *App) AnnotatedParts(ctx context.Context, s *Scope, id string, m *model.Model) (*cadmodel.Change, error) {
	file, err := a.cadFile(ctx, s, id)
	if err != nil {
		return nil, err
	}
	return OnDemand(ctx, a, func(ctx context.Context) (*cadmodel.Change, error) { return cadmodel.Parts(ctx, file, m) })
}

// FileRevision compares two files of a project, and gives the patch that takes a model from the one to the other. It stores nothing.
func (a *App) FileRevision(ctx context.Context, s *Scope, oldID, id string, m *model.Model) (*cadmodel.Revision, error) {
	old, err := a.cadFile(ctx, s, oldID)
	if err != nil {
		return nil, err
	}
	file, err := a.cadFile(ctx, s, id)
	if err != nil {
		return nil, err
	}
	return OnDemand(ctx, a, func(ctx context.Context) (*cadmodel.Revision, error) { return cadmodel.Revise(ctx, old, file, m) })
}

// assembliesOf returns the assemblies of those CAD files of a model that have been read. A document says so where one is missing.
func (a *App) assembliesOf(ctx context.Context, s *Scope, m *model.Model) map[string]*cad.Assembly {
	const mostFiles = 4
	named, assemblies := map[string]bool{}, map[string]*cad.Assembly{}
	for _, part := range m.IDs(string(entry.Parts)) {
		if file, _ := m.PartSource(part); file != "" && len(named) < mostFiles {
			named[file] = true
		}
	}
	for _, id := range slices.Sorted(maps.Keys(named)) {
		if assembly, err := a.Assembly(ctx, s, id); err == nil {
			assemblies[id] = assembly
		}
	}
	return assemblies
}
