package app

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/team"
)

// A CopyOrder says which revision of a project is copied, and where to.
type CopyOrder struct {
	To       string
	Revision int
	Baseline *team.Baseline // that names the revision, or nil
	Name     string         // of the copy's model, or "" for that of the source
	Records  team.Records   // or "" for all
}

// Copied is the answer to a copy.
type Copied struct {
	Project  string       `json:"project"`
	Revision int          `json:"revision"`
	Hash     string       `json:"hash,omitempty"`
	Origin   *team.Origin `json:"origin,omitempty"`
}

// Copy makes a project from a revision of the write's project. The model, the names of the files and the note of the source
// are one change, so that a copy is there whole or not at all.
func (a *App) Copy(ctx context.Context, w Write, order CopyOrder) (Copied, error) {
	if !events.IsProjectID(order.To) {
		return Copied{}, refuse(Invalid, "to", "app.bad_project_id", "%.100q is not a project id; use up to 64 of A-Z, a-z, 0-9, _ and -", order.To)
	}
	c, err := a.copyCommand(w.Scope, order)
	if err != nil {
		return Copied{}, err
	}
	if w.Scope, err = a.Enter(ctx, Visit{User: w.User, Project: order.To, Creates: true}); err != nil {
		return Copied{}, err
	}
	written, err := a.edit(ctx, w, c)
	// The command service tells a non-member that there is no such project, which here means that it is another's.
	if refusal := AsRefusal(err); refusal != nil && (refusal.Kind == Exists || refusal.Kind == NotFound) {
		taken := refuse(Conflict, "to", "app.copy_id_taken", "the id %q is taken; choose another for the copy", order.To)
		taken.sent = true
		return Copied{}, taken
	} else if err != nil {
		return Copied{}, err
	}
	state, err := a.History.Team(order.To)
	if err != nil {
		return Copied{}, err
	}
	return Copied{Project: order.To, Revision: written.Revision, Hash: written.Hash, Origin: state.Origin}, nil
}

// copyCommand returns the command that makes a copy.
func (a *App) copyCommand(from *Scope, order CopyOrder) (none commands.Command, err error) {
	order.Records = cmp.Or(order.Records, team.AllRecords)
	if !slices.Contains([]team.Records{team.AllRecords, team.ValuesOnly, team.NoRecords}, order.Records) {
		return none, refuse(Invalid, "records", "app.bad_records", "records is %.40q, and must be all, values or none", string(order.Records))
	}
	original, err := a.Projector.Store.Model(from.Project, order.Revision)
	if err != nil {
		return none, err
	}
	m, errModel := copiedModel(original, order)
	hash, errHash := a.Hash(from.Project, order.Revision)
	concluded, errConcluded := a.concluded(from.Project, order.Revision, original)
	state, errTeam := a.History.Team(from.Project) // That of the scope may be older than the revision.
	if err := cmp.Or(errModel, errHash, errConcluded, errTeam); err != nil {
		return none, err
	}
	source := team.Source{
		Project: from.Project, Name: original.Name(), Revision: order.Revision, Hash: hash, Records: order.Records,
		OutdatedConclusion: concluded != nil && concluded.Outdated,
	}
	if b := order.Baseline; b != nil {
		source.Baseline, source.BaselineName = b.Number, b.Name
	}
	last, err := a.History.Change(from.Project, order.Revision)
	if err != nil {
		return none, err
	}
	file, err := m.MarshalJSON()
	// A file that was uploaded after the revision goes along only if the model names it, as it does one that got a new name.
	files := slices.DeleteFunc(slices.Clone(state.Files), func(f *team.File) bool {
		return f.Time.After(last.Time) && !bytes.Contains(file, []byte(f.ID))
	})
	return commands.Command{Op: commands.Create, Body: file, Copy: &team.Copy{Source: source, Files: files}}, err
}

// copiedModel returns the model that a copy starts with.
func copiedModel(m *model.Model, order CopyOrder) (*model.Model, error) {
	type object = map[string]any
	each := func(section entry.Section, change func(id string) any) object {
		changes := object{}
		for _, id := range m.IDs(string(section)) {
			changes[id] = change(id)
		}
		return changes
	}
	remove := func(string) any { return nil }
	patch := object{}
	if order.Name != "" {
		patch["name"] = order.Name
	}
	if order.Records != team.AllRecords {
		patch["builds"], patch["concessions"] = each(entry.Builds, remove), each(entry.Concessions, remove)
		patch["measurements"] = each(entry.Measurements, func(string) any { return object{"serials": nil} })
	}
	if order.Records == team.NoRecords {
		patch["measurements"] = each(entry.Measurements, func(id string) any {
			if m.PinOf(string(entry.Measurements.Path(id))) != "" { // It is part of what another project has published.
				return object{"serials": nil}
			}
			return nil
		})
		patch["service"] = object{"stripdowns": each(entry.Stripdowns, remove)}
	}
	data, _ := json.Marshal(patch) // It holds only texts and nulls.
	edits, err := m.Patch(data)
	if err != nil {
		return nil, err
	}
	m, _, err = m.Merge(edits)
	return m, err
}
