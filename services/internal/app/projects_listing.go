package app

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"tolchain/services/internal/accounts"
	"tolchain/services/internal/team"
	"tolchain/solver"
)

// A Listing chooses and orders a user's projects. An empty filter lets every project pass.
type Listing struct {
	Archived                bool
	Text                    string // each word of which is a part of the id or of the name
	Verdicts, Stages, Roles []string
	Sort                    string // a key of projectOrders, after a minus for the reverse; or "" for the latest changed first
}

// solving stands for the verdict of a project whose newest revision has no results yet.
const solving = "solving"

const maxFilterLength = 200

// These lists are in the order in which they are sorted.
var (
	listedVerdicts = []string{solver.Error, solver.Fail, solver.Pass, solver.None, solving}
	listedRoles    = []team.Role{team.Owner, team.Designer, team.Technologist, team.Inspector, team.Viewer}
)

// projectOrders compares two projects by each column but the name, which needs a collator.
var projectOrders = map[string]func(a, b *Project) int{
	"time":    func(a, b *Project) int { return a.Time.Compare(b.Time) },
	"rejects": func(a, b *Project) int { return cmp.Compare(a.listedRejects(), b.listedRejects()) },
	"verdict": func(a, b *Project) int { return byPlace(listedVerdicts, a.listedVerdict(), b.listedVerdict()) },
	"stage":   func(a, b *Project) int { return byPlace(team.Stages, a.Stage, b.Stage) },
	"role":    func(a, b *Project) int { return byPlace(listedRoles, a.Role, b.Role) },
}

func byPlace[T comparable](list []T, a, b T) int {
	return slices.Index(list, a) - slices.Index(list, b)
}

// ListProjects returns those of a user's projects that pass some filters, in some order. Equal ones have the latest changed first.
func (a *App) ListProjects(ctx context.Context, user accounts.User, l Listing) ([]Project, error) {
	if err := l.check(); err != nil {
		return nil, err
	}
	projects, err := a.Projects(ctx, user, l.Archived)
	if err != nil {
		return nil, err
	}
	words := strings.Fields(comparableText(l.Text))
	projects = slices.DeleteFunc(projects, func(p Project) bool {
		return !passes(l.Verdicts, p.listedVerdict()) || !passes(l.Stages, p.Stage) || !passes(l.Roles, string(p.Role)) || !p.hasWords(words)
	})
	return l.sorted(projects), nil
}

func (l Listing) check() error {
	if len([]rune(l.Text)) > maxFilterLength {
		return refuse(BadRequest, "q", "search.query_too_long", "the query is past the limit of %d characters", maxFilterLength)
	}
	var column []string
	if l.Sort != "" {
		column = []string{strings.TrimPrefix(l.Sort, "-")}
	}
	return cmp.Or(
		checkChoices("verdict", l.Verdicts, listedVerdicts), checkChoices("stage", l.Stages, team.Stages), checkChoices("role", l.Roles, listedRoles),
		checkChoices("sort", column, append([]string{"name"}, slices.Sorted(maps.Keys(projectOrders))...)),
	)
}

// sorted orders pointers, since a stable sort moves its items many times and a Project is large.
func (l Listing) sorted(projects []Project) []Project {
	if l.Sort == "" {
		return projects
	}
	column, reversed := strings.CutPrefix(l.Sort, "-")
	order, pointers := projectOrders[column], make([]*Project, len(projects))
	for i := range projects {
		pointers[i] = &projects[i]
	}
	if order == nil {
		order = byName(pointers)
	}
	slices.SortStableFunc(pointers, func(a, b *Project) int {
		if reversed {
			return order(b, a)
		}
		return order(a, b)
	})
	sorted := make([]Project, len(projects))
	for i, p := range pointers {
		sorted[i] = *p
	}
	return sorted
}

// byName returns the order of a dictionary for some projects, in which "Pump 9" comes before "pump 10".
func byName(projects []*Project) func(a, b *Project) int {
	collator, keys := collate.New(language.Und, collate.IgnoreCase, collate.Numeric), map[*Project]string{}
	var buffer collate.Buffer
	for _, p := range projects {
		keys[p] = string(collator.KeyFromString(&buffer, cmp.Or(p.Name, p.ID)))
		buffer.Reset()
	}
	return func(a, b *Project) int { return cmp.Compare(keys[a], keys[b]) }
}

func passes(filter []string, value string) bool {
	return len(filter) == 0 || slices.Contains(filter, value)
}

// comparableText makes no difference of case, nor between ё and е.
func comparableText(text string) string { return strings.ReplaceAll(strings.ToLower(text), "ё", "е") }

func (p *Project) hasWords(words []string) bool {
	if len(words) == 0 {
		return true
	}
	text := comparableText(p.ID + " " + p.Name)
	return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
}

// listedVerdict returns the verdict that the list of projects shows.
func (p *Project) listedVerdict() string {
	switch {
	case p.Damage != "":
		return solver.Error
	case p.Results.Revision != p.Revision || p.Results.Verdict == "":
		return solving
	case p.Results.Unjudged && p.Results.Verdict == solver.Pass:
		return solver.None
	}
	return p.Results.Verdict
}

// listedRejects returns the reject rate that the list of projects shows, which is that of the view that fails. It is -1 if none is shown.
func (p *Project) listedRejects() float64 {
	total, verdict := p.Results.Yield, p.listedVerdict()
	if total == nil || p.Results.Unlimited || verdict == solver.Error || verdict == solving {
		return -1
	}
	switch cause := p.Results.Cause; {
	case cause != nil && cause.View == "made":
		total = cmp.Or(total.Made, total)
	case cause != nil && cause.View == "worn" && total.Worn != nil:
		total = cmp.Or(total.Worn.Peak, total.Worn)
	}
	return total.RejectPPM
}
