package app

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
	"tolchain/services/internal/report"
	"tolchain/services/internal/team"
	"tolchain/services/internal/version"
)

// DocumentOf says what a report or a workbook is to show.
type DocumentOf struct {
	Revision int
	Baseline *team.Baseline  // or nil
	Results  json.RawMessage // the results document
	Language string
}

// Document writes a report or a workbook.
func (a *App) Document(ctx context.Context, s *Scope, kind report.Kind, of DocumentOf) ([]byte, error) {
	m, err := a.Projector.Store.Model(s.Line, of.Revision)
	if err != nil {
		return nil, err
	}
	source := report.Source{Model: m, Origin: s.Project, Revision: of.Revision, Version: version.String(), Time: time.Now(), Language: of.Language}
	source.CAD = a.assembliesOf(ctx, s, m)
	source.File = func(id string) ([]byte, error) { return a.pictureBytes(ctx, s, id) }
	if source.Concluded, err = a.concluded(s.Line, of.Revision, m); err != nil {
		return nil, err
	}
	if s.Proposal != nil {
		source.Proposal = s.Proposal.Title
	} else {
		source.Signoffs = signoffs(s.Team, of.Revision)
	}
	if of.Baseline != nil {
		source.Baseline, source.Version = of.Baseline.Name, of.Baseline.Version
	}
	if s.Proposal == nil {
		source.Waivers = waivers(s.Team, of)
	}
	if err := json.Unmarshal(of.Results, &source.Results); err != nil {
		return nil, err
	}
	return OnDemand(ctx, a, func(context.Context) ([]byte, error) { return kind.Write(source) })
}

// pictureBytes returns the content of a drawing or a logo.
func (a *App) pictureBytes(ctx context.Context, s *Scope, id string) ([]byte, error) {
	file, err := a.File(ctx, s, id)
	if err != nil {
		return nil, err
	}
	content, err := a.OpenFile(ctx, file)
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()
	return report.ReadPicture(content)
}

// concluded finds who wrote the conclusion that a model has at a revision. It returns nil if nobody has.
func (a *App) concluded(line string, revision int, m *model.Model) (*report.Concluded, error) {
	const mostChanges = 1000
	if !m.Has(string(entry.Document)) {
		return nil, nil
	}
	changes, err := a.History.OfEntry(line, string(entry.Document), revision, revision, mostChanges)
	if err != nil {
		return nil, err
	}
	for _, c := range changes {
		at := slices.IndexFunc(c.Events, func(e events.Event) bool {
			return e.Path == string(entry.Document) && (e.Field == "conclusion" || e.Field == "")
		})
		if at < 0 {
			continue
		} else if c.Revision == 1 { // It came with the file, or with the base of a proposal, so its author is not known.
			return a.concludedAt(line, 1, m, report.Concluded{})
		}
		e := c.Events[at]
		return a.concludedAt(line, c.Revision, m, report.Concluded{Author: cmp.Or(e.FieldAuthors["conclusion"], e.Author, c.Author), Time: c.Time})
	}
	return nil, nil
}

// concludedAt adds whether a model differs, in what figures depend on, from that at the revision of its conclusion.
func (a *App) concludedAt(line string, revision int, m *model.Model, by report.Concluded) (*report.Concluded, error) {
	then, err := a.Projector.Store.Model(line, revision)
	if err != nil {
		return nil, err
	}
	state, err := a.History.Team(line)
	if err != nil {
		return nil, err
	}
	by.Revision = revision
	copiedOutdated := revision == 1 && state.Origin != nil && state.Origin.OutdatedConclusion
	by.Outdated = copiedOutdated || slices.ContainsFunc(model.Diff(then, m), func(e model.Edit) bool {
		return e.Op != model.Reordered && !entry.Path(e.Path).OnlyDescribes(e.Field)
	})
	return &by, nil
}

// waivers lists the releases of a document's revision that have a waiver, or lack one.
func waivers(state *team.State, of DocumentOf) (all []report.Waiver) {
	for _, b := range state.Baselines {
		shown := b.Revision == of.Revision && (of.Baseline == nil || of.Baseline.Number == b.Number)
		if shown && (b.Waiver != "" || b.NoWaiver) {
			all = append(all, report.Waiver{Baseline: b.Name, Author: b.Released.Author, Text: b.Waiver})
		}
	}
	return all
}

// signoffs lists the baselines and the merged proposals up to a revision. Each names its own revision, so that none is
// taken for an approval of what came later.
func signoffs(state *team.State, revision int) (all []report.Signoff) {
	add := func(act, what string, by team.Signature, remark string, areas ...string) {
		all = append(all, report.Signoff{Act: act, What: what, Author: by.Author, Time: by.Time, Remark: remark, Areas: areas})
	}
	for _, b := range state.Baselines {
		if what := fmt.Sprintf("%s (r%d)", b.Name, b.Revision); b.Revision <= revision {
			add("made the baseline", what, b.Signature, b.Note)
			if b.Released != nil {
				add("released", what, *b.Released, b.Waiver)
				all[len(all)-1].Waived, all[len(all)-1].NoWaiver = b.Waiver != "", b.NoWaiver
			}
		}
	}
	for _, p := range state.Proposals {
		if p.Merge != nil && p.Merge.Revision <= revision {
			what := fmt.Sprintf("%s (r%d)", p.Title, p.Merge.Revision)
			add("proposed", what, p.Signature, p.Reason)
			for _, editor := range p.Editors {
				if editor.Author != p.Author {
					add("edited", what, editor, "")
				}
			}
			for _, a := range p.Approvals {
				add("approved", what, a.Signature, a.Text, a.Areas...)
			}
			add("merged", what, p.Merge.Signature, "")
		}
	}
	slices.SortStableFunc(all, func(a, b report.Signoff) int { return a.Time.Compare(b.Time) })
	return all
}
