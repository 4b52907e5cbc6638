package services_test

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"

	"tolchain/services/internal/server"
)

func init() {
	const P, baseline, invite = "/projects/{id}", "POST p/baselines", "POST p/guests"
	terms := `{"name": "spare", "existing": true, "baseline": 1}`
	invited := []string{baseline, invite}
	topics = append(topics, topic{bodies: map[string]string{invite: terms}, rows: []row{
		{"GET /shared", "", "vidtox", 200, nil},
		{"GET " + P + "/invitation", "", "vidto", 404, nil},
		{"POST " + P + "/guests", terms, "o", 200, []string{baseline}},
		{"PUT " + P + "/guests/{number}", `{"baseline": 1, "until": "2999-01-01"}`, "o", 200, invited},
		{"DELETE " + P + "/guests/{number}", "", "o", 200, invited},
		{"POST " + P + "/guests/{number}/link", "", "o", 404, []string{baseline}},
	}})
}

const (
	secret        = "zanzibar"
	sharedDrawing = "the drawing of the shaft"
)

// guest gives a baseline of the project p to a new guest, and signs them in.
func (c *client) guest(name string, baseline int) *client {
	c.t.Helper()
	invited := c.do("POST p/guests", fmt.Sprintf(`{"name": %q, "baseline": %d}`, name, baseline))
	return c.as(c.do(fmt.Sprint("POST ", invited.at("path")), login(name, "long enough now")))
}

// shareGearbox gives the gearbox to a guest, as baseline 2 of the project p. All that came before has the secret in it.
func shareGearbox(t *testing.T) (c, guest *client) {
	c, _ = crew(t)
	c.person("Member "+secret, "")
	c.upload("p", "unused.png", secret)
	c.upload("p", "shaft.pdf", sharedDrawing)
	for _, step := range [][2]string{
		{"PUT p/members/Member%20WORD", `{"role": "viewer"}`},
		{"PATCH p/model?reason=WORD", `{"note": "WORD"}`},
		{"POST p/baselines", `{"name": "WORD", "note": "WORD"}`},
		{"POST p/proposals", `{"title": "WORD", "reason": "WORD"}`},
		{"PATCH p/proposals/1/model", `{"note": "For the customer"}`},
		{"POST p/proposals/1/submit", ""},
		{"POST p/proposals/1/approve", `{"reason": "WORD"}`},
		{"POST p/proposals/1/merge", ""},
		{"PATCH p/model?reason=WORD", `{"measurements": {"m": {"of": "bore", "values": [80.3]}}, "drawings": {"sheet": {"file": "` + hashOf(sharedDrawing) + `"}}}`},
		{"POST p/baselines", `{"name": "Issue B"}`},
	} {
		c.do(strings.ReplaceAll(step[0], "WORD", secret), strings.ReplaceAll(step[1], "WORD", secret))
	}
	return c, c.guest("Acme", 2)
}

// readable returns the text of an answer, which for a workbook is that of all its parts.
func readable(t *testing.T, d document) string {
	archive, err := zip.NewReader(strings.NewReader(d.text), int64(len(d.text)))
	if err != nil {
		return d.text
	}
	var text strings.Builder
	for _, file := range archive.File {
		part, err := file.Open()
		same(t, nil, err)
		_, err = io.Copy(&text, part)
		same(t, nil, err)
	}
	return text.String()
}

// sharePlates starts a server whose project p has a baseline.
func sharePlates(t *testing.T) *client {
	t.Parallel()
	c := start(t, server.Config{})
	c.do("PUT p/model", plates+"  spare: {formula: a}\n  old: {formula: b}\n")
	c.do("POST p/baselines", `{"name": "A"}`)
	return c
}

func TestAGuestsThreadsFollowTheirEntries(t *testing.T) {
	c := sharePlates(t)
	guest := c.guest("Acme", 1)
	c.do("POST p/rename", `{"from": "dimensions/a", "to": "plate"}`)
	c.do("PATCH p/model", `{"requirements": {"spare": null, "old": null}}`)
	c.do("PATCH p/model", `{"requirements": {"old": {"formula": "c"}}}`)
	asked := []any{"dimensions/a", "requirements/spare", "requirements/old", "project"}
	for i, entry := range asked {
		same(t, float64(i+1), guest.do("POST p/threads", fmt.Sprintf(`{"entry": %q, "text": "Why?"}`, entry)).at("number"))
	}
	guest.want(422, "POST p/threads", `{"entry": "dimensions/plate", "text": "Why?"}`)
	entries := func(d document) []any {
		return []any{d.at("threads/0/entry"), d.at("threads/1/entry"), d.at("threads/2/entry"), d.at("threads/3/entry")}
	}
	now := []any{"dimensions/plate", "removed/requirements/spare", "removed/requirements/old", "project"}
	same(t, asked, entries(guest.do("GET p/invitation", "")))
	same(t, now, entries(c.do("GET p/team", "")))

	c.do("POST p/baselines", `{"name": "B"}`)
	c.do("PUT p/guests/1", `{"baseline": 2}`)
	same(t, now, entries(guest.do("GET p/invitation", "")))
	contains(t, guest.do("GET p/model", "").text, `"plate"`)
}

func TestAGuestTalksWithTheTeamAndNoOneElse(t *testing.T) {
	c := sharePlates(t)
	acme, rival := c.guest("Acme", 1), c.guest("Rival", 1)
	c.do("POST p/threads", `{"entry": "project", "text": "Ours"}`)
	for range 2 {
		same(t, 2.0, acme.with("Idempotency-Key", "k").do("POST p/threads", `{"entry": "project", "text": "Why?"}`).at("number"))
	}
	c.do("POST p/threads/2/comments", `{"text": "Because."}`)
	acme.do("POST p/threads/2/comments", `{"text": "Thanks."}`)
	acme.want(404, "POST p/threads/1/comments", `{"text": "x"}`)
	rival.want(404, "POST p/threads/2/comments", `{"text": "x"}`)
	same(t, []any{}, rival.do("GET p/invitation", "").at("threads"))
	seen := acme.do("GET p/invitation", "")
	same(t, []any{"Because.", "Acme", nil}, []any{seen.at("threads/0/comments/1/text"), seen.at("threads/0/comments/2/author"), seen.at("threads/1")})
	same(t, 1.0, c.do("GET p/team", "").at("threads/1/guest/guest"))

	c.do("DELETE p/guests/1", "")
	acme.want(404, "GET p/model", "")
	acme.want(404, "POST p/threads/2/comments", `{"text": "x"}`)
	same(t, []any{}, acme.do("GET /api/v1/shared", "").at("shared"))
	c.do("POST p/guests", `{"name": "acme", "existing": true, "baseline": 1}`)
	same(t, []any{}, acme.do("GET p/invitation", "").at("threads"))

	c.do("POST p/archive", "")
	same(t, true, acme.do("GET p/invitation", "").at("closed"))
	acme.want(409, "POST p/threads", `{"entry": "project", "text": "x"}`)
}

func TestAnOwnerCannotTakeAnAccountOver(t *testing.T) {
	c := sharePlates(t)
	c.want(422, "POST p/guests", `{"name": "Acme", "baseline": 7}`) // It leaves the name free.
	first := c.do("POST p/guests", `{"name": "Acme", "baseline": 1}`)
	second := c.do("POST p/guests/1/link", "")
	guest := c.as(c.do(fmt.Sprint("POST ", second.at("path")), login("Acme", "long enough now")))
	c.want(410, fmt.Sprint("POST ", first.at("path")), login("Acme", "another password"))
	contains(t, c.want(422, "PUT p/members/acme", `{"role": "viewer"}`).text, "guest.not_a_member")

	other := c.person("other", "")
	other.do("PUT q/model", plates)
	other.do("POST q/baselines", `{"name": "A"}`)
	guest.want(404, "GET q/model", "")
	other.want(422, "POST q/guests", `{"name": "ACME", "baseline": 1}`)
	same(t, nil, other.do("POST q/guests", `{"name": "Acme", "existing": true, "baseline": 1}`).at("path"))
	same(t, "q", guest.do("GET /api/v1/shared", "").at("shared/1/project"))
	other.want(403, "POST q/guests/1/link", "")
	c.want(403, "POST p/guests/1/link", "") // The link would now open q too.

	c.do("POST p/guests", `{"name": "other", "existing": true, "baseline": 1}`)
	c.want(403, "POST p/guests/2/link", "")
	other.want(409, "POST q/guests", `{"name": "other", "existing": true, "baseline": 1}`)
}
