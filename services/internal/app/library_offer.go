package app

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"tolchain/events"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/background"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/library"
	"tolchain/services/internal/team"
)

const (
	offerRest  = 100 * time.Millisecond // at least, between two rounds
	offerRetry = 2 * time.Second        // after a round that the server could not finish
)

// OfferUpdates opens a proposal in each project that uses an older revision of an item, until ctx ends. What is still to do follows
// from the logs alone, so nothing is lost when a gateway dies, and the command service sees to it that none is opened twice.
func (a *App) OfferUpdates(ctx context.Context) {
	var seen uint64
	for a.Projector.Await(ctx, func() bool { return a.Projector.Ready() && a.Projector.Store.Cursor().Sequence > seen }) && ctx.Err() == nil {
		cursor, began := a.Projector.Store.Cursor().Sequence, time.Now()
		if err := a.offerAll(ctx); err != nil && ctx.Err() == nil {
			slog.Warn("not every project was offered the new revisions of its shared items, which is tried again", "error", err)
			broker.Pause(ctx, offerRetry)
			continue
		}
		seen = cursor
		broker.Pause(ctx, min(max(offerRest, 9*time.Since(began)), offerRetry))
	}
}

// offerAll makes one round. A project that fails stops no other.
func (a *App) offerAll(ctx context.Context) (failure error) {
	var catalog *library.Catalog
	background.Run(func() { catalog, failure = a.catalog(ctx) })
	if failure != nil {
		return failure
	}
	obstacles := map[string][]obstacle{}
	for _, item := range catalog.Items {
		for _, u := range item.Users {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			found, err := a.offerTo(ctx, item, u)
			if failure = cmp.Or(failure, err); found != nil {
				obstacles[u.ID] = append(obstacles[u.ID], *found)
			}
		}
	}
	a.library.obstacles.replace(obstacles)
	for _, p := range catalog.Offered {
		failure = cmp.Or(failure, a.withdrawOutworn(ctx, catalog, p))
	}
	return failure
}

func offerOf(item *library.Item) team.Offer {
	return team.Offer{Project: item.Project, Item: item.Number, Label: item.Latest().Label}
}

// offerTo opens the proposal that brings a user of an item to its latest revision, if that is due. It returns what stands in the way.
func (a *App) offerTo(ctx context.Context, item *library.Item, u library.User) (*obstacle, error) {
	offer, latest := offerOf(item), item.Latest()
	pins := item.Before(latest.Label, u.Pins)
	if len(pins) == 0 || item.Withdrawn != nil || u.Team.Archived != nil {
		return nil, nil
	}
	if offered := u.Team.Offered(offer); offered != nil {
		return nil, a.renewOffer(ctx, item, u.Project, pins, offered)
	}
	if known := a.library.obstacles.find(u.ID, offer); known != nil && known.revision == u.Revision {
		return known, nil
	}
	title := titleOfUpdate(latest, pins)
	err := u.Team.RoomForProposal(latest.Author)
	if err == nil {
		err = a.openOffer(ctx, item, u.Project, pins, title, 0)
	}
	refusal := AsRefusal(err)
	if refusal == nil || refusal.Kind == Unavailable {
		return nil, err
	}
	return &obstacle{offer, u.Revision, Need{
		Kind: NeedUpdate, Pin: pins[0].ID, Text: title, Author: latest.Author, Time: latest.Time,
		Obstacle: refusal.Error(), ObstacleCoded: &refusal.Message,
	}}, nil
}

// titleOfUpdate returns one such as "Bearing 6205: A → B", which suits a project in any language.
func titleOfUpdate(latest *team.ItemRevision, pins []library.Pin) string {
	name := latest.Name
	if latest.PartNumber != "" && !strings.Contains(name, latest.PartNumber) {
		name += " " + latest.PartNumber
	}
	return strings.Join(strings.FieldsFunc(fmt.Sprintf("%s: %s → %s", message.Shorten(name, 100), pins[0].Label, latest.Label), unicode.IsControl), " ")
}

// actFor sends an act of the server in the name of someone who need not be a member of the project. Unlike a user's write, it is given
// up when the server stops, since the next start finds it undone.
func (a *App) actFor(ctx context.Context, name, project string, c commands.Command) error {
	c.Op, c.Project, c.Actor = commands.Act, project, team.Actor{Name: name, Admin: true}
	answer := commands.Send(ctx, a.Broker, c)
	if answer.Refusal != "" {
		return refusalOfAnswer(project, answer)
	}
	a.awaitRevision(ctx, project, answer.Revision) // This spares the next round the same work.
	return nil
}

// openOffer opens the proposal that updates some pins. Unless replaces is 0, it takes the place of the proposal with that number.
func (a *App) openOffer(ctx context.Context, item *library.Item, p *library.Project, pins []library.Pin, title string, replaces int) (err error) {
	latest := item.Latest()
	var before, after *model.Model
	background.Run(func() { before, after, err = a.updatedModel(item, p, pins) })
	if err != nil {
		return err
	}
	details, err := json.Marshal(offerOf(item))
	if err != nil {
		return err
	}
	branch := make([]byte, 8)
	_, _ = rand.Read(branch) // It never fails.
	request := team.Request{
		Act: team.Propose, Name: title, Text: cmp.Or(latest.Note, title), Branch: hex.EncodeToString(branch), Details: details,
		Areas: team.Touched(model.Diff(before, after)), Editors: []team.Signature{latest.Signature}, Number: replaces,
	}
	return a.actFor(ctx, latest.Author, p.ID, commands.Command{Team: &request, Base: p.Revision, Events: events.Of(model.Diff(&model.Model{}, after))})
}

// updatedModel returns the model of a project, and the same with some pins at the latest revision of their item.
func (a *App) updatedModel(item *library.Item, p *library.Project, pins []library.Pin) (before, after *model.Model, err error) {
	defer refuseOnPanic(&err)
	before, errModel := a.Projector.Store.Model(p.ID, p.Revision)
	release, errContent := a.release(item, item.Latest())
	if err := cmp.Or(errModel, errContent); err != nil {
		return nil, nil, err
	}
	if after, err = release.Updated(before, pins); err != nil {
		return nil, nil, refuseFor(Invalid, "", err)
	}
	return before, after, nil
}

// refuseOnPanic is deferred by work that no request carries. One model must not end the process, and then again at every start.
func refuseOnPanic(err *error) {
	if cause := recover(); cause != nil {
		slog.Error("a shared item could not be put into a model", "cause", cause, "stack", string(debug.Stack()))
		*err = refuse(Invalid, "", "library.failed", "tolchain has failed on this model; the server's log says how")
	}
}

// withdrawOutworn withdraws those offers of a project that no one has edited or approved, once a later one has been opened, or no pin is
// left for them to update.
func (a *App) withdrawOutworn(ctx context.Context, catalog *library.Catalog, p *library.Project) (failure error) {
	for _, proposal := range p.Team.Proposals {
		if proposal.Offer == nil || !proposal.Open() || len(proposal.Approvals) > 0 || a.Projector.Store.Summary(proposal.Line(p.ID)).Revision != 1 {
			continue
		}
		item := catalog.Item(library.Key{Project: proposal.Offer.Project, Item: proposal.Offer.Item})
		if item == nil || item.Labelled(proposal.Offer.Label) == nil { // Another gateway may know of a later release.
			continue
		}
		replaced := *proposal.Offer != offerOf(item) && p.Team.Offered(offerOf(item)) != nil
		if !replaced && len(item.Before(proposal.Offer.Label, p.Pins)) > 0 {
			continue
		}
		err := a.actFor(ctx, proposal.Author, p.ID, commands.Command{Team: &team.Request{Act: team.Withdraw, Number: proposal.Number, Seen: 1}})
		if refusal := AsRefusal(err); refusal == nil || refusal.Kind == Unavailable { // Any other says that someone has come first.
			failure = errors.Join(failure, err)
		}
	}
	return failure
}

// An obstacle keeps a project from getting an offer. It is looked at again when the project has changed.
type obstacle struct {
	offer    team.Offer
	revision int
	need     Need
}

// keptObstacles holds the obstacles of the last round, by project.
type keptObstacles struct {
	mu        sync.Mutex
	byProject map[string][]obstacle
}

func (k *keptObstacles) replace(byProject map[string][]obstacle) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.byProject = byProject
}

func (k *keptObstacles) of(project string) []obstacle {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.byProject[project]
}

func (k *keptObstacles) find(project string, offer team.Offer) *obstacle {
	all := k.of(project)
	if at := slices.IndexFunc(all, func(o obstacle) bool { return o.offer == offer }); at >= 0 {
		return &all[at]
	}
	return nil
}

// libraryNeeds returns the updates that could not be proposed to a project and, for those who may publish them, the items with unreleased changes.
func (a *App) libraryNeeds(p Project) (needs []Need) {
	for _, o := range a.library.obstacles.of(p.ID) {
		needs = append(needs, o.need)
	}
	load := sync.OnceValue(func() *model.Model {
		m, _ := a.Projector.Store.Model(p.ID, p.Revision) // The other needs are still worth showing without it.
		return m
	})
	for _, item := range p.team.Items {
		if item.Withdrawn != nil || p.team.MayPublish(p.Role, item.Kind) != nil {
			continue
		}
		latest := item.Latest()
		if a.library.digests.of(library.Key{Project: p.ID, Item: item.Number}, p.Revision, item.Entry, load).differsFrom(latest) {
			needs = append(needs, Need{Kind: NeedUnreleased, Item: item.Number, Text: latest.Name, Author: p.Author, Time: p.Time})
		}
	}
	return needs
}
