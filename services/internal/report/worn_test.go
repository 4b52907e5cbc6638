package report

import (
	"os"
	"regexp"
	"testing"

	"tolchain/model"
	"tolchain/solver"
)

func TestDocumentsShowWhatTheSolverFound(t *testing.T) {
	for name, c := range map[string]struct{ file, kind, language, want string }{
		"the report leads with the peak":   {"life-peak", "report", "en", `(?s)worn, worst at 25000 h.*>97 %<.*worn, at the end of the life`},
		"the workbook leads with the peak": {"life-peak", "workbook", "en", `(?s)worn, worst at 25000 h.*968341.*worn, at the end of the life`},
		"the yield leads with the peak":    {"life-peak", "report", "en", `each at its worst moment</td>\s*<td[^>]*>3\.1`},
		"a renewal is named in Russian":    {"life-after-renewal", "report", "ru", `сразу после замены, при 9000 ч`},
		"runouts are drawn as arrows":      {"runout-phases", "report", "en", `r3 \+0\.05`},
		"a size in a move contributes":     {"size-in-a-move", "report", "en", `tip\.move_z</td>\s*<td[^>]*>39\.95 … 40\.1 mm`},
	} {
		t.Run(name, func(t *testing.T) {
			file, err := os.ReadFile("../../testdata/cases/exact-" + c.file + ".yaml")
			if err != nil {
				t.Fatal(err)
			}
			m, err := model.Read(file)
			if err != nil {
				t.Fatal(err)
			}
			results, err := solver.Solve(t.Context(), m, solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if text := textIn(t, c.kind, Source{Model: m, Results: results, Language: c.language}); !regexp.MustCompile(c.want).MatchString(text) {
				t.Errorf("it does not match %s", c.want)
			}
		})
	}
}
