package cli

import (
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"tolchain/services/internal/language"
)

// run returns what a command writes to its two outputs, and its exit code.
func run(t *testing.T, args ...string) (stdout, stderr string, code int) {
	t.Helper()
	var out, errs strings.Builder
	code = Run(t.Context(), args, &out, &errs)
	return out.String(), errs.String(), code
}

func TestTheChoiceOfLanguage(t *testing.T) {
	for name, c := range map[string]struct {
		args      string
		variables map[string]string
		want      language.Language
	}{
		"nothing is set":               {"check a", nil, language.English},
		"the locale":                   {"check a", map[string]string{"LANG": "ru_RU.UTF-8"}, language.Russian},
		"a locale that only starts so": {"check a", map[string]string{"LANG": "rue_UA"}, language.English},
		"LC_MESSAGES before LANG":      {"check a", map[string]string{"LC_MESSAGES": "ru", "LANG": "en_GB"}, language.Russian},
		"LC_ALL before LC_MESSAGES":    {"check a", map[string]string{"LC_ALL": "C", "LC_MESSAGES": "ru"}, language.English},
		"the variable before a locale": {"check a", map[string]string{"TOLCHAIN_LANG": "ru", "LC_ALL": "C"}, language.Russian},
		"the flag before the variable": {"check a --lang en", map[string]string{"TOLCHAIN_LANG": "ru"}, language.English},
		"the flag before the command":  {"--lang ru check a", nil, language.Russian},
		"the flag after --help":        {"check --help --lang=ru", nil, language.Russian},
		"the flag after a wrong one":   {"check --bogus --lang=ru", nil, language.Russian},
		"the value of another flag":    {"push a -m --lang=ru", nil, language.English},
		"the name of a file":           {"check -- --lang=ru", nil, language.English},
	} {
		t.Run(name, func(t *testing.T) {
			for _, variable := range []string{"TOLCHAIN_LANG", "LC_ALL", "LC_MESSAGES", "LANG"} {
				t.Setenv(variable, c.variables[variable])
			}
			if s, err := chooseSpeaker(languageFlag(strings.Fields(c.args))); err != nil || s.language != c.want {
				t.Errorf("got %q, %v; want %q", s.language, err, c.want)
			}
		})
	}
}

func TestTheHelpSaysWhereTheManualIs(t *testing.T) {
	for _, lang := range []string{"en", "ru"} {
		if help, _, _ := run(t, "--help", "--lang", lang); !strings.Contains(help, "http://127.0.0.1:8080/manual/") {
			t.Errorf("the help in %s is:\n%s", lang, help)
		}
	}
}

// englishWord finds English by its small words, which no flag or value is.
var englishWord = regexp.MustCompile(`\s(the|of|for|a|an|and|or|is)\s|\b(Usage|[Ff]lags?|default|Commands|command|argument|unknown)\b`)

func TestAllHelpIsTranslatedAndAligned(t *testing.T) {
	commands := []string{"tolchain"}
	for _, cmd := range rootCommand(speaker{}).Commands() {
		commands = append(commands, "tolchain "+cmd.Name())
	}
	flagColumn := regexp.MustCompile(`(?m)^ +(-\w, )?--\S+( \S+)?   +`)
	for _, command := range commands {
		t.Run(command, func(t *testing.T) {
			help, _, _ := run(t, append(strings.Fields(command)[1:], "--help", "--lang", "ru")...)
			if word := englishWord.FindString(help); word != "" || !strings.Contains(help, "Использование:") {
				t.Errorf("%q is left in:\n%s", word, help)
			}
			own, _, _ := strings.Cut(help, "Общие флаги:")
			starts := flagColumn.FindAllString(own, -1)
			for _, start := range starts {
				if utf8.RuneCountInString(start) != utf8.RuneCountInString(starts[0]) {
					t.Errorf("%q is out of line with %q", start, starts[0])
				}
			}
		})
	}
}

// The errors of cobra and pflag are known by their words, so this fails if a new release changes those.
func TestWrongArgumentsAreExplainedRussian(t *testing.T) {
	for name, args := range map[string]string{
		"unknown command":          "frobnicate",
		"misspelt command":         "chek",
		"unknown flag":             "check --bogus",
		"unknown short flag":       "check -z",
		"flag with no value":       "check --seed",
		"short flag with no value": "import -o",
		"bad value":                "check --samples 0.5",
		"no file":                  "check",
		"no requirement":           "centre a.yaml",
		"an argument for none":     "version now",
		"two arguments for one":    "history a b",
		"a missing file":           "check missing.yaml",
	} {
		t.Run(name, func(t *testing.T) {
			_, said, code := run(t, strings.Fields("--lang=ru "+args)...)
			if code != int(exitFault) {
				t.Errorf("the exit code is %d", code)
			}
			if !regexp.MustCompile(`[а-я]`).MatchString(said) || englishWord.MatchString(strings.ReplaceAll(said, "[flags]", "")) {
				t.Errorf("it says %q", said)
			}
		})
	}
}
