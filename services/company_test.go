package services_test

import (
	"fmt"
	"strings"
	"testing"

	"tolchain/services/internal/server"
)

// These tests are of the places at which shared parts meet proposals, copies, guests, groups and backups.

func TestAPinIsLockedWithinAProposalUntilItIsDetachedThere(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	shareSpacer(c, "p")
	c.do("POST p/proposals", `{"title": "Our own spacer", "reason": "It is cheaper"}`)
	for name, patch := range map[string]string{
		"a size":        widenSpacer,
		"a cut":         `{"processes": {"turning": {"cuts": {"face": {"tolerance": 0.08}}}}}`,
		"a batch":       `{"measurements": {"first": null}}`,
		"a part number": `{"parts": {"spacer": {"number": "X"}}}`,
	} {
		if refusal := c.want(422, "PATCH p/proposals/1/model", patch); !strings.Contains(refusal.text, "pin.locked") {
			t.Errorf("an edit of %s is refused with %s", name, refusal.text)
		}
	}
	c.do("PATCH p/proposals/1/model", `{"parts": {"spacer": {"name": "Ours"}}}`)

	c.do("DELETE p/proposals/1/pins/spacer", "")
	c.do("PATCH p/proposals/1/model", widenSpacer)
	contains(t, c.want(422, "PATCH p/model", widenSpacer).text, "pin.locked")
	for _, act := range []string{"submit", "approve", "merge"} {
		c.do("POST p/proposals/1/"+act, "")
	}
	same(t, []any{"20 ±0.1", nil}, c.do("GET p/model", "").all("dimensions/width/size", "pins"))
}

func TestAProposalCannotBringAnEditToWhatHasBeenPinnedSince(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	shareSpacer(c, "p")
	c.do("DELETE p/pins/spacer", "")
	c.do("POST p/proposals", `{"title": "Widen", "reason": "It is cheaper"}`)
	c.do("PATCH p/proposals/1/model", widenSpacer)
	c.do("POST p/proposals/1/submit", "")
	c.do("POST p/proposals/1/approve", "")
	c.do("POST p/pins", useSpacer)

	contains(t, c.do("GET p/proposals/1", "").text, "pin.locked")
	contains(t, c.want(422, "POST p/proposals/1/merge", "").text, "pin.locked")
	same(t, []any{"current", nil}, c.do("GET p/pins", "").all("pins/0/state", "pins/0/altered"))
}

func TestAPartAndItsMethodThatAreReleasedTogetherAreTakenInEitherOrder(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	c.do("PUT spacers/model", strings.Replace(spacers, "tolerance: 0.06", "method: lapping", 1)+"methods: {lapping: 7}\n")
	c.do("PATCH spacers/model", `{"measurements": null}`)
	orders := map[string][2]string{"part-first": {"spacer", "lapping"}, "method-first": {"lapping", "spacer"}}
	entries := []string{"parts/spacer", "methods/lapping"}
	for _, entry := range entries {
		c.do("POST spacers/publications", fmt.Sprintf(`{"entry": %q}`, entry))
	}
	for id := range orders {
		c.do("PUT "+id+"/model", assemblyWith(id, "0..2"))
		c.do("POST "+id+"/pins", useSpacer)
		c.do("POST "+id+"/pins", `{"project": "spacers", "item": 2}`)
	}
	c.do("PATCH spacers/model", `{"methods": {"lapping": 9}}`)
	for i, entry := range entries {
		c.do("POST spacers/publications", fmt.Sprintf(`{"entry": %q, "label": "B", "note": "It is faster"}`, entry))
		for id := range orders {
			c.awaitValue("GET "+id+"/pins", fmt.Sprintf("pins/%d/proposal", i), float64(i+1))
		}
	}
	proposalOf := map[string]int{"spacer": 1, "lapping": 2}
	for id, order := range orders {
		first, second := proposalOf[order[0]], proposalOf[order[1]]
		for _, act := range []string{fmt.Sprint(first, "/approve"), fmt.Sprint(second, "/approve"), fmt.Sprint(first, "/merge")} {
			c.do("POST "+id+"/proposals/"+act, "")
		}
		renewed := c.awaitValue("GET "+id+"/team", "proposals/2/state", "submitted")
		same(t, "withdrawn", renewed.at(fmt.Sprintf("proposals/%d/state", second-1)))
		c.do("POST "+id+"/proposals/3/approve", "")
		c.do("POST "+id+"/proposals/3/merge", "")
		same(t, []any{"B", nil, "B", nil}, c.do("GET "+id+"/pins", "").all("pins/0/label", "pins/0/altered", "pins/1/label", "pins/1/altered"))
		// IT9 at 20 mm is 0.052 wide, and the pocket adds ±0.05.
		same(t, 1.076, c.do("GET "+id+"/results", "").at("requirements/gap/made/worst_case/max"))
	}
}

func TestAProjectShowsInTheLibraryOnlyWhileAGroupHasARoleInIt(t *testing.T) {
	t.Parallel()
	c, provider := withProvider(t, server.Config{})
	shareSpacer(c, "turbine")
	c.do("PATCH spacers/model", widenSpacer)
	c.do("PUT spacers/groups/design", `{"role": "viewer"}`)
	c.do("PUT turbine/groups/design", `{"role": "viewer"}`)
	ada, _ := c.signOn(provider, employee("ada", "design"), "/")
	c.do("POST turbine/threads", `{"entry": "project", "text": "@ada, look"}`)
	const impact = "GET spacers/publications/1/impact"
	ada.awaitValue(impact, "complete", true)
	requests := []string{impact, "GET /api/v1/library/spacers/1", "GET /api/v1/search?q=pocket", "GET /api/v1/needs"}
	for _, request := range requests {
		until(t, request+" names the turbine", func() bool { return strings.Contains(ada.do(request, "").text, "turbine") })
	}
	ada.do("POST turbine/copy", `{"to": "mine"}`)

	c.do("DELETE turbine/groups/design", "")
	for _, request := range requests {
		holdsNone(t, ada.do(request, "").text, `"project":"turbine"`)
	}
	same(t, 1.0, ada.do(impact, "").at("hidden"))
	ada.want(404, "POST turbine/copy", `{"to": "another"}`)
}

func TestABackupKeepsTheLibraryGuestsGroupsAndAddresses(t *testing.T) {
	t.Parallel()
	first, second := server.Config{Data: t.TempDir()}, server.Config{Data: t.TempDir()}
	c, provider := withProvider(t, first)
	office := newPostOffice(t, "none")
	c.do("PUT /api/v1/notices/mail", office.json())
	shareSpacer(c, "p")
	c.do("POST p/baselines", `{"name": "For Acme"}`)
	c.do("POST p/copy", `{"to": "variant"}`)
	c.do("PATCH spacers/model", widenSpacer)
	c.do("POST spacers/publications", releaseB)
	for _, id := range []string{"p", "variant"} {
		c.awaitValue("GET "+id+"/pins", "pins/0/proposal", 1.0)
	}
	c.guest("Acme", 1).do("POST p/threads", `{"entry": "dimensions/width", "text": "Is it ground?"}`)
	c.do("PUT p/groups/design", `{"role": "designer"}`)
	office.subscribe(c.person("ann", "viewer"), "ann@example.com", `, "kinds": ["mention"]`)
	withAddress := employee("ada", "design")
	withAddress.Claims["email"], withAddress.Claims["email_verified"] = "ada@example.com", true
	c.signOn(provider, withAddress, "/")
	answers := map[string]string{}
	for _, path := range []string{"/api/v1/library/spacers/1", "spacers/publications", "p/pins", "p/team", "p/groups", "p/results", "variant/team"} {
		answers[path] = c.do("GET "+path, "").text
	}
	c.stop()

	restoreBackupOf(t, first, second)
	second.SignOn.Config = provider.Config()
	c = start(t, second)
	for path, want := range answers {
		same(t, want, c.do("GET "+path, "").text)
	}

	guest := c.as(c.do("POST /signin", login("Acme", "long enough now")))
	same(t, "Is it ground?", guest.do("GET p/invitation", "").at("threads/0/comments/0/text"))
	guest.want(403, "GET /api/v1/library", "")

	// Neither has signed in since the restore, so their addresses and Ada's group come from the backup.
	c.do("PATCH "+noticeSettings, `{"paused": false}`)
	for _, name := range []string{"ann", "ada"} {
		c.do("POST p/threads", fmt.Sprintf(`{"entry": "project", "text": "@%s, look"}`, name))
		same(t, name+"@example.com", office.next().to)
	}

	ada, _ := c.signOn(provider, withAddress, "/")
	ada.do("POST p/proposals/1/approve", "")
	ada.do("POST p/proposals/1/merge", "")
	same(t, []any{"current", "B"}, ada.do("GET p/pins", "").all("pins/0/state", "pins/0/label"))
	same(t, "20 ±0.05", guest.do("GET p/model", "").at("dimensions/width/size"))
}
