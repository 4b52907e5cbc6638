package cli

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tolchain/internal/cad"
	"tolchain/internal/cad/geom"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/cadmodel"
	"tolchain/services/internal/figures"
)

// A cadImport turns a STEP file into a model.
type cadImport struct {
	from, to, replaces string
	request            cadmodel.Request
}

func (c *cadImport) flags(cmd *cobra.Command, s speaker) {
	flags := cmd.Flags()
	flags.StringVar(&c.from, "from", "", s.text("help.from_face", "for a STEP file, the first `face`, as cover:3 or as a point in mm such as 0,0,56; a part's name alone lists its faces"))
	flags.StringVar(&c.to, "to", "", s.text("help.to_face", "the second `face`"))
	flags.StringVar(&c.replaces, "replaces", "", s.text("help.replaces", "with --into, the earlier revision of the STEP `file`"))
}

// applies reports whether the file is to be read as STEP.
func (c *cadImport) applies(name string) bool {
	return c.from+c.to+c.replaces != "" || slices.Contains([]string{".step", ".stp", ".p21"}, strings.ToLower(filepath.Ext(name)))
}

// run returns the model with what the file brings. Into is nil for a new model.
func (c *cadImport) run(cmd *cobra.Command, name string, into *model.Model) (*model.Model, error) {
	if (c.from == "") != (c.to == "") || c.replaces != "" && (into == nil || c.from != "") {
		return nil, message.Errorf("cli.cad_flags", "give --from and --to together; --replaces needs --into, and takes no faces")
	}
	file, err := readCAD(cmd, name)
	if err == nil && into == nil {
		into, err = cadmodel.Empty(file)
	}
	if err != nil {
		return nil, err
	}
	var change *cadmodel.Change
	switch {
	case c.replaces != "":
		change, err = c.revise(cmd, file, into)
	case c.from != "":
		change, err = c.chain(cmd, file, into)
	default:
		change, err = cadmodel.Parts(cmd.Context(), file, into)
	}
	if err != nil {
		return nil, err
	}
	for _, fault := range file.Unread {
		printAt(cmd, name, fault.Line, entityName(fault.Entity), message.At(labelWarning, fault.Cause))
	}
	for _, note := range change.NotesCoded {
		tell(cmd, message.At(labelWarning, note))
	}
	return change.Model, nil
}

// tell writes beside the model, which may go to standard output.
func tell(cmd *cobra.Command, m message.Message) { cmd.PrintErrln(printable(speakerOf(cmd).say(m))) }

func (c *cadImport) chain(cmd *cobra.Command, file cadmodel.File, into *model.Model) (change *cadmodel.Change, err error) {
	if c.request.From, err = chooseFace(cmd, file.Assembly, c.from); err != nil {
		return nil, message.At("--from", message.Of(err)).Err()
	} else if c.request.To, err = chooseFace(cmd, file.Assembly, c.to); err != nil {
		return nil, message.At("--to", message.Of(err)).Err()
	}
	stack, err := cadmodel.Chain(cmd.Context(), file, into, c.request)
	if err != nil {
		return nil, err
	}
	for _, step := range stack.Steps {
		if step.Mate != "" {
			tell(cmd, message.New("cli.found_mate", "%s sits on %s (%s)", step.To.Feature, step.From.Feature, step.Mate))
		}
	}
	return &stack.Change, nil
}

// faceAt returns the face at a point, which is typed as x,y,z. Where parts touch, the name of one and a colon stand before that.
func faceAt(a *cad.Assembly, typed string) (cad.FaceOf, error) {
	colon := strings.LastIndexByte(typed, ':')
	var point []float64
	for word := range strings.SplitSeq(typed[colon+1:], ",") {
		if x, err := strconv.ParseFloat(strings.TrimSpace(word), 64); err == nil && x-x == 0 {
			point = append(point, x)
		}
	}
	if len(point) != 3 || strings.Count(typed[colon+1:], ",") != 2 {
		return cad.FaceOf{}, message.Errorf("cli.bad_point", "%q is no point; write it as x,y,z, such as 21.75,0,56", typed)
	}
	faces, _ := cadmodel.FacesAt(a, geom.Vec{X: point[0], Y: point[1], Z: point[2]})
	faces = slices.DeleteFunc(faces, func(face cad.FaceOf) bool { return colon > 0 && a.Instances[face.Instance].Name != typed[:colon] })
	if len(faces) == 0 {
		return cad.FaceOf{}, message.Errorf("cli.no_face_there", "no face lies at %s; the point is in mm, in the axes of the assembly", typed)
	}
	for _, other := range faces[1:] {
		if other.Instance != faces[0].Instance {
			return other, message.Errorf("cli.two_parts_there", "%s and %s both lie there; choose one, as %s", a.Instances[faces[0].Instance].Name, a.Instances[other.Instance].Name,
				a.Instances[other.Instance].Name+":"+typed[colon+1:])
		} else if a.Face(other).Group != a.Face(faces[0]).Group {
			return other, message.Errorf("cli.on_an_edge", "%s lies on an edge; give a point within a face", typed)
		}
	}
	return faces[0], nil
}

func (c *cadImport) revise(cmd *cobra.Command, file cadmodel.File, into *model.Model) (*cadmodel.Change, error) {
	old, err := readCAD(cmd, c.replaces)
	if err != nil {
		return nil, err
	}
	revision, err := cadmodel.Revise(cmd.Context(), old, file, into)
	if err != nil {
		return nil, err
	}
	for _, d := range revision.Differences {
		tell(cmd, differenceText(d))
	}
	if revision.Unlisted > 0 {
		tell(cmd, message.New("cli.more_differences", "and %d more differences", revision.Unlisted))
	}
	return &revision.Change, nil
}

func differenceText(d cadmodel.Difference) message.Message {
	what := message.Plain(cmp.Or(d.Feature, d.Name))
	if d.Face >= 0 && d.Feature == "" {
		what = message.New("cli.face_of", "face %d of %s", d.Face+1, d.Name)
	}
	switch {
	case d.Kind == cadmodel.Added:
		return message.New("cli.is_new", "%v is new", what)
	case d.Kind == cadmodel.Lost:
		return message.New("cli.is_lost", "%v is lost", what)
	case d.Growth != 0:
		return message.New("cli.has_grown", "%v has moved by %v, and its diameter has changed by %v", what, message.Number(figures.Plain(d.Shift)), message.Number(figures.Plain(d.Growth)))
	}
	return message.New("cli.has_moved", "%v has moved by %v", what, message.Number(figures.Plain(d.Shift)))
}
