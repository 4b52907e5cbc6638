package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"tolchain/model"
)

func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one file: %s", cmd.Name(), cmd.UseLine())
	}
	return nil
}

// readModel reads a model file, and prints its faults and warnings.
func readModel(cmd *cobra.Command, name string) (*model.Model, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, model.MaxBytes+1))
	if err != nil {
		return nil, err
	}
	m, err := model.Read(data)
	if problems := new(model.Problems); errors.As(err, problems) {
		for _, problem := range *problems {
			printAt(cmd, name, problem)
		}
		return nil, exitFault
	} else if err != nil {
		return nil, err
	}
	for _, warning := range m.Warnings() {
		warning.Message = "warning: " + warning.Message
		printAt(cmd, name, warning)
	}
	return m, nil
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
