package app_test

import (
	"context"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tolchain/projections"
	"tolchain/services/internal/accounts"
	"tolchain/services/internal/app"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/metrics"
	"tolchain/services/internal/projector"
	"tolchain/services/internal/team"
	"tolchain/services/internal/worker"
)

// A fixture is the use cases with all their roles, and no HTTP. Its project p belongs to ann.
type fixture struct {
	*testing.T
	*app.App
	ctx context.Context
}

type noWatcher struct{}

func (noWatcher) Changed(projections.Applied)        {}
func (noWatcher) Solved(string, projections.Results) {}

func user(name string) accounts.User { return accounts.User{Name: name, Via: accounts.Session} }

func setUp(t *testing.T) fixture {
	t.Parallel()
	ctx, b := brokertest.Context(t), brokertest.Open(t)
	t.Cleanup(brokertest.Must(commands.Start(b)).Stop)
	p := brokertest.Must(projector.Open(ctx, b, t.TempDir()))
	var running sync.WaitGroup
	running.Go(func() { _ = p.Run(ctx, noWatcher{}) })
	running.Go(func() { worker.Run(ctx, b, metrics.New()) })
	t.Cleanup(running.Wait)
	f := fixture{t, app.New(b, p, metrics.New()), ctx}
	scope := brokertest.Must(f.Enter(ctx, app.Visit{User: user("ann"), Project: "p", Creates: true}))
	file := "tolchain: 1\ndimensions: {a: 15 ±0.1, b: 15 ±0.1}\nrequirements: {height: {formula: a + b, limits: 30 ±0.25}}"
	brokertest.Must(f.Create(ctx, app.Write{Scope: scope}, []byte(file)))
	return f
}

// as returns a write of a member to the main line or, if a number is given, to that proposal.
func (f fixture) as(name string, proposal ...int) app.Write {
	visit := app.Visit{User: user(name), Project: "p"}
	if len(proposal) > 0 {
		visit.Proposal = &proposal[0]
	}
	return app.Write{Scope: brokertest.Must(f.Enter(f.ctx, visit))}
}

func (f fixture) same(want, got any) {
	f.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		f.Fatalf("(-want +got)\n%s", diff)
	}
}

func kindOf[T any](_ T, err error) app.Kind {
	if refusal := app.AsRefusal(err); refusal != nil {
		return refusal.Kind
	}
	return 0
}

func sizeOfA(size string) []byte { return []byte(`{"dimensions": {"a": "` + size + `"}}`) }

func TestANonMemberIsToldWhatAnyoneIsToldOfNoProject(t *testing.T) {
	f := setUp(t)
	_, closed := f.Enter(f.ctx, app.Visit{User: user("bob"), Project: "p"})
	_, missing := f.Enter(f.ctx, app.Visit{User: user("ann"), Project: "q"})
	f.same(app.AsRefusal(missing).Message.Code, app.AsRefusal(closed).Message.Code)
	f.same(app.BadRequest, kindOf(f.Enter(f.ctx, app.Visit{User: user("ann"), Project: "p/1"})))
	f.same(0, len(brokertest.Must(f.Projects(f.ctx, user("bob"), false))))
	f.same(team.Owner, brokertest.Must(f.Projects(f.ctx, user("ann"), false))[0].Role)
}

func TestAWriteIsShownOnceItIsAnswered(t *testing.T) {
	f := setUp(t)
	written := brokertest.Must(f.Patch(f.ctx, f.as("ann"), 1, sizeOfA("15 ±0.2")))
	f.same(2, brokertest.Must(f.Revision(f.ctx, f.as("ann").Scope, "revision", app.Newest)))
	f.same(true, brokertest.Must(f.Holds("p", 2, written.Hash)))
	f.same(app.Conflict, kindOf(f.ExactRevision(f.ctx, f.as("ann").Scope, "base", 1, written.Hash)))
}

func TestEachRefusalHasItsKind(t *testing.T) {
	f := setUp(t)
	ann := f.as("ann")
	brokertest.Must(f.Act(f.ctx, ann, team.Request{Act: team.SetRole, Name: "bob", Role: team.Viewer}))
	brokertest.Must(f.Patch(f.ctx, ann, 0, sizeOfA("15 ±0.2")))
	f.same(app.Conflict, kindOf(f.Patch(f.ctx, ann, 1, sizeOfA("15 ±0.3"))))
	f.same(app.Invalid, kindOf(f.Patch(f.ctx, ann, 0, sizeOfA("fifteen"))))
	f.same(app.Invalid, kindOf(f.Revert(f.ctx, ann, 2, 3)))
	f.same(app.Forbidden, kindOf(f.Patch(f.ctx, f.as("bob"), 0, sizeOfA("16"))))
	f.same(app.Exists, kindOf(f.Create(f.ctx, ann, []byte("tolchain: 1"))))
	f.same(app.NotFound, kindOf(ann.Baseline(1)))
}

func TestAProposalWaitsInTheInboxOfWhoeverIsNext(t *testing.T) {
	f := setUp(t)
	brokertest.Must(f.Act(f.ctx, f.as("ann"), team.Request{Act: team.SetRole, Name: "bob", Role: team.Technologist}))
	f.same(1, brokertest.Must(f.Propose(f.ctx, f.as("bob"), app.NewProposal{Revision: 2, Title: "Wider", Reason: "Cost"})).Number)
	brokertest.Must(f.Patch(f.ctx, f.as("bob", 1), 0, sizeOfA("15 ±0.12")))
	needs := func(name string) (kinds []string) {
		for _, need := range brokertest.Must(f.Inbox(f.ctx, user(name), "")).Needs {
			kinds = append(kinds, need.Kind)
		}
		return kinds
	}
	for _, step := range []struct {
		by       string
		act      team.Act
		ann, bob []string
	}{
		{"bob", team.Submit, []string{app.NeedReview}, nil},
		{"ann", team.Approve, nil, []string{app.NeedMerge}},
		{"bob", team.MergeIn, nil, nil},
	} {
		brokertest.Must(f.ActOnProposal(f.ctx, f.as(step.by, 1), step.act, 2, ""))
		f.same([][]string{step.ann, step.bob}, [][]string{needs("ann"), needs("bob")})
	}
	compared := brokertest.Must(f.Compare(f.ctx, "p", 1, 6))
	f.same([]any{1, "requirements/height"}, []any{compared.EventCount, compared.Effect.Moved[0].Path})
}
