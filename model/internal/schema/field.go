package schema

import (
	"maps"
	"slices"
	"strings"

	"tolchain/internal/message"
	"tolchain/internal/spelling"
	"tolchain/model/internal/tree"
)

// A Field is one key of an entry. It is either a value, or a map whose members are edited one by one.
type Field struct {
	Key      string
	Shape    Shape              // of the value, or of each member of a map with free keys
	Keys     func(string) error // allows the keys of such a map
	Alone    bool               // one value may stand in the place of such a map
	Members  Fields             // of a map with fixed keys
	Refers   *Reference
	Required bool
	Recorded bool   // the model writes it itself, so a file that lacks it does not remove it
	Area     string // of work, where it is not that of the entry
	Decides  Outcome
}

// A Reference is a way in which a field's text names other entries.
type Reference struct {
	// Names returns the names that a text uses.
	Names func(text string) []string
	// Rename returns the text as it is after the entry with a name has been given a new id.
	Rename func(text, name, id string) string
	// InKeys says that it is the keys of a map which name them, and not its values.
	InKeys bool
}

// An Outcome is what a field of a machining operation decides about the parts that it makes. Most fields have none.
type Outcome int

// The outcomes.
const (
	Placement Outcome = iota + 1 // which size is made
	Accuracy                     // how well it is made
)

// Fields are the keys of a map, in the order in which they are stored.
type Fields []Field

const maxMembers = 1000

// Find returns the field with a key, or nil.
func (fields Fields) Find(key string) *Field {
	for i := range fields {
		if fields[i].Key == key {
			return &fields[i]
		}
	}
	return nil
}

// Keys returns the key of each field.
func (fields Fields) Keys() []string {
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.Key
	}
	return keys
}

// Sort puts the members of a map into the order of the fields, and returns the map. It changes the map in place, so that must
// not yet be shared.
func (fields Fields) Sort(n *tree.Node) *tree.Node {
	place := func(item *tree.Node) int {
		return slices.IndexFunc(fields, func(f Field) bool { return f.Key == item.Key })
	}
	slices.SortStableFunc(n.Items, func(a, b *tree.Node) int { return place(a) - place(b) })
	return n
}

// UnknownKey returns the error for a key that is none of the known ones.
func UnknownKey(key string, known []string) error {
	hint := spelling.Suggest(key, slices.Values(known))
	if hint.Text == "" {
		hint = message.New("field.known_keys", "; the keys here are %s", strings.Join(known, ", "))
	}
	return message.Errorf("field.unknown_key", "unknown key %.100q%s", key, hint)
}

// Fault puts the name of a field before an error that has no subject, such as "must be a number".
func Fault(field string, err error) error { return message.Errorf("field.fault", "%s %w", field, err) }

// A Report receives a fault, with its line and its place, such as "dimensions/bore/size".
type Report func(line int32, place string, err error)

// Tidy checks the form of a field's value in the map at a place, and returns the value as it is stored. It reports each fault,
// and leaves out what is faulty, so that it may return nil. Null members are kept, as in a patch they mean removal.
func (f *Field) Tidy(n *tree.Node, place string, report Report) *tree.Node {
	if n.Kind == tree.Null {
		return n
	}
	if (f.Keys != nil || f.Members != nil) && (n.Kind == tree.Map || !f.Alone) {
		return f.tidyMap(n, place+"/"+n.Key, report)
	}
	value, err := f.Shape.Tidy(n)
	if err != nil {
		report(n.Line, place+"/"+n.Key, Fault(n.Key, err))
	}
	return value
}

func (f *Field) tidyMap(n *tree.Node, place string, report Report) *tree.Node {
	switch {
	case n.Kind != tree.Map:
		report(n.Line, place, message.Errorf("field.not_a_map", "%s must be a map, such as {key: value}", n.Key))
		return nil
	case len(n.Items) > maxMembers:
		report(n.Line, place, message.Errorf("field.too_many_members", "%s is past the limit of %d members", n.Key, maxMembers))
		return nil
	}
	out := &tree.Node{Key: n.Key, Line: n.Line, Kind: tree.Map}
	for _, item := range n.Items {
		member := f.Members.Find(item.Key)
		if f.Keys != nil {
			if err := f.Keys(item.Key); err != nil {
				report(item.Line, place, err)
				continue
			}
			member = &Field{Shape: f.Shape}
		} else if member == nil {
			report(item.Line, place+"/"+item.Key, UnknownKey(item.Key, f.Members.Keys()))
			continue
		}
		if value := member.Tidy(item, place, report); value != nil {
			out.Items = append(out.Items, value)
		}
	}
	return f.Members.Sort(out)
}

// JSONSchema describes a map that has the fields, and may also have the keys of others, which gives their schemas.
func (fields Fields) JSONSchema(others Object) Object {
	properties, required := Object{}, []string{}
	maps.Copy(properties, others)
	for _, f := range fields {
		switch {
		case f.Members != nil:
			properties[f.Key] = f.Members.JSONSchema(nil)
		case f.Keys != nil:
			properties[f.Key] = Object{"type": "object", "additionalProperties": f.Shape.JSONSchema(), "maxProperties": maxMembers}
			if f.Alone {
				properties[f.Key] = Object{"anyOf": []any{f.Shape.JSONSchema(), properties[f.Key]}}
			}
		default:
			properties[f.Key] = f.Shape.JSONSchema()
		}
		if f.Required {
			required = append(required, f.Key)
		}
	}
	return Object{"type": "object", "properties": properties, "required": required, "additionalProperties": false}
}
