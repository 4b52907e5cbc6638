package cli

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
)

// usagePhrases are the phrases that cobra and pflag put into a command's usage. Each stands before any other that it begins with.
var usagePhrases = []message.Message{
	message.New("help.usage", "Usage:"),
	message.New("help.aliases", "Aliases:"),
	message.New("help.commands", "Available Commands:"),
	message.New("help.flags", "Flags:"),
	message.New("help.any_flags", "[flags]"),
	message.New("help.any_command", "[command]"),
	message.New("help.default", "(default "),
	message.New("help.help_flag", "help for "),
	message.New("help.version_flag", "version for "),
	message.New("help.help_command", "Help about any command"),
	message.New("help.completion_command", "Generate the autocompletion script for the specified shell"),
	message.New("help.more_start", "Use \""),
	message.New("help.more_end", "\" for more information about a command."),
}

// flagWithValue matches the start of a flag's line, up to the name of its value.
var flagWithValue = regexp.MustCompile(`(?m)^ +(-\w, )?--\S+ \S+`)

// oneListOfFlags changes cobra's template, so that --lang stands among a command's own flags and not in a list by itself.
var oneListOfFlags = strings.NewReplacer(".LocalFlags.FlagUsages", ".Flags.FlagUsages", ".HasAvailableInheritedFlags", "false")

// translateUsage makes a command, and those under it, write their usage in the speaker's language.
func translateUsage(root *cobra.Command, s speaker) {
	var pairs []string
	for _, phrase := range usagePhrases {
		pairs = append(pairs, phrase.Text, s.say(phrase))
	}
	root.SetUsageTemplate(oneListOfFlags.Replace(root.UsageTemplate()))
	writeUsage := root.UsageFunc()
	root.SetUsageFunc(func(cmd *cobra.Command) error {
		var usage strings.Builder
		out := cmd.OutOrStderr()
		cmd.SetOut(&usage)
		err := writeUsage(cmd)
		cmd.SetOut(out)
		cmd.Print(alignFlags(strings.NewReplacer(pairs...).Replace(usage.String())))
		return err
	})
}

// alignFlags mends the column of descriptions, which pflag pads by bytes and not by characters.
func alignFlags(usage string) string {
	return flagWithValue.ReplaceAllStringFunc(usage, func(start string) string {
		return start + strings.Repeat(" ", len(start)-utf8.RuneCountInString(start))
	})
}
