package figures

import (
	"strings"

	"tolchain/internal/message"
	"tolchain/solver"
)

// The names of a requirement's views, and of the last moment of the worn one.
var (
	Drawn       = message.New("figures.as_drawn", "as drawn")
	Made        = message.New("figures.as_made", "as made")
	Worn        = message.New("figures.worn", "worn")
	AtEndOfLife = message.New("figures.end_of_life", "at the end of the life")
)

// terms are the values of a model, of its results and of its approvals that are words, by their English.
var terms = byText(
	// Units.
	message.New("figures.mm", "mm"),
	message.New("figures.in", "in"),
	// Verdicts.
	message.New("figures.pass", "pass"),
	message.New("figures.fail", "fail"),
	message.New("figures.error", "error"),
	message.New("figures.no_verdict", "none"),
	// Methods of judging and of predicting.
	message.New("figures.statistical", "statistical"),
	message.New("figures.worst_case", "worst case"),
	message.New("figures.exact", "exact"),
	message.New("figures.convolution", "convolution"),
	message.New("figures.monte_carlo", "monte carlo"),
	message.New("figures.importance_sampling", "importance sampling"),
	message.New("figures.subset_simulation", "subset simulation"),
	// Distributions.
	message.New("figures.normal", "normal"),
	message.New("figures.uniform", "uniform"),
	message.New("figures.triangular", "triangular"),
	message.New("figures.screened", "screened"),
	message.New("figures.rayleigh", "rayleigh"),
	message.New("figures.beta", "beta"),
	message.New("figures.gamma", "gamma"),
	message.New("figures.lognormal", "lognormal"),
	message.New("figures.weibull", "weibull"),
	// Methods of making.
	message.New("figures.grinding", "grinding"),
	message.New("figures.reaming", "reaming"),
	message.New("figures.boring", "boring"),
	message.New("figures.finish_turning", "finish turning"),
	message.New("figures.milling", "milling"),
	message.New("figures.drilling", "drilling"),
	message.New("figures.rough_turning", "rough turning"),
	message.New("figures.die_casting", "die casting"),
	message.New("figures.sand_casting", "sand casting"),
	// Directions.
	message.New("figures.about_x", "about x"),
	message.New("figures.about_y", "about y"),
	message.New("figures.about_z", "about z"),
	message.New("figures.radial", "radial"),
	// Features, and what is measured between them.
	message.New("figures.plane", "plane"),
	message.New("figures.hole", "hole"),
	message.New("figures.pin", "pin"),
	message.New("figures.slot", "slot"),
	message.New("figures.tab", "tab"),
	message.New("figures.float", "float"),
	message.New("figures.distance", "distance"),
	message.New("figures.gap", "gap"),
	message.New("figures.wall", "wall"),
	message.New("figures.offset", "offset"),
	message.New("figures.angle", "angle"),
	// Areas, and what is signed.
	message.New("figures.design", "design"),
	message.New("figures.process", "process"),
	message.New("figures.quality", "quality"),
	message.New("figures.made_the_baseline", "made the baseline"),
	message.New("figures.released", "released"),
	message.New("figures.proposed", "proposed"),
	message.New("figures.approved", "approved"),
	message.New("figures.merged", "merged"),
)

func byText(messages ...message.Message) map[string]message.Message {
	found := map[string]message.Message{}
	for _, m := range messages {
		found[m.Text] = m
	}
	return found
}

// Term returns a value such as "worst_case" as words. One that a user has made up is not translated.
func Term(name string) message.Message {
	words := strings.ReplaceAll(name, "_", " ")
	if m, ok := terms[words]; ok {
		return m
	}
	return message.Plain(words)
}

// Bad reports whether a verdict calls for attention.
func Bad(verdict string) bool { return verdict == solver.Fail || verdict == solver.Error }

// Verdict returns a verdict as a word, and makes a bad one stand out.
func Verdict(verdict string) message.Message {
	switch verdict {
	case solver.Fail:
		return message.New("figures.fail_in_capitals", "FAIL")
	case solver.Error:
		return message.New("figures.error_in_capitals", "ERROR")
	}
	return Term(verdict)
}

// AllCoded applies message.OfText to a list of texts and the list of their twins.
func AllCoded(english []string, twins []message.Message) []message.Message {
	all := make([]message.Message, len(english))
	for i, text := range english {
		all[i] = message.Plain(text)
		if i < len(twins) {
			all[i] = message.OfText(text, &twins[i])
		}
	}
	return all
}
