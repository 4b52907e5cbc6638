package team

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
)

// The acts on what a project publishes, and the fields of a Request that each uses.
const (
	Publish      Act = "publication.released"  // Details, which hold an ItemRevision
	WithdrawItem Act = "publication.withdrawn" // Number
	RestoreItem  Act = "publication.restored"  // Number
)

// The kinds of item.
const (
	PartItem     = "part"
	MethodItem   = "method"
	MaterialItem = "material"
)

const (
	publications entry.Section = "publications"

	maxItems         = 2000
	maxItemRevisions = 200
	maxLabel         = 40 // as for the field revision of a part
)

var kindOfSection = map[entry.Section]string{entry.Parts: PartItem, entry.Methods: MethodItem, entry.Materials: MaterialItem}

// libraryState is the part of a State that holds what the project has published.
type libraryState struct {
	Items []*Item `json:",omitempty"`
}

// An Item is a part, a method or a material that the project has published.
type Item struct {
	Number int
	Kind   string
	// Entry is its path on the main line, which follows renames. It is "" once its id has gone to another item.
	Entry     string
	Revisions []*ItemRevision // oldest first, and at least one
	Withdrawn *Signature      `json:",omitempty"`
}

// An ItemRevision is one published state of an item. It never changes.
type ItemRevision struct {
	Label       string `json:"label"`
	Name        string `json:"name"`             // of the entry, or else its id
	PartNumber  string `json:"number,omitempty"` // of a part
	Entry       string `json:"entry"`            // its path at that revision of the project
	Revision    int    `json:"revision"`         // of the project, whose model holds the content
	Baseline    string `json:"baseline,omitempty"`
	ProjectName string `json:"project_name"`
	Digest      string `json:"digest"` // of the content
	Note        string `json:"note"`
	Signature
}

func init() { extensions["publication"] = extension{decidePublication, applyPublication} }

// Latest returns the newest revision of an item.
func (i *Item) Latest() *ItemRevision { return i.Revisions[len(i.Revisions)-1] }

// Labelled returns the revision with a label, in whichever case that is written, or nil.
func (i *Item) Labelled(label string) *ItemRevision {
	for _, r := range i.Revisions {
		if strings.EqualFold(r.Label, label) {
			return r
		}
	}
	return nil
}

// ItemAt returns the item that has a path on the main line, or nil.
func (s *State) ItemAt(path string) *Item {
	for _, item := range s.Items {
		if item.Entry == path && path != "" {
			return item
		}
	}
	return nil
}

// KindOfItem returns the kind of item that the entry at a path would be, or a Refusal if it cannot be published.
func KindOfItem(path string) (string, error) {
	kind, known := kindOfSection[entry.Path(path).Section()]
	if !known {
		return "", refuse(Invalid, "entry", "library.bad_entry", "%.100q cannot be published; name a part, a method or a material, such as parts/bearing", path)
	}
	return kind, nil
}

// areaOfItem returns the area whose owner publishes a kind of item, and decides whether a project uses it.
func areaOfItem(kind string) string {
	if kind == MethodItem {
		return process
	}
	return design
}

// MayPublish returns a Refusal unless a role may publish or withdraw a kind of item.
func (s *State) MayPublish(role Role, kind string) error {
	area := areaOfItem(kind)
	switch {
	case !role.Edits():
		return role.CheckEdits()
	case s.Archived != nil:
		return errArchived
	case len(role.Owns([]string{area})) == 0:
		return refuse(Forbidden, "", "library.may_not_publish", "this item is for a %s or an owner to publish or withdraw", roleName(ownerOf(area)))
	}
	return nil
}

// MayPin returns a Refusal unless a role may use, update or detach a kind of item on the main line.
func (s *State) MayPin(role Role, kind string) error {
	area := areaOfItem(kind)
	switch released := s.Released(); {
	case !role.Edits():
		return role.CheckEdits()
	case s.Archived != nil:
		return errArchived
	case released != nil:
		return refuse(Forbidden, "", "team.main_line_locked", "the baseline %q is released, so the main line changes only through an approved proposal", released.Name)
	case len(role.Owns([]string{area})) == 0:
		return refuse(Forbidden, "", "library.may_not_pin", "this item is for a %s to use, update or detach; make a proposal", roleName(ownerOf(area)))
	}
	return nil
}

// PathAt returns the path that an entry of the main line had at a revision, given the one that it has now. It is "" if the path
// was then that of another entry.
func (s *State) PathAt(path string, revision int) string {
	for _, r := range slices.Backward(s.Renames) {
		switch {
		case r.Revision <= revision:
		case string(entry.Path(r.Path).Section().Path(r.To)) == path:
			path = r.Path
		case r.Path == path:
			return ""
		}
	}
	return path
}

// pathNow is the reverse of PathAt.
func (s *State) pathNow(path string, revision int) string {
	for _, r := range s.Renames {
		if r.Revision > revision && r.Path == path {
			path = string(entry.Path(path).Section().Path(r.To))
		}
	}
	return path
}

func decidePublication(s *State, a Actor, r Request, _ *model.Model) ([]events.Event, error) {
	if r.Act == Publish {
		var revision ItemRevision
		if err := json.Unmarshal(r.Details, &revision); err != nil {
			return nil, err
		}
		number, err := s.CheckPublication(s.RoleOf(a), revision)
		if err != nil {
			return nil, err
		}
		return []events.Event{{Type: string(Publish), Area: events.Team, Path: numberedPath(publications, number), New: raw(storedRevision{ItemRevision: revision})}}, nil
	}
	item, err := s.Item(r.Number)
	if err != nil {
		return nil, err
	}
	if err := s.MayPublish(s.RoleOf(a), item.Kind); err != nil || (r.Act == WithdrawItem) == (item.Withdrawn != nil) {
		return nil, err
	}
	return []events.Event{event(string(r.Act), publications, item.Number, facts{Name: item.Latest().Name})}, nil
}

// A storedRevision is the value of the event that publishes. Its last fields hide the signature, which the change itself has.
type storedRevision struct {
	ItemRevision
	Author *struct{} `json:"author,omitempty"`
	Time   *struct{} `json:"time,omitempty"`
}

// Item returns the item with a number.
func (s *State) Item(number int) (*Item, error) {
	if number < 1 || number > len(s.Items) {
		return nil, refuse(Unknown, "item", "library.no_publication", "the project has published no item %d", number)
	}
	return s.Items[number-1], nil
}

// CheckPublication returns the number of the item that a role would publish a revision of, or a Refusal.
func (s *State) CheckPublication(role Role, r ItemRevision) (number int, err error) {
	kind, err := KindOfItem(r.Entry)
	if err != nil {
		return 0, err
	}
	item := s.ItemAt(s.pathNow(r.Entry, r.Revision))
	switch err := cmp.Or(s.MayPublish(role, kind), checkLabel(r.Label), checkText("note", r.Note, false)); {
	case err != nil:
		return 0, err
	case item == nil && len(s.Items) >= maxItems:
		return 0, refuse(Untimely, "", "library.too_many_items", "the project has reached its limit of %d published items; go on in a new project", maxItems)
	case item == nil:
		return len(s.Items) + 1, nil
	}
	return item.Number, item.checkNext(r)
}

func checkLabel(label string) error {
	if checkLine("label", label, maxLabel) != nil {
		return refuse(Invalid, "label", "library.bad_label", "the label of a revision is one line of 1 to %d characters", maxLabel)
	}
	return nil
}

// checkNext returns a Refusal unless a revision may follow those that the item has.
func (i *Item) checkNext(r ItemRevision) error {
	latest := i.Latest()
	switch {
	case i.Withdrawn != nil:
		return refuse(Untimely, "entry", "library.publish_withdrawn", "%s is withdrawn from the library; restore it first", latest.Name)
	case r.Digest == latest.Digest:
		return refuse(Untimely, "entry", "library.unchanged", "%s has not changed since its revision %s", latest.Name, latest.Label)
	case i.Labelled(r.Label) != nil:
		return refuse(Untimely, "label", "library.label_used", "%s already has a revision %s, and a revision never changes; give this one another label", latest.Name, r.Label)
	case r.Revision < latest.Revision:
		return refuse(Untimely, "baseline", "library.older_than_latest", "this state of %s is older than its revision %s; publish a later one", latest.Name, latest.Label)
	case r.Note == "":
		return refuse(Invalid, "note", "library.note_needed", "a later revision needs a note, which tells the projects that use it what has changed")
	case len(i.Revisions) >= maxItemRevisions:
		return refuse(Untimely, "", "library.too_many_revisions", "%s has reached its limit of %d revisions", latest.Name, maxItemRevisions)
	}
	return nil
}

func applyPublication(s *State, c *events.Change, e events.Event) error {
	number, _ := strconv.Atoi(entry.Path(e.Path).ID())
	signed := Signature{c.Author, c.Time}
	switch Act(e.Type) {
	case WithdrawItem:
		return amend(&s.Items, number, func(i *Item) { i.Withdrawn = &signed })
	case RestoreItem:
		return amend(&s.Items, number, func(i *Item) { i.Withdrawn = nil })
	}
	revision := new(ItemRevision)
	if err := json.Unmarshal(e.New, revision); err != nil {
		return err
	}
	revision.Signature = signed
	if number == len(s.Items)+1 {
		kind := kindOfSection[entry.Path(revision.Entry).Section()]
		s.Items = append(slices.Clip(s.Items), &Item{Number: number, Kind: kind, Entry: s.pathNow(revision.Entry, revision.Revision)})
	}
	return amend(&s.Items, number, func(i *Item) { i.Revisions = append(slices.Clip(i.Revisions), revision) })
}

// renameItem lets a published item follow its entry. One whose entry was removed gives its id up to it.
func (s *State) renameItem(path entry.Path, id string) {
	moved, to := s.ItemAt(string(path)), string(path.Section().Path(id))
	if moved == nil {
		return
	}
	if displaced := s.ItemAt(to); displaced != nil {
		_ = amend(&s.Items, displaced.Number, func(i *Item) { i.Entry = "" }) // The item exists.
	}
	_ = amend(&s.Items, moved.Number, func(i *Item) { i.Entry = to }) // The item exists.
}
