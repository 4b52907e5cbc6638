package cli

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tolchain/internal/cad"
	"tolchain/internal/message"
	"tolchain/services/internal/intake"
	"tolchain/services/internal/report"
	"tolchain/services/internal/team"
	"tolchain/services/internal/version"
	"tolchain/solver"
)

// An export writes a document of a file, or fetches that of a project.
type export struct {
	remote
	sheet            intake.Options
	target, baseline string
	build            string
	revision         int
	cadFiles         []string
	pictureFiles     []string
}

func (e *export) flags(cmd *cobra.Command, s speaker) {
	e.remote.flags(cmd, s)
	sheetFlags(cmd, s, &e.sheet)
	flags := cmd.Flags()
	flags.StringVarP(&e.target, "output", "o", "", s.text("help.output", "the `file` to write, in place of standard output"))
	flags.StringVar(&e.baseline, "baseline", "", s.text("help.baseline", "with --project, the `name` of a baseline"))
	flags.StringArrayVar(&e.pictureFiles, "picture", nil, s.text("help.picture", "the `file` of a drawing or a logo that the model file names"))
	flags.IntVar(&e.revision, "revision", 0, s.text("help.revision", "with --project, a past revision"))
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) > 1 || (len(args) == 1) == (e.project != "") || e.project == "" && (e.baseline != "" || e.revision != 0) {
			return message.Errorf("cli.file_or_project", "name one file, or a project with --project; only a project has revisions and baselines")
		}
		return nil
	}
}

// run writes one of report.Kinds, or the model.
func (e *export) run(cmd *cobra.Command, args []string, kind string) error {
	if e.project != "" {
		return e.fetch(cmd, kind)
	}
	m, err := readModel(cmd, args[0], e.sheet)
	if err != nil {
		return err
	} else if kind == "model" {
		return writeModel(cmd, m, e.target)
	}
	results, err := solver.Solve(cmd.Context(), m, solver.Options{WithoutPieces: true})
	if err != nil {
		return err
	}
	assemblies := map[string]*cad.Assembly{}
	for _, name := range e.cadFiles {
		file, err := readCAD(cmd, name)
		if err != nil {
			return err
		}
		assemblies[file.ID] = file.Assembly
	}
	return e.write(cmd, kind, args[0], report.Source{CAD: assemblies, Model: m, Results: results})
}

// write writes one of report.Kinds from a source that has been read from a file.
func (e *export) write(cmd *cobra.Command, kind, file string, source report.Source) error {
	pictures, err := readPictures(e.pictureFiles)
	if err != nil {
		return err
	}
	document, err := report.KindOf(kind, e.format())
	if err != nil {
		return err
	}
	source.File, source.Origin, source.Language = pictures, filepath.Base(file), string(speakerOf(cmd).language)
	source.Version, source.Time = version.String(), time.Now()
	data, err := document.Write(source)
	if err != nil {
		return err
	}
	return output(cmd, e.target, data)
}

// format returns the ending of the file to write.
func (e *export) format() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(e.target), "."))
}

// readPictures returns a function that finds each of some files by its SHA-256, which is how a model names it.
func readPictures(names []string) (func(id string) ([]byte, error), error) {
	byID := map[string][]byte{}
	for _, name := range names {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		data, err := report.ReadPicture(file)
		if err := errors.Join(err, file.Close()); err != nil {
			return nil, err
		}
		byID[fmt.Sprintf("%x", sha256.Sum256(data))] = data
	}
	return func(id string) ([]byte, error) {
		if data, found := byID[id]; found {
			return data, nil
		}
		return nil, os.ErrNotExist
	}, nil
}

func (e *export) fetch(cmd *cobra.Command, kind string) error {
	query := url.Values{"lang": {string(speakerOf(cmd).language)}}
	if kind != "model" {
		query.Set("format", e.format())
	} else if e.format() != "json" {
		query.Set("format", "yaml")
	}
	if e.revision != 0 {
		query.Set("revision", strconv.Itoa(e.revision))
	}
	if e.baseline != "" {
		var state struct{ Baselines []team.Baseline }
		if err := e.call(cmd.Context(), http.MethodGet, "team", nil, &state); err != nil {
			return err
		}
		for _, b := range state.Baselines {
			if strings.EqualFold(b.Name, e.baseline) {
				query.Set("baseline", strconv.Itoa(b.Number))
			}
		}
		if !query.Has("baseline") {
			return message.Errorf("cli.no_baseline", "there is no baseline %q", e.baseline)
		}
	}
	data, _, err := e.send(cmd.Context(), http.MethodGet, kind+"?"+query.Encode(), "", nil)
	if err != nil {
		return err
	}
	return output(cmd, e.target, data)
}

func reportCommand(s speaker) *cobra.Command {
	var e export
	cmd := &cobra.Command{
		Use:   "report [FILE]",
		Short: s.text("help.report", "Write the report of a file or a project, as HTML or, if --output ends in .pdf, as a PDF"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("build") {
				return e.buildRecord(cmd, args)
			}
			return e.run(cmd, args, "report")
		},
	}
	e.flags(cmd, s)
	cmd.Flags().StringVar(&e.build, "build", "", s.text("help.build", "write the build record of the unit with this `serial` or id, in place of the report"))
	cmd.Flags().StringArrayVar(&e.cadFiles, "cad", nil, s.text("help.cad", "a STEP `file` that the model's parts come from, for the view of each chain"))
	return cmd
}

func exportCommand(s speaker) *cobra.Command {
	var e export
	var operations bool
	cmd := &cobra.Command{
		Use:   "export [FILE]",
		Short: s.text("help.export", "Write a file or a project as YAML, JSON or a workbook, by the ending of --output"),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch ending := e.format(); {
			case operations && (ending == "xlsx" || ending == "pdf" || ending == "html"):
				return e.run(cmd, args, "operations")
			case ending == "xlsx":
				return e.run(cmd, args, "workbook")
			case operations:
				return message.Errorf("cli.operations_need_xlsx", "--operations needs an --output that ends in .xlsx, .pdf or .html")
			case ending != "" && ending != "yaml" && ending != "yml" && ending != "json":
				return message.Errorf("cli.unknown_ending", "--output ends in .yaml, .json or .xlsx")
			}
			return e.run(cmd, args, "model")
		},
	}
	e.flags(cmd, s)
	cmd.Flags().BoolVar(&operations, "operations", false, s.text("help.operations", "write the operation sheet for the shop"))
	return cmd
}
