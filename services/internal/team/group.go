package team

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
)

// SetGroupRole gives a role to a group of the sign-on provider. It uses Name and Role, and with no role takes that away.
const SetGroupRole Act = "group.changed"

const groups entry.Section = "groups"

const (
	maxGroups    = 100 // that have a role in one project
	maxGroupName = 256
)

// groupsState is the part of a State that holds the roles of groups. Who is in a group is not in the log.
type groupsState struct {
	Groups map[string]Role `json:",omitempty"`
}

func init() {
	extensions["group"] = extension{decide: (*State).decideGroup, apply: (*State).applyGroup}
}

// byStrength lists the roles in the order in which one group's gives way to another's. Roles are never added up, since
// only an owner has both the designer's areas and the technologist's.
var byStrength = []Role{"", Viewer, Inspector, Technologist, Designer, Owner}

func (r Role) strength() int { return slices.Index(byStrength, r) }

// StrongestRole returns the strongest of the roles that some groups have, and the first group that has it.
func StrongestRole(roles map[string]Role, of []string) (role Role, group string) {
	for _, name := range of {
		if roles[name].strength() > role.strength() {
			role, group = roles[name], name
		}
	}
	return role, group
}

// decideGroup works also in an archived project, as a change of the members does.
func (s *State) decideGroup(a Actor, r Request, _ *model.Model) ([]events.Event, error) {
	if s.RoleOf(a) != Owner {
		return nil, refuse(Forbidden, "", "team.may_not_change_groups", "only an owner of the project may change the roles of groups")
	} else if err := checkLine("name", r.Name, maxGroupName); err != nil {
		return nil, err
	}
	before := s.Groups[r.Name]
	e := events.Event{Type: string(SetGroupRole), Area: events.Team, Path: string(groups.Path(r.Name)), Old: raw(before), New: raw(r.Role)}
	switch {
	case r.Role == before:
		return nil, nil
	case r.Role == "":
		e.Type, e.New = "group.removed", nil
	case areasOf[r.Role] == nil:
		return nil, errBadRole
	case before == "" && len(s.Groups) >= maxGroups:
		return nil, refuse(Untimely, "", "team.too_many_groups", "the project has reached its limit of %d groups; remove some", maxGroups)
	case before == "":
		e.Type, e.Old = "group.added", nil
	}
	return []events.Event{e}, nil
}

// applyGroup sets a group's role. The approvals that were given through the group stop counting if it no longer owns
// their areas, unless their author has since become a member who does.
func (s *State) applyGroup(_ *events.Change, e events.Event) error {
	var role Role
	if len(e.New) > 0 {
		if err := json.Unmarshal(e.New, &role); err != nil {
			return err
		}
	}
	name := strings.TrimPrefix(e.Path, string(groups)+"/") // A name may hold a slash.
	changed := map[string]Role{}
	maps.Copy(changed, s.Groups)
	if role == "" {
		delete(changed, name)
	} else {
		changed[name] = role
	}
	s.Groups = changed
	s.voidApprovals(func(_ *Proposal, a Approval) bool {
		return a.Group == name && !role.ownsAll(a.Areas) && !s.Members[a.Author].ownsAll(a.Areas)
	})
	return nil
}

func (r Role) ownsAll(areas []string) bool { return len(r.Owns(areas)) == len(areas) }

var errBadRole = refuse(Invalid, "role", "team.bad_role", "the roles are viewer, inspector, designer, technologist and owner")
