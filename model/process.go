package model

import (
	"slices"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
)

// A Process is the plan by which one part is made, in one direction. In an angular direction, its tolerances and form
// errors are slopes, per 100.
type Process struct {
	ID, Part, Direction string
	Blank, Cuts         []Operation          // in the order of the file
	FormErrors          map[string]float64   // of the blank's surfaces
	Diameters           map[string]Tolerance // radial: of the blank's cylinders

	Statistical       bool               // its chains are judged, and its stocks sized, by the root sum of squares
	SetupErrors       map[int]float64    // by op: the full width of the error that all its cuts share
	SetupDistribution Distribution       // of those errors
	Supports          map[string]Support // angular: by datum
}

// An Operation is a size of the blank, a cut or a treatment. A cut goes From its datum To the surface that it makes. A
// treatment has no From.
type Operation struct {
	ID, From, To string
	Tolerance    Tolerance // radial: the shift of the axis
	Distribution Distribution

	// The rest is for cuts alone.
	Op        int
	Step      *int
	MinStock  *float64
	FormError float64    // of the surface that it makes
	Diameter  *Tolerance // radial: of the diameter that it makes
	Datums    []string   // the others that the shop could use
	MaxStock  *float64
	PassDepth float64 // the most that one pass takes off, or 0
	ErrorSum  float64 // of its elementary errors; it cannot hold a tolerance below that
	// MethodGrade is the IT grade that its method holds economically, or 0 if it names none.
	MethodGrade int

	Treatment *Treatment // nil for a blank size and a cut
}

// The keys of the two sections within a plan.
const (
	blankKey = "blank"
	cutsKey  = "cuts"
)

func init() {
	surface := schema.Text{Limit: 4 * maxID, Test: checkSurfaceName}
	tolerated := schema.Fields{
		{Key: "tolerance", Shape: widthText, Decides: schema.Accuracy},
		{Key: "method", Shape: schema.Text{Limit: 4 * maxID}, Refers: toMethod, Decides: schema.Accuracy},
		distributionField,
		sigmaLevelField,
	}
	blank := &kind{
		key: blankKey, noun: message.New("model.a_blank_size", "blank_size"), area: processArea,
		fields: described(schema.Fields{
			{Key: "from", Shape: surface, Required: true, Decides: schema.Placement},
			{Key: "to", Shape: surface, Required: true, Decides: schema.Placement},
		}, tolerated, costFields),
		check: checkOperation,
	}
	cut := &kind{
		key: cutsKey, noun: message.New("model.a_cut", "cut"), area: processArea,
		fields: described(schema.Fields{
			{Key: "op", Shape: whole(0, maxOp), Required: true},
			{Key: "step", Shape: whole(0, 1e6)},
			{Key: "surface", Shape: surface, Required: true, Decides: schema.Placement},
			{Key: "datum", Shape: surface, Decides: schema.Placement},
		}, tolerated, costFields, schema.Fields{
			{Key: "min_stock", Shape: widthText},
			{Key: "max_stock", Shape: widthText},
			{Key: "pass_depth", Shape: positive},
			{Key: "form_error", Shape: widthText},
			{Key: "diameter_tolerance", Shape: widthText, Decides: schema.Accuracy},
			{Key: "datums", Shape: schema.List{Of: surface, Most: 100}},
			errorsField,
		}, treatmentFields, equipmentFields()),
		check: checkOperation,
	}
	register(&kind{
		key: "processes", place: 900, noun: message.New("model.a_process", "process"), area: processArea,
		fields: described(schema.Fields{
			{Key: "part", Shape: idText, Refers: toPart, Required: true},
			{Key: "direction", Shape: directions},
			methodField,
			distributionField, // This and the next are those of its setup errors.
			sigmaLevelField,
			{Key: "form_errors", Keys: checkSurfaceName, Shape: widthText},
			{Key: "diameter_tolerances", Keys: checkSurfaceName, Shape: widthText},
		}, setupFields),
		children:   []*kind{blank, cut},
		check:      checkProcess,
		dependants: redirectedOperations,
	})
}

// redirectedOperations returns the operations of a plan whose direction an edit changes, as their widths are read anew.
func redirectedOperations(m *Model, e edit) (paths []entry.Path) {
	if e.op == Changed && e.field == "direction" {
		for _, operation := range m.children(e.path) {
			paths = append(paths, operation.path())
		}
	}
	return paths
}

func (m *Model) operation(e *record, direction entry.Direction) (Operation, *widthReader) {
	r := &widthReader{Model: m, fields: e.fields, direction: direction}
	o := Operation{
		ID: e.id, From: e.text("from") + e.text("datum"), To: e.text("to") + e.text("surface"),
		Op: int(numberOr(e.fields.Get("op"), 0)), FormError: r.plain("form_error"), Datums: texts(e.fields.Get("datums")),
	}
	o.Distribution, _ = m.distribution(e)
	if step := e.fields.Get("step"); step != nil {
		o.Step = new(int(numberOr(step, 0)))
	}
	if e.fields.Get("min_stock") != nil {
		o.MinStock = new(r.plain("min_stock"))
	}
	if e.fields.Get("max_stock") != nil {
		o.MaxStock = new(r.plain("max_stock"))
	}
	o.PassDepth, o.MethodGrade = numberOr(e.fields.Get("pass_depth"), 0), m.grade(e.text("method"))
	o.ErrorSum, o.Treatment = r.errorSum(), r.treatment()
	byMethod := Tolerance{Grade: o.MethodGrade}
	switch {
	case e.fields.Get("tolerance") == nil && o.ErrorSum > 0:
		o.Tolerance.Width = o.ErrorSum
	case direction == entry.Radial || direction.Angular():
		o.Tolerance.Width = r.plain("tolerance")
	case e.fields.Get("tolerance") != nil:
		o.Tolerance = r.graded("tolerance")
	default:
		o.Tolerance = byMethod
	}
	if e.fields.Get("diameter_tolerance") != nil {
		o.Diameter = new(r.graded("diameter_tolerance"))
	} else if direction == entry.Radial && byMethod.Grade > 0 {
		o.Diameter = &byMethod
	}
	return o, r
}

func checkOperation(c *checker) {
	plan := c.record.section.Owner()
	direction := c.at(plan).direction()
	other := plan.Within(cutsKey)
	if c.record.section == other {
		other = plan.Within(blankKey)
	}
	c.checkMethodExists()
	c.checkRange()
	c.checkEnds()
	o, r := c.operation(c.record, direction)
	stockKeys := []string{"max_stock", "pass_depth"}
	stockKey := slices.IndexFunc(stockKeys, c.has)
	tolerated := c.has("tolerance") || o.ErrorSum > 0
	switch {
	case c.get(other, c.id) != nil:
		c.fail("", "model.cut_and_blank_id", "%q is the id of both a cut and a blank size; each needs its own", c.id)
	case direction.Angular() && c.has("min_stock"):
		c.fail("min_stock", "model.stock_in_angular_plan", "an angular plan has no stock; give min_stock in the part's axial or radial plan")
	case direction.Angular() && stockKey >= 0:
		c.fail(stockKeys[stockKey], "model.depth_in_angular_plan", "an angular plan has only slopes; give %s in the part's axial or radial plan", stockKeys[stockKey])
	case r.err != nil:
		c.failWith(r.field, r.err)
	case o.Treatment != nil:
		c.checkTreatment(o.Treatment, direction)
	case o.From == "":
		c.fail("datum", "field.required", "a %s needs %q", kindAt(c.path()).noun, "datum")
	case o.MaxStock != nil && o.MinStock != nil && *o.MaxStock < *o.MinStock:
		c.fail("max_stock", "model.stock_order", "max_stock is %s, which is below the min_stock of %s", c.text("max_stock"), c.text("min_stock"))
	case !tolerated && (direction == entry.Radial || direction.Angular()):
		c.fail("tolerance", "model.needs_tolerance", "in %s a tolerance is needed, as a method gives only that of a size", direction)
	case !tolerated && !c.has("method"):
		c.fail("tolerance", "model.needs_tolerance_or_method", "a tolerance or a method is needed")
	case c.has("diameter_tolerance") && direction != entry.Radial:
		c.fail("diameter_tolerance", "model.diameters_not_radial", "only a radial plan has diameters")
	}
}

func (m *Model) processHead(e *record) (*Process, *widthReader) {
	p := &Process{ID: e.id, Part: e.text("part"), Direction: string(e.direction()), FormErrors: map[string]float64{}, Diameters: map[string]Tolerance{}}
	r := &widthReader{Model: m, fields: e.fields, direction: e.direction()}
	p.Statistical = e.text("method") == Statistical // The method of the defaults is that of requirements alone.
	p.SetupDistribution, _ = m.distribution(e)
	r.readSetups(p)
	for _, item := range e.fields.Get("form_errors").Members() {
		p.FormErrors[item.Key] = r.plain("form_errors." + item.Key)
	}
	for _, item := range e.fields.Get("diameter_tolerances").Members() {
		p.Diameters[item.Key] = r.graded("diameter_tolerances." + item.Key)
	}
	return p, r
}

func checkProcess(c *checker) {
	if p, r := c.processHead(c.record); r.err != nil {
		c.failWith(r.field, r.err)
	} else if len(p.Diameters) > 0 && c.direction() != entry.Radial {
		c.fail("diameter_tolerances", "model.diameters_not_radial", "only a radial plan has diameters")
	} else {
		c.checkSetups(p)
	}
}

// Process returns a plan, or nil if there is none with that id. The error is for a field that an earlier release
// stored and this one cannot read; the plan is returned with it.
func (m *Model) Process(id string) (*Process, error) {
	e := m.get(entry.Processes, id)
	if e == nil {
		return nil, nil
	}
	p, r := m.processHead(e)
	err := r.err
	read := func(key string) (operations []Operation) {
		for _, child := range m.section(e.path().Within(key)) {
			o, r := m.operation(child, e.direction())
			operations, err = append(operations, o), joinErrors(err, r.err)
		}
		return operations
	}
	p.Blank, p.Cuts = read(blankKey), read(cutsKey)
	return p, err
}
