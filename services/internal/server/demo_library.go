package server

import (
	"context"
	"embed"
	"encoding/json"

	"tolchain/model"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/sharing"
	"tolchain/services/internal/team"
)

//go:embed demo/*.yaml
var demoFiles embed.FS

const bearingProject = "shared-bearings"

func demoModel(id string) (*model.Model, []byte, error) {
	file, err := demoFiles.ReadFile("demo/" + id + ".yaml")
	if err != nil {
		return nil, nil, err
	}
	m, err := model.Read(file)
	return m, file, err
}

// shareBearing adds to the demo a project that publishes a bearing, and two assemblies that use it.
func (s *Server) shareBearing(ctx context.Context) error {
	m, file, err := demoModel(bearingProject)
	if err != nil {
		return err
	}
	if made, err := s.addExample(ctx, bearingProject, file); !made || err != nil {
		return err
	}
	bearing, err := sharing.Extract(m, "parts/bearing")
	if err != nil {
		return err
	}
	details, err := json.Marshal(team.ItemRevision{
		Label: bearing.Revision, Name: bearing.Name, PartNumber: bearing.Number, Entry: bearing.Path, Revision: 1, ProjectName: m.Name(), Digest: bearing.Digest,
	})
	if err != nil {
		return err
	}
	publish := commands.Command{Project: bearingProject, Actor: demoActor, Op: commands.Act, Team: &team.Request{Act: team.Publish, Details: details}}
	if err := exampleError(bearingProject, commands.Send(ctx, s.broker, publish)); err != nil {
		return err
	}
	if err := s.addAssembly(ctx, "idler-pulley", bearing, "bearing"); err != nil {
		return err
	}
	return s.addAssembly(ctx, "fan-drive", bearing, "front", "rear")
}

// addAssembly makes a project of the demo, which uses the bearing under each of some ids.
func (s *Server) addAssembly(ctx context.Context, project string, bearing *sharing.Item, ids ...string) error {
	m, _, err := demoModel(project)
	if err != nil {
		return err
	}
	for _, id := range ids {
		edits, err := sharing.Use(m, bearing, sharing.Source{Project: bearingProject, Item: 1, Release: 1}, id)
		if err != nil {
			return err
		}
		if m, _, err = m.Merge(edits); err != nil {
			return err
		}
	}
	file, err := m.MarshalJSON()
	if err == nil {
		_, err = s.addExample(ctx, project, file)
	}
	return err
}
