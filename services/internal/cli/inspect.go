package cli

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/cad"
	"tolchain/internal/cad/pmi"
	"tolchain/internal/cad/step"
	"tolchain/internal/message"
	"tolchain/internal/notation"
	"tolchain/services/internal/cadmodel"
)

func inspectCommand(s speaker) *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: s.text("help.inspect", "Show the parts, tolerances, contacts and fits of a STEP file"),
		Args:  oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			assembly, err := readAssembly(cmd, args[0], io.Discard)
			if err != nil {
				return err
			}
			summary := assembly.Summary()
			return show(cmd, asJSON, summary, func(t *table) { t.cadSummary(summary) })
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, s.text("help.json_answer", "print the answer as JSON"))
	return cmd
}

// readCAD reads a STEP file, and names it as a project would.
func readCAD(cmd *cobra.Command, name string) (cadmodel.File, error) {
	hash := sha256.New()
	assembly, err := readAssembly(cmd, name, hash)
	return cadmodel.File{ID: hex.EncodeToString(hash.Sum(nil)), Assembly: assembly}, err
}

// readAssembly reads a STEP file, or standard input if its name is "-", and copies all its bytes. It prints a fault that lies at a
// line of the file.
func readAssembly(cmd *cobra.Command, name string, copied io.Writer) (*cad.Assembly, error) {
	in := cmd.InOrStdin()
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		in = file
	}
	assembly, err := cad.Read(cmd.Context(), io.TeeReader(in, copied), cad.Options{})
	if err == nil {
		_, err = io.Copy(copied, in) // The reader may stop at the last keyword.
	}
	if fault, ok := errors.AsType[*step.Error](err); ok {
		printAt(cmd, name, fault.Line, entityName(fault.Entity), fault.Cause)
		return nil, exitFault
	}
	if _, isCoded := errors.AsType[message.Source](err); isCoded {
		return nil, errorAt(name, err)
	}
	return assembly, err
}

func entityName(entity int) string {
	if entity == 0 {
		return ""
	}
	return "#" + strconv.Itoa(entity)
}

func (t *table) cadSummary(s cad.Summary) {
	size := s.Box[1].Sub(s.Box[0])
	t.row(s.Name)
	t.detail(t.text("cli.cad_schema", "schema"), s.Schema)
	t.detail(t.text("cli.cad_unit", "unit"), t.text("cli.cad_unit_is", "%s in the file; all below is in mm and degrees", cmp.Or(s.Unit, "–")))
	t.detail(t.text("cli.cad_parts", "parts"), t.text("cli.cad_parts_are", "%d; placed solids: %d", s.Parts, s.Instances))
	t.detail(t.text("cli.cad_faces", "faces"), t.text("cli.cad_faces_are", "%d; planes: %d, cylinders: %d, not meshed: %d",
		s.Faces.Total, s.Faces.Plane, s.Faces.Cylinder, s.Faces.Unmeshed))
	t.detail(t.text("cli.cad_size", "size"), t.lengths(" × ", size.X, size.Y, size.Z))
	t.detail(t.text("cli.cad_area", "area"), t.text("cli.cad_area_is", "%.0f mm²", s.Area))
	if len(s.Datums) > 0 {
		t.detail(t.text("cli.cad_datums", "datums"), strings.Join(s.Datums, ", "))
	}
	section(t, message.New("cli.cad_placed", "Placed parts, with their centres"), s.Placed, func(p cad.PlacedSummary) {
		t.detail(p.Name, t.lengths("  ", p.Centre.X, p.Centre.Y, p.Centre.Z))
	})
	section(t, message.New("cli.cad_dimensions", "Dimensions"), s.Dimensions, func(d cad.DimensionSummary) {
		faces := faceNames(d.Faces)
		if len(d.ToFaces) > 0 {
			faces += " → " + faceNames(d.ToFaces)
		}
		t.detail(d.Part, strings.TrimSpace(t.number(dimensionText(d))+" "+d.Name), faces)
	})
	section(t, message.New("cli.cad_tolerances", "Geometric tolerances"), s.Tolerances, func(g cad.ToleranceSummary) {
		t.detail(g.Part, t.frameText(g), faceNames(g.Faces))
	})
	section(t, message.New("cli.cad_contacts", "Contacts"), s.Contacts, func(pair [2]string) { t.detail(pair[0], pair[1]) })
	section(t, message.New("cli.cad_fits", "Fits, with the hole first"), s.Fits, func(f cad.FitSummary) {
		t.detail(f.Hole, "Ø"+t.lengths("", f.HoleDiameter), f.Pin, "Ø"+t.lengths("", f.PinDiameter))
	})
	section(t, message.New("cli.cad_unread", "Not read"), s.Unread, func(u cad.UnreadSummary) {
		t.detail(t.say((&step.Error{Entity: u.Entity, Line: u.Line, Cause: u.ReasonCoded}).Coded()))
	})
}

// section writes a title and its rows, unless there are none.
func section[T any](t *table, title message.Message, items []T, row func(T)) {
	if len(items) > 0 {
		t.row()
		t.row(t.say(title))
	}
	for _, item := range items {
		row(item)
	}
}

func (t *table) lengths(separator string, values ...float64) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = t.number(notation.Figure(notation.Round(value, 3)))
	}
	return strings.Join(texts, separator)
}

// frameText writes a frame, and after it what a frame of a model cannot say.
func (t *table) frameText(g cad.ToleranceSummary) string {
	words := []string{g.Frame}
	for _, modifier := range g.Modifiers {
		if !strings.HasSuffix(modifier, "_requirement") {
			words = append(words, "("+strings.ReplaceAll(modifier, "_", " ")+")")
		}
	}
	if g.PerUnit {
		words = append(words, t.text("cli.cad_per_unit", "(per unit of length or area)"))
	}
	return strings.Join(words, " ")
}

func dimensionText(d cad.DimensionSummary) string {
	text := notation.Figure(d.Nominal)
	switch d.Type {
	case pmi.Diameter:
		text = "Ø" + text
	case pmi.Radius:
		text = "R" + text
	case pmi.Angle:
		text += "°"
	}
	text = strings.TrimSpace(text + " " + d.Fit)
	switch {
	case d.Upper == nil:
		return text
	case *d.Upper == -*d.Lower:
		return text + " ±" + notation.Figure(*d.Upper)
	}
	return text + " " + notation.Signed(*d.Upper) + "/" + notation.Signed(*d.Lower)
}

// faceNames writes the numbers that the first few faces have in the file.
func faceNames(entities []int) string {
	const most = 4
	var names []string
	for _, entity := range entities[:min(len(entities), most)] {
		names = append(names, entityName(entity))
	}
	if len(entities) > most {
		names = append(names, fmt.Sprintf("… (%d)", len(entities)))
	}
	return cmp.Or(strings.Join(names, " "), "–")
}
