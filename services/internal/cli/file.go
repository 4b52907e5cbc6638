package cli

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/intake"
	"tolchain/services/internal/sharing"
)

// readFile reads a file, or standard input for "-", to just past the limit.
func readFile(cmd *cobra.Command, name string) ([]byte, error) {
	in := cmd.InOrStdin()
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		in = file
	}
	return io.ReadAll(io.LimitReader(in, model.MaxBytes+1))
}

// readModel reads a model file or a stack-up sheet, and prints its faults and warnings.
func readModel(cmd *cobra.Command, name string, options ...intake.Options) (*model.Model, error) {
	data, err := readFile(cmd, name)
	if err != nil {
		return nil, err
	}
	isModel := slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(filepath.Ext(name)))
	options = append(options, intake.Options{})
	if !isModel && intake.IsSheet(data) {
		sheet := intake.ReadStackup(data, options[0])
		return sheet.Model, printRemarks(cmd, name, sheet.Remarks)
	}
	m, err := model.Read(data)
	// A file that cannot be read may be a damaged sheet, so its own fault is told first.
	if err == nil && !reflect.DeepEqual(options[0], intake.Options{}) {
		return nil, message.Errorf("cli.not_a_sheet", "%s is a model, and the flags for a sheet do not apply to it", name)
	}
	var remarks intake.Remarks
	if err == nil {
		remarks.Notes = append(m.Warnings(), sharing.AlteredPins(m)...)
	} else if !errors.As(err, &remarks.Errors) {
		return nil, err
	}
	return m, printRemarks(cmd, name, remarks)
}

func printRemarks(cmd *cobra.Command, name string, r intake.Remarks) error {
	for _, note := range r.Notes {
		printAt(cmd, name, note.Line, note.Field, message.At(labelWarning, message.OfText(note.Message, note.Coded)))
	}
	for _, problem := range r.Errors {
		printAt(cmd, name, problem.Line, problem.Field, message.OfText(problem.Message, problem.Coded))
		for _, question := range r.Questions {
			if question.Problem == problem {
				printAnswers(cmd, question.Answers)
			}
		}
	}
	if len(r.Errors) > 0 {
		return exitFault
	}
	return nil
}

// printAnswers lists the flags that settle a question.
func printAnswers(cmd *cobra.Command, answers []intake.Answer) {
	for _, a := range answers {
		flag := "--" + strings.ReplaceAll(a.Option, "_", "-") + " " + a.Value
		cmd.PrintErrf("  %-28s %s\n", flag, printable(speakerOf(cmd).say(a.TextCoded)))
	}
}

// output writes a file, or standard output if it has no name.
func output(cmd *cobra.Command, name string, data []byte) error {
	if name == "" || name == "-" {
		_, err := cmd.OutOrStdout().Write(data)
		return err
	}
	return writeFile(name, data)
}

// printAt writes a message about a line of a file, and about a field if there is one. Editors read its start, FILE:LINE.
func printAt(cmd *cobra.Command, file string, line int, field string, m message.Message) {
	if field != "" {
		m = message.At(field, m)
	}
	cmd.PrintErrf("%s:%d: %s\n", file, max(line, 1), printable(speakerOf(cmd).say(m)))
}

// show prints an answer as JSON, or as a table.
func show(cmd *cobra.Command, asJSON bool, value any, fill func(*table)) error {
	if !asJSON {
		t := newTable(cmd.OutOrStdout(), speakerOf(cmd))
		fill(t)
		return t.flush()
	}
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// writeFile replaces a file whole, or leaves it as it was.
func writeFile(name string, data []byte) error {
	mode := os.FileMode(0o644)
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(name, data, mode)
	} else if err == nil {
		mode = info.Mode()
	}
	draft := name + ".part"
	if err := os.WriteFile(draft, data, mode); err != nil {
		return errors.Join(err, os.RemoveAll(draft))
	}
	return os.Rename(draft, name)
}
