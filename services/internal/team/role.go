package team

import (
	"slices"
	"strings"

	"tolchain/internal/entry"
	"tolchain/model"
)

// A Role is what a member may do in one project. The zero value is that of a non-member.
type Role string

// The roles.
const (
	Viewer       Role = "viewer"
	Inspector    Role = "inspector"
	Designer     Role = "designer"
	Technologist Role = "technologist"
	Owner        Role = "owner"
)

const (
	design  = "design"
	process = "process"
	quality = "quality"
)

var areasOf = map[Role][]string{Viewer: {}, Inspector: {}, Designer: {design}, Technologist: {process, quality}, Owner: {design, process, quality}}

// Edits reports whether the role owns any area.
func (r Role) Edits() bool { return len(areasOf[r]) > 0 }

// Records reports whether the role may write to the main line at all. An inspector does, and owns no area.
func (r Role) Records() bool { return r.Edits() || r == Inspector }

// CheckEdits returns a Refusal unless the role Edits.
func (r Role) CheckEdits() error {
	if r == Inspector {
		return errInspector("")
	} else if !r.Edits() {
		return errViewer
	}
	return nil
}

// Owns returns which of some areas the role owns.
func (r Role) Owns(areas []string) []string {
	return slices.DeleteFunc(slices.Clone(areas), func(area string) bool { return !slices.Contains(areasOf[r], area) })
}

// An Actor is who does something.
type Actor struct {
	Name  string
	Admin bool `json:",omitempty"` // the server's owner or the admin token, who count as an owner of every project
	// Groups are theirs at the sign-on provider. Everywhere is the role that the server gives those in every project.
	Groups     []string `json:",omitempty"`
	Everywhere Role     `json:",omitempty"`
}

// RoleOf returns someone's role. A member has their own, whatever their groups. Anyone else has the strongest of their groups'.
func (s *State) RoleOf(a Actor) Role {
	role, _ := s.roleAndGroup(a)
	return role
}

// roleAndGroup returns someone's role, and the group to which the project gives it if they have it that way.
func (s *State) roleAndGroup(a Actor) (role Role, group string) {
	if a.Admin {
		return Owner, ""
	}
	if role, isMember := s.Members[a.Name]; isMember {
		return role, ""
	}
	if role, group = StrongestRole(s.Groups, a.Groups); role.strength() >= a.Everywhere.strength() {
		return role, group
	}
	return a.Everywhere, ""
}

// Touched returns the areas that some edits touch, sorted.
func Touched(edits []model.Edit) []string {
	areas := []string{}
	for _, e := range edits {
		for _, area := range e.Areas() {
			if !slices.Contains(areas, area) {
				areas = append(areas, area)
			}
		}
	}
	slices.Sort(areas)
	return areas
}

func ownerOf(area string) Role {
	if area == design {
		return Designer
	}
	return Technologist
}

// placeOf names what an edit is about, for a refusal.
func placeOf(e model.Edit) string {
	return strings.TrimSuffix(e.Path+"/"+strings.ReplaceAll(e.Field, ".", "/"), "/")
}

// Permit returns a Refusal unless a role may make some edits on the main line.
func (s *State) Permit(role Role, edits []model.Edit) error {
	switch {
	case !role.Records():
		return errViewer
	case s.Archived != nil:
		return errArchived
	case role == Inspector:
		return permitInspector(edits)
	}
	released := s.Released()
	for _, e := range edits {
		place := placeOf(e)
		noun, _ := e.Subject()
		for _, area := range e.Areas() {
			switch {
			case released != nil && area != quality:
				return refuse(Forbidden, place, "team.main_line_locked", "the baseline %q is released, so the main line changes only through an approved proposal", released.Name)
			case noun == "part": // its faces are design, but only a plan needs them, so both roles may say what they are
			case entry.Path(e.Path).Top() == entry.Drawings: // Both roles mark drawings, and a mark follows the rename of a cut.
			case !slices.Contains(areasOf[role], area):
				return refuse(Forbidden, place, "team.not_your_area", "%s is the %s's to change, and you are a %s; make a proposal", place, roleName(ownerOf(area)), roleName(role))
			}
		}
	}
	return nil
}
