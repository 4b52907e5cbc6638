package model

import (
	"regexp"
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model/internal/schema"
	"tolchain/model/internal/tree"
)

const defaultsPath entry.Path = "defaults"

// The fields that an entry takes from the defaults.
var (
	methodField       = schema.Field{Key: "method", Shape: schema.OneOf{WorstCase, Statistical}}
	maxRejectField    = schema.Field{Key: "max_reject_ppm", Shape: number(1e-6, 999_999)}
	distributionField = schema.Field{Key: "distribution", Shape: schema.OneOf{Normal, Uniform, Triangular, Screened, Rayleigh, Beta, Gamma, Lognormal, Weibull}}
	sigmaLevelField   = schema.Field{Key: "sigma_level", Shape: number(0.1, 30)}
	standardField     = schema.Field{Key: "standard", Shape: schema.OneOf{"asme", "iso"}}
)

// noGeneralClass is the class of a dimension that stays exact with no tolerance, whatever the defaults say.
const noGeneralClass = "none"

func init() {
	register(&kind{
		key: "defaults", place: 100, noun: message.New("model.a_defaults", "defaults"), area: designArea, single: true,
		fields: described(schema.Fields{
			methodField,
			maxRejectField,
			distributionField,
			sigmaLevelField,
			{Key: "general", Shape: schema.Text{Limit: maxID, Test: checkGeneralClass}},
			standardField,
		}),
		dependants: readersOfDefault,
		unitless:   always,
	})
}

// generalClass matches a class of general tolerances. Its second letter is the geometric class of ISO 2768-2, which says
// nothing of sizes.
var generalClass = regexp.MustCompile(`(?i)^\s*(?:(?:DIN\s*)?ISO\s*2768(?:-1)?\s*[-–]?\s*)?([fmcv])[HKL]?\s*$`)

func checkGeneralClass(typed string) error {
	if !generalClass.MatchString(typed) {
		return message.Errorf("field.not_general_class", "must be ISO 2768-f, ISO 2768-m, ISO 2768-c or ISO 2768-v")
	}
	return nil
}

func checkOwnGeneralClass(typed string) error {
	if typed == noGeneralClass {
		return nil
	}
	return checkGeneralClass(typed)
}

// readersOfDefault returns the entries whose checks read the default that an edit changes.
func readersOfDefault(m *Model, e edit) (paths []entry.Path) {
	for _, k := range kinds {
		if slices.Contains(k.readsDefaults, e.field) {
			for _, reader := range m.section(k.section("")) {
				paths = append(paths, reader.path())
			}
		}
	}
	return paths
}

// setting returns a field of an entry, or of the defaults if the entry has none.
func (m *Model) setting(e *record, key string) *tree.Node {
	if own := e.fields.Get(key); own != nil {
		return own
	}
	return m.fields(defaultsPath).Get(key)
}

// GeneralClass returns the class of the general tolerance, such as m, or "".
func (m *Model) GeneralClass() string { return classOf(m.fields(defaultsPath).Get("general")) }

func classOf(general *tree.Node) string {
	if match := generalClass.FindStringSubmatch(general.String()); match != nil {
		return strings.ToLower(match[1])
	}
	return ""
}

// FollowsISO reports whether the model's controls are read by ISO, where that differs from ASME.
func (m *Model) FollowsISO() bool { return m.fields(defaultsPath).Get("standard").String() == "iso" }

// PartFollowsISO is FollowsISO for one part, which may name a standard of its own.
func (m *Model) PartFollowsISO(part string) bool {
	if own := m.fields(entry.Parts.Path(part)).Get("standard"); own != nil {
		return own.Text == "iso"
	}
	return m.FollowsISO()
}
