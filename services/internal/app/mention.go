package app

import (
	"maps"
	"slices"
	"time"

	"tolchain/services/internal/mention"
	"tolchain/services/internal/team"
)

// NeedMention is the kind of need of a user whom a comment mentions.
const NeedMention = "mention"

// mentionLife is how long a mention waits for an answer.
const mentionLife = 14 * 24 * time.Hour

// MentionNeeds returns the last mention of a user in each open thread of their project, unless they have written there since.
func (p Project) MentionNeeds(name string) (needs []Need) {
	for _, thread := range p.team.Threads {
		if c := p.lastMention(thread, name); c != nil {
			needs = append(needs, Need{Kind: NeedMention, Project: p.ID, ProjectName: p.Name, Text: c.Text, Author: c.Author, Time: c.Time})
		}
	}
	return needs
}

func (p Project) lastMention(thread *team.Thread, name string) *team.Comment {
	for _, c := range slices.Backward(thread.Comments) {
		if thread.Resolved != nil || c.Author == name || time.Since(c.Time) > mentionLife {
			return nil
		}
		// The second search is for a member whose longer name starts with this one.
		if mention.Find(c.Text, []string{name}) != nil && slices.Contains(mention.Find(c.Text, append(slices.Collect(maps.Keys(p.team.Members)), name)), name) {
			return &c
		}
	}
	return nil
}
