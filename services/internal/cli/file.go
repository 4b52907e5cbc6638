package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/model"
	"tolchain/services/internal/intake"
)

func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one file: %s", cmd.Name(), cmd.UseLine())
	}
	return nil
}

// fileAnd takes a file, and the id of one of its entries.
func fileAnd(entry string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 2 {
			return fmt.Errorf("%s takes a file and the id of a %s: %s", cmd.Name(), entry, cmd.UseLine())
		}
		return nil
	}
}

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
	if options = append(options, intake.Options{}); !isModel && intake.IsSheet(data) {
		sheet := intake.ReadStackup(data, options[0])
		return sheet.Model, printRemarks(cmd, name, sheet.Remarks)
	} else if !reflect.DeepEqual(options[0], intake.Options{}) {
		return nil, fmt.Errorf("%s is a model, and the flags for a sheet do not apply to it", name)
	}
	m, err := model.Read(data)
	var remarks intake.Remarks
	if err == nil {
		remarks.Notes = m.Warnings()
	} else if !errors.As(err, &remarks.Errors) {
		return nil, err
	}
	return m, printRemarks(cmd, name, remarks)
}

func printRemarks(cmd *cobra.Command, name string, r intake.Remarks) error {
	for _, note := range r.Notes {
		note.Message = "warning: " + note.Message
		printAt(cmd, name, note)
	}
	for _, problem := range r.Errors {
		printAt(cmd, name, problem)
	}
	if len(r.Errors) > 0 {
		return exitFault
	}
	return nil
}

// output writes a file, or standard output if it has no name.
func output(cmd *cobra.Command, name string, data []byte) error {
	if name == "" || name == "-" {
		_, err := cmd.OutOrStdout().Write(data)
		return err
	}
	return writeFile(name, data)
}

func printAt(cmd *cobra.Command, file string, p model.Problem) {
	cmd.PrintErrf("%s:%d: %s\n", file, max(p.Line, 1), printable(p.String()))
}

// show prints an answer as JSON, or as a table.
func show(cmd *cobra.Command, asJSON bool, value any, fill func(*table)) error {
	if !asJSON {
		t := newTable(cmd.OutOrStdout())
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
