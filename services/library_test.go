package services_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"tolchain/events"
	"tolchain/services/internal/broker"
	"tolchain/services/internal/server"
)

func init() {
	const P, B = "/projects/{id}", "/projects/{id}/proposals/{proposal}"
	// The project "shelf" publishes a part, which the setups use.
	const stock, offer = "PUT shelf/model", "POST shelf/publications?reason=part"
	const publish, use, open = "POST p/publications", "POST p/pins", "POST p/proposals"
	const spacer, housing = `{"project": "shelf", "item": 1}`, `{"entry": "parts/housing"}`
	published := []string{publish}
	rows := []row{
		{"POST " + P + "/publications", housing, "do", 200, nil},
		{"POST " + P + "/publications", `{"entry": "methods/honing"}`, "to", 200, []string{"PATCH p/model?reason=method"}},
		{"GET " + P + "/publications", "", "vidto", 200, []string{stock, offer, publish}},
		{"GET /library", "", "vidtox", 200, nil},
		{"GET /library/{project}/{item}", "", "vidtox", 200, nil},
		{"GET " + P + "/publications/{item}", "", "vidto", 200, published},
		{"GET " + P + "/publications/{item}/impact", "", "vidto", 200, published},
		{"POST " + P + "/publications/{item}/withdraw", "", "do", 200, published},
		{"POST " + P + "/publications/{item}/restore", "", "do", 200, published},
		{"GET " + B + "/impact", "", "vidto", 200, []string{publish, open}},
	}
	for line, allowed := range map[string]string{P: "do", B: "dto"} {
		setup := []string{use, open}
		rows = append(rows,
			row{"GET " + line + "/pins", "", "vidto", 200, setup},
			row{"POST " + line + "/preview/pins", spacer, "vidto", 200, setup},
			row{"POST " + line + "/preview/pins/{pin}", "", "vidto", 200, setup},
			row{"POST " + line + "/pins", spacer, allowed, 200, []string{open}},
			row{"POST " + line + "/pins/{pin}/update", "", allowed, 200, setup},
			row{"DELETE " + line + "/pins/{pin}", "", allowed, 200, setup})
	}
	topics = append(topics, topic{
		rows: rows,
		bodies: map[string]string{
			stock: spacers, offer: `{"entry": "parts/spacer"}`, publish: housing, use: spacer,
			"PATCH p/model?reason=method": `{"methods": {"honing": {"grade": 5}}}`,
		},
		values: []string{"{project}", "shelf", "{item}", "1", "{pin}", "spacer"},
	})
}

// spacers is a project with a part that has a plan and measurements, and with another part that it keeps to itself.
const spacers = `tolchain: 1
name: Spacers
parts:
  spacer: {name: Spacer, number: SP-20, revision: A, faces: {left: left, right: right}}
  prototype: {name: Secret prototype}
dimensions:
  width: {size: 20 ±0.05, from: spacer.left, to: spacer.right}
  secret: {size: 7.77 ±0.1, from: prototype.left, to: prototype.right}
processes:
  turning:
    part: spacer
    blank:
      bar: {from: left, to: right, tolerance: 1}
    cuts:
      face: {op: 10, step: 1, surface: right, datum: left, tolerance: 0.06, min_stock: 0.5}
measurements:
  first: {of: width, values: [20.01, 19.99, 20.00, 20.02, 19.98]}
`

// assemblyWith returns a model whose gap, once it has the spacer, is 1 ±(0.05 + the spacer's tolerance).
func assemblyWith(name, limits string) string {
	return fmt.Sprintf(`tolchain: 1
name: %s
dimensions:
  pocket: {size: 21 ±0.05, from: case.left, to: case.right}
joints:
  seat: {from: case.left, to: spacer.left}
requirements:
  gap: {name: Gap, from: spacer.right, to: case.right, limits: %s, method: worst_case}
`, name, limits)
}

const (
	useSpacer   = `{"project": "spacers", "item": 1}`
	widenSpacer = `{"dimensions": {"width": {"size": "20 ±0.1"}}}`
	releaseB    = `{"entry": "parts/spacer", "label": "B", "note": "It is no longer ground"}`
)

// shareSpacer publishes the spacer, and uses it in some new projects, all with the admin token.
func shareSpacer(c *client, users ...string) {
	c.do("PUT spacers/model", spacers)
	c.do("POST spacers/publications", `{"entry": "parts/spacer"}`)
	for _, id := range users {
		c.do("PUT "+id+"/model", assemblyWith(id, "0.88..1.12"))
		c.do("POST "+id+"/pins", useSpacer)
	}
}

// awaitValue waits until the answer to a request has a value at a path, and returns that answer.
func (c *client) awaitValue(request, path string, want any) (answer document) {
	c.t.Helper()
	until(c.t, fmt.Sprint(request, " has ", want, " at ", path), func() bool {
		answer = c.do(request, "")
		return answer.at(path) == want
	})
	return answer
}

func (d document) refusalCode() any { return d.at("detail_coded/code") }

func holdsNone(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Fatalf("%.600s\nholds %s", text, part)
		}
	}
}

func TestAChangeOfASharedPartFromProposalToEveryAssembly(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	ann, bob, tom := c.person("ann", ""), c.person("bob", ""), c.person("tom", "")
	ann.do("PUT spacers/model", spacers)
	same(t, 1.0, ann.do("POST spacers/publications", `{"entry": "parts/spacer"}`).at("number"))

	// Bob is no member of the spacers, and sees of them only what is published.
	same(t, []any{1.0, "SP-20", "A"}, bob.do("GET /api/v1/library?kind=part&text=sp-20", "").all("total", "items/0/latest/number", "items/0/latest/label"))
	holdsNone(t, bob.do("GET /api/v1/library/spacers/1", "").text, "prototype", "7.77")
	for id, limits := range map[string]string{"tight": "0.88..1.12", "loose": "0.5..1.5", "hidden": "0.88..1.12"} {
		c.do("PUT "+id+"/model", assemblyWith("The "+id+" one", limits))
		c.do("PUT "+id+"/members/bob", `{"role": "designer"}`)
		c.do("PUT "+id+"/members/tom", `{"role": "technologist"}`)
		bob.do("POST "+id+"/pins", useSpacer)
		if id != "hidden" {
			c.do("PUT "+id+"/members/ann", `{"role": "viewer"}`)
		}
	}
	same(t, "pass", bob.do("GET tight/results", "").at("requirements/gap/verdict"))
	bob.do("POST tight/baselines", `{"name": "First", "release": true}`)
	same(t, "team.main_line_locked", bob.want(403, "DELETE tight/pins/spacer", "").refusalCode())

	ann.do("POST spacers/proposals", `{"title": "Widen", "reason": "Grinding costs too much"}`)
	same(t, []any{}, ann.do("GET spacers/proposals/1/impact", "").at("items"))
	ann.do("PATCH spacers/proposals/1/model", widenSpacer)
	impact := ann.awaitValue("GET spacers/proposals/1/impact", "complete", true)
	same(t, []any{"tight", "requirements/gap", "loose", []any{}, nil, 1.0, "A"}, impact.all(
		"assemblies/0/project", "assemblies/0/breaks/0/path", "assemblies/1/project", "assemblies/1/breaks", "assemblies/2", "hidden", "items/0/stale_label"))
	for side, want := range map[string]float64{"before": 1.1, "after": 1.15} {
		if got := impact.at("assemblies/0/effect/moved/0/" + side + "/worst_case/max").(float64); math.Abs(got-want) > 1e-9 {
			t.Errorf("the largest gap %s is %v, want %v", side, got, want)
		}
	}
	holdsNone(t, impact.text+ann.do("GET /api/v1/library/spacers/1", "").text, `"project":"hidden"`, "hidden one")

	for _, act := range []string{"submit", "approve", "merge"} {
		ann.do("POST spacers/proposals/1/"+act, "")
	}
	same(t, []any{"unreleased", 1.0}, ann.do("GET /api/v1/needs?project=spacers", "").all("needs/0/kind", "needs/0/item"))
	same(t, []any{true, "B", "dimensions/width"}, ann.do("GET spacers/publications/1", "").all("unreleased", "next_label", "events/0/path"))
	same(t, impact.at("assemblies"), ann.awaitValue("GET spacers/publications/1/impact", "complete", true).at("assemblies"))
	same(t, "library.label_used", ann.want(409, "POST spacers/publications", `{"entry": "parts/spacer", "note": "n"}`).refusalCode())
	ann.do("POST spacers/publications", releaseB)
	same(t, "B", ann.do("GET spacers/model", "").at("parts/spacer/revision"))
	same(t, []any{}, ann.do("GET /api/v1/needs?project=spacers", "").at("needs"))

	for _, id := range []string{"tight", "loose", "hidden"} {
		bob.awaitValue("GET "+id+"/pins", "pins/0/proposal", 1.0)
		same(t, []any{"submitted", "ann", "Spacer SP-20: A → B", "It is no longer ground", []any{"design"}},
			bob.do("GET "+id+"/proposals/1", "").all("state", "author", "title", "reason", "may_approve"))
	}
	ann.want(404, "GET hidden/proposals/1", "")
	same(t, "requirements/gap", bob.do("GET tight/proposals/1", "").at("breaks/0/path"))
	bob.do("POST tight/proposals/1/decline", `{"reason": "The gap fails"}`)
	bob.do("POST loose/proposals/1/approve", "")
	same(t, "merge", tom.do("GET /api/v1/needs?project=loose", "").at("needs/0/kind"))
	tom.do("POST loose/proposals/1/merge", "")
	same(t, []any{"current", "B"}, bob.do("GET loose/pins", "").all("pins/0/state", "pins/0/label"))
	same(t, "20 ±0.1", bob.do("GET loose/model", "").at("dimensions/width/size"))
	same(t, "20 ±0.05", bob.do("GET tight/model", "").at("dimensions/width/size"))
}

func TestAReleaseIsOfferedOnceAndAnewOnlyByTheNext(t *testing.T) {
	t.Parallel()
	_, url := outsideBroker(t)
	c, other := start(t, server.Config{NATS: url}), start(t, server.Config{NATS: url})
	shareSpacer(c, "untouched", "edited", "withdrawn", "archived", "updated")
	c.do("POST archived/archive", "")
	c.do("PATCH spacers/model", widenSpacer)
	c.do("POST spacers/publications", releaseB)
	for _, id := range []string{"untouched", "edited", "withdrawn", "updated"} {
		other.awaitValue("GET "+id+"/team", "proposals/0/state", "submitted")
	}
	c.do("PATCH edited/proposals/1/model", `{"dimensions": {"pocket": {"size": "21 ±0.02"}}}`)
	c.do("POST withdrawn/proposals/1/withdraw", "")
	c.do("POST updated/pins/spacer/update", "")
	c.awaitValue("GET updated/team", "proposals/0/state", "withdrawn")
	same(t, []any{}, c.do("GET archived/team", "").at("proposals"))
	c.do("POST archived/unarchive", "")
	c.awaitValue("GET archived/team", "proposals/0/offer/label", "B")

	// The source's renames are followed, and the sizes keep their local ids.
	c.do("POST spacers/rename", `{"from": "dimensions/width", "to": "length"}`)
	c.do("POST spacers/rename", `{"from": "parts/spacer", "to": "ring"}`)
	c.do("PATCH spacers/model", `{"dimensions": {"length": {"size": "20 ±0.06"}}}`)
	same(t, 1.0, c.do("POST spacers/publications", `{"entry": "parts/ring", "label": "C", "note": "Finely turned"}`).at("number"))
	for id, first := range map[string]string{"untouched": "withdrawn", "edited": "submitted", "withdrawn": "withdrawn", "updated": "withdrawn"} {
		c.awaitValue("GET "+id+"/team", "proposals/1/offer/label", "C")
		same(t, nil, c.awaitValue("GET "+id+"/team", "proposals/0/state", first).at("proposals/2"))
	}
	same(t, "20 ±0.06", c.do("GET untouched/proposals/2/model", "").at("dimensions/width/size"))
	c.do("POST updated/pins/spacer/update", `{"label": "A"}`)
	same(t, "20 ±0.05", c.do("GET updated/model", "").at("dimensions/width/size"))
}

func TestAnAssemblyThatCannotTakeAReleaseIsTold(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	shareSpacer(c, "p")
	c.do("PATCH p/model", `{"requirements": {"own": {"formula": "width", "limits": "19..21"}}}`)
	c.do("PATCH spacers/model", `{"dimensions": {"width": null}, "measurements": null, "processes": null}`)
	impact := c.awaitValue("GET spacers/publications/1/impact", "complete", true)
	same(t, []any{"unfit", nil}, impact.all("assemblies/0/state", "assemblies/0/effect"))
	contains(t, fmt.Sprint(impact.at("assemblies/0/problem")), "which revision B of the shared part SP-20 does not have")
	c.do("POST spacers/publications", releaseB)
	contains(t, fmt.Sprint(c.awaitValue("GET /api/v1/needs?project=p", "needs/0/kind", "update").at("needs/0/obstacle")), "requirements/own")
	c.do("PATCH p/model", `{"requirements": {"own": null}}`)
	c.awaitValue("GET /api/v1/needs?project=p", "needs/0/kind", "review")
}

func TestWhoMayChangeAPin(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	shareSpacer(c)
	c.do("PUT p/model", assemblyWith("p", "0..2"))
	designer, technologist := c.person("designer", "designer"), c.person("technologist", "technologist")
	before := c.do("GET p/model", "").text

	same(t, "library.may_not_pin", technologist.want(403, "POST p/pins", useSpacer).refusalCode())
	same(t, []any{"error", "pass", true}, designer.do("POST p/preview/pins", useSpacer).all("effect/before/verdict", "effect/after/verdict", "may_change"))
	keyed := designer.with("Idempotency-Key", "use")
	used := keyed.do("POST p/pins", useSpacer).revision()
	same(t, used, keyed.do("POST p/pins", useSpacer).revision())
	same(t, "designer", c.do("GET p/history", "").at("changes/0/author"))
	undone := designer.do("POST p/revert", fmt.Sprintf(`{"revision": %d}`, used)).revision()
	same(t, before, c.do("GET p/model", "").text)
	designer.do("POST p/revert", fmt.Sprintf(`{"revision": %d}`, undone))

	designer.do("POST p/revert", fmt.Sprintf(`{"revision": %d}`, designer.do("DELETE p/pins/spacer", "").revision()))

	// Once it is detached, the plan is the technologist's, and a pin does not take it back.
	pins, _ := json.Marshal(map[string]any{"pins": c.do("GET p/model", "").at("pins")})
	designer.do("DELETE p/pins/spacer", "")
	designer.want(403, "PATCH p/model", `{"processes": null}`)
	designer.want(403, "PATCH p/model", string(pins))
	same(t, "team.not_your_area", designer.want(403, "POST p/pins", useSpacer).refusalCode())
	same(t, false, designer.do("POST p/preview/pins", useSpacer).at("may_change"))

	c.do("PATCH spacers/model", `{"methods": {"honing": {"grade": 5}}}`)
	c.do("POST spacers/publications", `{"entry": "methods/honing"}`)
	const useMethod = `{"project": "spacers", "item": 2}`
	designer.want(403, "POST p/pins", useMethod)
	technologist.do("POST p/pins", useMethod)
	c.do("POST spacers/publications/2/withdraw", "")
	same(t, "library.use_withdrawn", technologist.want(409, "POST p/pins", useMethod).refusalCode())
	same(t, "current", c.do("GET p/pins", "").at("pins/0/state"))
	same(t, 1.0, c.do("GET /api/v1/library", "").at("total"))
}

func TestAPinThatThisServerHasNotPublishedGetsNothing(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	shareSpacer(c, "p")
	file := c.do("GET p/model", "").text
	c.do("PUT elsewhere/model", strings.Replace(spacers, "20 ±0.05", "20 ±0.04", 1))
	c.do("POST elsewhere/publications", `{"entry": "parts/spacer"}`)
	c.do("PUT forged/model", strings.Replace(file, `"project":"spacers"`, `"project":"elsewhere"`, 1))
	same(t, []any{"unknown", nil}, c.do("GET forged/pins", "").all("pins/0/state", "pins/0/latest"))
	same(t, "library.pin_unknown", c.want(409, "POST forged/pins/spacer/update", "").refusalCode())
	same(t, 0.0, c.do("GET /api/v1/library/elsewhere/1", "").at("user_count"))
	same(t, strings.ReplaceAll(c.want(404, "GET /api/v1/library/forged/1", "").text, "forged", "none"), c.want(404, "GET /api/v1/library/none/1", "").text)
}

func TestPublishingFromABaselineAndAfterARelease(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	c.do("PUT spacers/model", spacers)
	c.do("POST spacers/baselines", `{"name": "First"}`)
	c.do("POST spacers/rename", `{"from": "parts/spacer", "to": "ring"}`)
	c.do("PATCH spacers/model", widenSpacer)
	c.do("POST spacers/baselines/1/release", "")
	keyed := c.with("Idempotency-Key", "publish")
	first := keyed.do("POST spacers/publications?baseline=1", `{"entry": "parts/ring"}`)
	same(t, first.all("revision", "number"), keyed.do("POST spacers/publications?baseline=1", `{"entry": "parts/ring"}`).all("revision", "number"))
	same(t, []any{"First", "20 ±0.05"}, c.do("GET /api/v1/library/spacers/1", "").all("latest/baseline", "content/dimensions/width/size"))
	same(t, []any{"parts/ring", true}, c.do("GET spacers/publications", "").all("publications/0/entry", "publications/0/unreleased"))
	same(t, "library.label_differs", c.want(409, "POST spacers/publications", `{"entry": "parts/ring", "label": "B", "note": "n"}`).refusalCode())
	same(t, "library.bad_entry", c.want(422, "POST spacers/publications", `{"entry": "dimensions/width"}`).refusalCode())
}

// serverWithLogs starts a server whose broker holds only the first changes of some logs of another.
func serverWithLogs(t *testing.T, from *broker.Broker, revisions map[string]int) *client {
	to, url := outsideBroker(t)
	for project, last := range revisions {
		var head events.Head
		same(t, nil, from.Log.Read(t.Context(), project, events.Head{}, func(r events.Record) (err error) {
			if r.Head.Revision <= last {
				head, err = to.Log.AppendJSON(t.Context(), project, head, r.JSON)
			}
			return err
		}))
	}
	return start(t, server.Config{NATS: url})
}

func TestWhatFollowsFromTheLogsAlone(t *testing.T) {
	t.Parallel()
	b, url := outsideBroker(t)
	c := start(t, server.Config{NATS: url})
	shareSpacer(c, "p")
	results := c.do("GET p/results", "")
	c.do("PATCH spacers/model", widenSpacer)
	released := c.do("POST spacers/publications", releaseB).revision()
	c.stop()

	// These logs are what a server leaves that is killed between a release and its proposals.
	restarted := serverWithLogs(t, b, map[string]int{"spacers": released, "p": results.revision()})
	same(t, nil, restarted.awaitValue("GET p/team", "proposals/0/offer/label", "B").at("proposals/1"))

	alone := serverWithLogs(t, b, map[string]int{"p": results.revision()})
	same(t, results.text, alone.do("GET p/results", "").text)
	same(t, "unknown", alone.do("GET p/pins", "").at("pins/0/state"))
}

func TestTheDemoSharesABearing(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{Demo: true})
	c.do("PATCH shared-bearings/model", `{"dimensions": {"width": {"size": "15 0/-0.2"}}}`)
	same(t, []any{"fan-drive", "pass", "fail", "idler-pulley", "pass", "pass"}, c.awaitValue("GET shared-bearings/publications/1/impact", "complete", true).all(
		"assemblies/0/project", "assemblies/0/effect/before/verdict", "assemblies/0/effect/after/verdict",
		"assemblies/1/project", "assemblies/1/effect/before/verdict", "assemblies/1/effect/after/verdict"))
}
