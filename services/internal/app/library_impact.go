package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/history"
	"tolchain/services/internal/library"
	"tolchain/services/internal/sharing"
	"tolchain/services/internal/team"
)

// What is known of an assembly that uses a changed item.
const (
	ImpactSolved   = "solved"   // Effect says what moves, which may be nothing
	ImpactPending  = "pending"  // it is not solved yet; ask again
	ImpactUnfit    = "unfit"    // it cannot take the change as it stands
	ImpactUnsolved = "unsolved" // solving it has failed, or is past a limit
)

const (
	impactTime = 3 * time.Second // for which a request goes on solving assemblies
	maxImpacts = 5000            // that a gateway keeps
)

// An Impact says what a change of some published items would do to the projects that use them.
type Impact struct {
	Items []ChangedItem `json:"items"`
	// Assemblies lists the projects that the user may see: first those in which something would fail, last those in which nothing moves.
	Assemblies []AffectedAssembly `json:"assemblies"`
	Hidden     int                `json:"hidden"`   // counts the other projects that use the items
	Complete   bool               `json:"complete"` // no assembly is pending
	// Conflicts says that the proposal cannot be merged as it stands, so that its own model is taken in place of the merged one.
	Conflicts bool `json:"conflicts,omitempty"`
}

// A ChangedItem is a published item that a change touches.
type ChangedItem struct {
	LibraryItem
	// Problem says why the item could not be published after the change, as when that removes it. Its users then keep their pins.
	Problem      string           `json:"problem,omitempty"`
	ProblemCoded *message.Message `json:"problem_coded,omitempty"`
	// StaleLabel is the part's own revision after the change, if that label is already published.
	StaleLabel string `json:"stale_label,omitempty"`
}

// An AffectedAssembly is a project with the changed content in the place of its pinned revisions.
type AffectedAssembly struct {
	ItemUser
	Revision int               `json:"revision"`
	State    string            `json:"state"`
	Effect   *history.Effect   `json:"effect,omitempty"` // only if it is solved
	Breaks   []history.Failure `json:"breaks"`
	Names    map[string]string `json:"names,omitempty"` // of the entries that move, by their paths
	// Problem says why it is unfit or unsolved.
	Problem      string           `json:"problem,omitempty"`
	ProblemCoded *message.Message `json:"problem_coded,omitempty"`
}

// ProposalImpact returns what the scope's proposal would do to the users of the published items that it changes.
func (a *App) ProposalImpact(ctx context.Context, s *Scope, revision int) (*Impact, error) {
	impact := &Impact{Items: []ChangedItem{}, Assemblies: []AffectedAssembly{}, Complete: true}
	if len(s.Team.Items) == 0 {
		return impact, nil
	}
	fork, errFork := a.fork(ctx, s, revision)
	catalog, errCatalog := a.catalog(ctx)
	if err := cmp.Or(errFork, errCatalog); err != nil {
		return nil, err
	}
	before, after, edits, err := fork.Merge(nil)
	if impact.Conflicts = errors.As(err, new(model.Conflicts)) || errors.As(err, new(model.Problems)); impact.Conflicts {
		if fork, err = a.History.Fork(s.Project, s.Proposal, 0); err == nil {
			before, after, edits, err = fork.Merge(nil)
		}
	}
	if err != nil {
		return nil, err
	}
	renames := slices.DeleteFunc(edits, func(e model.Edit) bool { return e.Op != model.Renamed })
	proposed, err := OnDemand(ctx, a, func(context.Context) (proposed []library.Release, _ error) {
		for _, published := range s.Team.Items {
			path := s.Team.PathAt(published.Entry, fork.Main)
			release := library.Release{Item: catalog.Item(library.Key{Project: s.Project, Item: published.Number}), Revision: fork.Main, Renames: renames}
			proposed = append(proposed, impact.addItem(release, digestOf(before, path), after, team.PathAfter(path, renames))...)
		}
		return proposed, nil
	})
	if err != nil {
		return nil, err
	}
	return impact, a.addAssemblies(ctx, s, impact, proposed)
}

// ReleaseImpact returns what releasing an item, as the main line now has it, would do to its users.
func (a *App) ReleaseImpact(ctx context.Context, s *Scope, number int) (*Impact, error) {
	if _, err := s.Team.Item(number); err != nil {
		return nil, err
	}
	newest := a.Projector.Store.Summary(s.Project).Revision
	item, _, errItem := a.published(ctx, library.Key{Project: s.Project, Item: number}, "")
	m, errModel := a.Projector.Store.Model(s.Project, newest)
	if err := cmp.Or(errItem, errModel); err != nil {
		return nil, err
	}
	impact := &Impact{Items: []ChangedItem{}, Assemblies: []AffectedAssembly{}, Complete: true}
	return impact, a.addAssemblies(ctx, s, impact, impact.addItem(library.Release{Item: item, Revision: newest}, item.Latest().Digest, m, item.Entry))
}

// digestOf returns the digest of an entry's content, or "" if it cannot be published.
func digestOf(m *model.Model, path string) string {
	content, err := sharing.Extract(m, path)
	if err != nil {
		return ""
	}
	return content.Digest
}

// addItem lists an item unless its entry in a model still has an earlier digest. It completes the release, if there could be one.
func (i *Impact) addItem(r library.Release, earlier string, m *model.Model, path string) []library.Release {
	item := r.Item
	changed := ChangedItem{LibraryItem: listedItem(item)}
	content, err := sharing.Extract(m, path)
	if err != nil {
		if earlier != "" {
			changed.Problem, changed.ProblemCoded = err.Error(), new(message.Of(err))
			i.Items = append(i.Items, changed)
		}
		return nil
	}
	if content.Digest == earlier {
		return nil
	}
	if own := strings.TrimSpace(content.Revision); item.Labelled(own) != nil && content.Digest != item.Latest().Digest {
		changed.StaleLabel = own
	}
	i.Items = append(i.Items, changed)
	r.Content, r.Label = content, library.NextLabel(item.Item)
	return []library.Release{r}
}

// A substitution puts new content in the place of some pins of one project.
type substitution struct {
	library.User // with the pins of all the items
	releases     []library.Release
}

// substitutionsOf returns one for each project that uses any of some items, with the archived ones last.
func substitutionsOf(proposed []library.Release) []*substitution {
	byProject := map[string]*substitution{}
	for _, release := range proposed {
		for _, u := range release.Item.Users {
			if byProject[u.ID] == nil {
				byProject[u.ID] = &substitution{User: library.User{Project: u.Project}}
			}
			s := byProject[u.ID]
			s.Pins, s.releases = append(s.Pins, u.Pins...), append(s.releases, release)
		}
	}
	var active, archived []*substitution
	for _, id := range slices.Sorted(maps.Keys(byProject)) {
		if s := byProject[id]; s.Team.Archived == nil {
			active = append(active, s)
		} else {
			archived = append(archived, s)
		}
	}
	return append(active, archived...)
}

// key stands for all that the outcome depends on.
func (s *substitution) key(edited int) string {
	var key strings.Builder
	fmt.Fprint(&key, s.ID, " ", edited)
	for _, r := range s.releases {
		fmt.Fprint(&key, " ", r.Item.Key(), r.Content.Digest, len(r.Item.Source.Renames), r.Renames)
	}
	return key.String()
}

// addAssemblies adds the users of some items. Those that the scope's user may not see are counted, and never solved for them.
func (a *App) addAssemblies(ctx context.Context, s *Scope, impact *Impact, proposed []library.Release) error {
	patient, cancel := context.WithTimeout(ctx, impactTime)
	defer cancel()
	for _, sub := range substitutionsOf(proposed) {
		if !sees(s.User, sub.Team) {
			impact.Hidden++
			continue
		}
		edited, err := a.History.LastEdit(sub.ID)
		if err != nil {
			return err
		}
		// A project that has been edited since the catalog was read must not be kept under its later revision.
		key := sub.key(min(edited, sub.Revision))
		assembly := a.library.impacts.await(patient, key, func(ctx context.Context) (AffectedAssembly, bool) { return a.solveAssembly(ctx, sub) })
		assembly.ItemUser, assembly.Revision = a.itemUser(sub.User), sub.Revision
		assembly.Breaks = append([]history.Failure{}, assembly.Breaks...)
		impact.Assemblies = append(impact.Assemblies, assembly)
		impact.Complete = impact.Complete && assembly.State != ImpactPending
	}
	slices.SortStableFunc(impact.Assemblies, func(a, b AffectedAssembly) int { return a.rank() - b.rank() })
	return nil
}

func (a AffectedAssembly) rank() int {
	switch {
	case len(a.Breaks) > 0:
		return 0
	case a.State != ImpactSolved:
		return 1
	case a.Effect.MovedCount > 0:
		return 2
	}
	return 3
}

// solveAssembly returns the outcome of a substitution, and whether that would be the same another time.
func (a *App) solveAssembly(ctx context.Context, s *substitution) (outcome AffectedAssembly, lasting bool) {
	failed := func(state string, err error) AffectedAssembly {
		return AffectedAssembly{State: state, Problem: err.Error(), ProblemCoded: new(message.Of(err))}
	}
	outcome, err := OnDemand(ctx, a, func(ctx context.Context) (_ AffectedAssembly, err error) {
		defer refuseOnPanic(&err)
		before, err := a.Projector.Store.Model(s.ID, s.Revision)
		if err != nil {
			return AffectedAssembly{}, err
		}
		after := before
		for _, release := range s.releases {
			if after, err = release.Updated(after, s.Pins); err != nil {
				return failed(ImpactUnfit, err), nil
			}
		}
		effect, err := history.Compare(ctx, before, after, nil)
		if err != nil {
			return AffectedAssembly{}, err
		}
		names := map[string]string{}
		for _, moved := range effect.Moved {
			if name := cmp.Or(after.EntryName(moved.Path), before.EntryName(moved.Path)); name != "" {
				names[moved.Path] = name
			}
		}
		return AffectedAssembly{State: ImpactSolved, Effect: effect, Breaks: effect.Failures, Names: names}, nil
	})
	if err != nil {
		return failed(ImpactUnsolved, err), false
	}
	return outcome, true
}

// keptImpacts holds the outcomes of substitutions, and those that are being solved.
type keptImpacts struct {
	mu    sync.Mutex
	tasks map[string]*impactTask
}

type impactTask struct {
	done    chan struct{}
	outcome AffectedAssembly
	expires time.Time // of a failure, which is tried again after a while
}

// await returns the outcome for a key, or a pending one once ctx has ended. Solving starts only before that, and then goes on by
// itself for the next request. So one request leaves at most one task behind.
func (k *keptImpacts) await(ctx context.Context, key string, solve func(context.Context) (AffectedAssembly, bool)) AffectedAssembly {
	task := k.taskFor(ctx, key, solve)
	if task != nil {
		select {
		case <-task.done:
		case <-ctx.Done():
		}
		select {
		case <-task.done:
			return task.outcome
		default:
		}
	}
	return AffectedAssembly{State: ImpactPending}
}

func (k *keptImpacts) taskFor(ctx context.Context, key string, solve func(context.Context) (AffectedAssembly, bool)) *impactTask {
	k.mu.Lock()
	defer k.mu.Unlock()
	task := k.tasks[key]
	if expired := task != nil && !task.expires.IsZero() && time.Now().After(task.expires); task != nil && !expired || ctx.Err() != nil {
		return task
	}
	if k.tasks == nil || len(k.tasks) >= maxImpacts {
		k.tasks = map[string]*impactTask{}
	}
	task = &impactTask{done: make(chan struct{})}
	k.tasks[key] = task
	go func() {
		defer close(task.done)
		outcome, lasting := solve(context.WithoutCancel(ctx))
		k.mu.Lock()
		defer k.mu.Unlock()
		if task.outcome = outcome; !lasting {
			task.expires = time.Now().Add(solveTime)
		}
	}()
	return task
}
