package notices

import (
	"cmp"
	"strings"
	"unicode"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/projections"
	"tolchain/services/internal/language"
	"tolchain/solver"
)

// A letter is the wording of a mail, in no language yet.
type letter struct {
	subject message.Message
	lines   []message.Message
	quoted  string // a user's comment or reason
	links   []message.Message
	footer  message.Message
}

// The most characters that a mail shows of users' texts.
const (
	maxNamed  = 80
	maxQuoted = 2000
)

// letterOf words a notice. The server is the address at which users reach it.
func letterOf(n notice, server string) letter {
	d := n.Data
	project, author := named(cmp.Or(d.ProjectName, d.Project)), named(d.Author)
	l := letter{
		quoted: d.Text, links: []message.Message{message.Plain(d.URL)},
		footer: message.New("notices.footer", "Choose which notices you get: %s", server+"/notices"),
	}
	switch n.Type {
	case VerdictTurned:
		l.subject = message.At(project, message.New("notices.verdict_subject", "the verdict is now “%s”", verdictWord(d.Verdict.To)))
		l.lines = turnLines(project, d)
		if change := d.Verdict.Change; change > 0 {
			l.links = append(l.links, message.New("notices.change_link", "The change: %s", server+changePage(projectPage(d.Project), change)))
		}
	case ProposalWaits:
		title := named(d.Proposal.Title)
		l.subject = message.At(project, message.New("notices.proposal_subject", "“%s” awaits your review", title))
		l.lines = append(l.lines, message.New("notices.proposal_line", "%s asks you to review proposal %d of %s, “%s”.", author, d.Proposal.Number, project, title))
	case Mentioned:
		l.subject = message.At(project, message.New("notices.mention_subject", "%s has mentioned you", author))
		l.lines = append(l.lines, message.New("notices.mention_line", "%s has mentioned you in %s, %s.", author, project, placeOf(d)))
	case Confirmation:
		l.subject = message.New("notices.confirm_subject", "Confirm your address for tolchain")
		l.lines = append(l.lines, message.New("notices.confirm_line", "To get the notices of the account “%s” at this address, open this link within a day:", author))
		l.footer = message.New("notices.confirm_footer", "If you have not asked for this, ignore it. No notice is sent here without your confirmation.")
	default:
		l.subject = message.New("notices.test_subject", "A test from tolchain")
		l.lines = append(l.lines, message.New("notices.test_line", "The server can send mail. Its links look like this one:"))
	}
	return l
}

func turnLines(project string, d facts) []message.Message {
	t := d.Verdict
	lines := []message.Message{
		message.New("notices.verdict_line", "The verdict of %s has turned from “%s” to “%s”, as of revision %d.", project, verdictWord(t.From), verdictWord(t.To), d.Revision),
	}
	if t.Cause != nil {
		lines = append(lines, message.New("notices.cause", "Cause: %s.", causeOf(t.Cause)))
	} else if t.FormerCause != nil {
		lines = append(lines, message.New("notices.former_cause", "The cause had been: %s.", causeOf(t.FormerCause)))
	}
	if t.Failing > 1 {
		lines = append(lines, message.New("notices.others_failing", "Other entries that do not hold: %d.", t.Failing-1))
	}
	if t.Change > 0 {
		lines = append(lines, message.New("notices.turned_by", "It turned with revision %d, by %s.", t.Change, named(d.Author)))
	} else if t.SolvedAgain {
		lines = append(lines, message.New("notices.solved_again", "No edit turned it: the model was solved again, as it is after an upgrade."))
	}
	return lines
}

func verdictWord(verdict string) message.Message {
	switch verdict {
	case solver.Pass:
		return message.New("notices.pass", "pass")
	case solver.Fail:
		return message.New("notices.fail", "fail")
	case solver.None:
		return message.New("notices.none", "no limits")
	}
	return message.New("notices.error", "error")
}

// causeOf names the entry that keeps a project from passing, and the view in which it fails if it holds as drawn.
func causeOf(c *projections.Cause) message.Message {
	name := nameAndID(c.Name, c.Path)
	switch {
	case c.Condition != "":
		return message.New("notices.cause_in_condition", "%s, in the condition %s", name, c.Condition)
	case c.View == "made":
		return message.New("notices.cause_as_made", "%s, as made", name)
	case c.View == "worn":
		return message.New("notices.cause_when_worn", "%s, when worn", name)
	}
	return message.Plain(name)
}

func nameAndID(name, path string) string {
	id := cmp.Or(entry.Path(path).ID(), path)
	if name == "" || name == id {
		return id
	}
	return named(name) + " (" + id + ")"
}

func placeOf(d facts) message.Message {
	switch {
	case d.Proposal != nil:
		return message.New("notices.on_proposal", "on proposal %d, “%s”", d.Proposal.Number, named(d.Proposal.Title))
	case d.Thread == nil:
		return message.New("notices.in_reason", "in the reason for a change")
	case d.Thread.Entry == "project":
		return message.New("notices.in_comment", "in a comment")
	}
	return message.New("notices.in_comment_on", "in a comment on %s", nameAndID(d.Thread.Name, d.Thread.Entry))
}

// body returns the text of the mail. Each line of a user's text is marked as quoted, so that it cannot pass for the server's.
func (l letter) body(in language.Language) string {
	paragraphs := []string{in.Say(message.Join("\n", l.lines...))}
	if l.quoted != "" {
		var quoted []string
		for line := range strings.Lines(clipped(l.quoted, maxQuoted)) {
			quoted = append(quoted, "> "+oneLine(line))
		}
		paragraphs = append(paragraphs, strings.Join(quoted, "\n"))
	}
	paragraphs = append(paragraphs, in.Say(message.Join("\n", l.links...)), in.Say(l.footer))
	return strings.Join(paragraphs, "\n\n") + "\n"
}

// named returns a user's text as it stands within a sentence.
func named(text string) string { return clipped(oneLine(text), maxNamed) }

// oneLine puts one space for each run of spaces, line breaks and control characters.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)
	}), " ")
}

func clipped(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}
