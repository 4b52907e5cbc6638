package notices

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/url"
	"strings"
	"time"

	"tolchain/internal/entry"
	"tolchain/projections"
)

// A Kind is a reason for a notice.
type Kind string

// The kinds. No one chooses the last two.
const (
	VerdictTurned Kind = "verdict"
	ProposalWaits Kind = "proposal"
	Mentioned     Kind = "mention"
	Test          Kind = "test"
	Confirmation  Kind = "confirmation"
)

// Kinds are the kinds of notice among which users and webhooks choose.
var Kinds = []Kind{VerdictTurned, ProposalWaits, Mentioned}

// A notice is the payload of a webhook, and all that a mail is written from. docs/notices.md describes its fields.
type notice struct {
	ID        string    `json:"id"` // the same in every try, and for every receiver
	Type      Kind      `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Data      facts     `json:"data"`
}

type facts struct {
	Project     string `json:"project,omitempty"`
	ProjectName string `json:"project_name,omitempty"`
	Revision    int    `json:"revision,omitempty"`
	URL         string `json:"url"`
	Author      string `json:"author,omitempty"`
	Text        string `json:"text,omitempty"` // the comment or the reason

	Verdict   *turn          `json:"verdict,omitempty"`
	Proposal  *proposalFacts `json:"proposal,omitempty"`
	Thread    *threadFacts   `json:"thread,omitempty"`
	Mentioned []string       `json:"mentioned,omitempty"`
}

// A turn is a change of a project's verdict. It holds no figure.
type turn struct {
	From    string             `json:"from"`
	To      string             `json:"to"`
	Failing int                `json:"failing,omitempty"`
	Cause   *projections.Cause `json:"cause,omitempty"`
	// FormerCause is what kept the project from passing before, if nothing does now.
	FormerCause *projections.Cause `json:"former_cause,omitempty"`
	// Change is the revision that turned the verdict, or 0 if that is not known. The author and the text are then its own.
	Change int `json:"change,omitempty"`
	// SolvedAgain says that no edit turned it, but another version of the solver.
	SolvedAgain bool `json:"solved_again,omitempty"`
}

type proposalFacts struct {
	Number int    `json:"number"`
	Title  string `json:"title"`
}

type threadFacts struct {
	Number int    `json:"number"`
	Entry  string `json:"entry"`
	Name   string `json:"name,omitempty"` // of the entry
}

// digest returns a name that is safe in a key, a subject and a header, and is the same for the same parts.
func digest(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return hex.EncodeToString(sum[:16])
}

// The next functions return the paths of pages. A line is the path of a project, or of one of its proposals.

func projectPage(project string) string { return "/projects/" + project }

func proposalLine(project string, number int) string {
	return fmt.Sprintf("%s/proposals/%d", projectPage(project), number)
}

func reviewPage(project string, number int) string { return proposalLine(project, number) + "/review" }

// changePage returns the history with a revision at its top.
func changePage(line string, revision int) string {
	return fmt.Sprintf("%s/history?before=%d", line, revision+1)
}

// entryPage returns the page that shows the history and the comments of an entry.
func entryPage(project, path string) string {
	return projectPage(project) + "/history?entry=" + url.QueryEscape(path)
}

// causePage returns the page of a requirement, or else the overview, which names what fails.
func causePage(project string, cause *projections.Cause) string {
	if cause != nil && entry.Path(cause.Path).Section() == entry.Requirements {
		return projectPage(project) + "/requirements/" + url.PathEscape(entry.Path(cause.Path).ID())
	}
	return projectPage(project)
}
