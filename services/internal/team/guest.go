package team

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"time"

	"tolchain/events"
	"tolchain/internal/entry"
	"tolchain/model"
)

// The acts on guests, and the fields of a Request that each uses. Only an owner asks for them.
const (
	InviteGuest Act = "guest.invited" // Name, Details (Terms)
	ChangeGuest Act = "guest.changed" // Number, Details (Terms)
	RevokeGuest Act = "guest.revoked" // Number
	RelinkGuest Act = "guest.linked"  // Number; it records that a link which sets the guest's password was made
)

const guests entry.Section = "guests"

// maxGuests bounds the invitations of a project, with those that have been revoked.
const maxGuests = 1000

func init() { extensions["guest"] = extension{decideGuest, applyGuest} }

// guestsState is the part of a State that holds the project's guests.
type guestsState struct {
	Guests []*Guest `json:",omitempty"`
}

// Terms say what a guest is given.
type Terms struct {
	Baseline int    `json:"baseline"`
	Until    string `json:"until,omitempty"` // the last day, in UTC, as 2027-03-31
	// MadeHere says that the account was made for this invitation.
	MadeHere bool `json:"made_here,omitempty"`
}

// A Guest is one invitation to read a baseline and to comment on it. It gives no role.
type Guest struct {
	Number int    `json:"number"`
	Name   string `json:"name"`
	Terms
	Signature
	Revoked *Signature `json:"revoked,omitempty"`
}

// guestFacts is the value of an event about a guest.
type guestFacts struct {
	Name string `json:"name"`
	Terms
}

// Ended reports whether the last day is past at some time. Days in this form sort as their texts do.
func (t Terms) Ended(now time.Time) bool {
	return t.Until != "" && t.Until < now.UTC().Format(time.DateOnly)
}

// GuestNamed returns the invitation that admits someone at some time, or nil.
func (s *State) GuestNamed(name string, now time.Time) *Guest {
	for _, g := range s.Guests {
		if g.Name == name && g.Revoked == nil && !g.Ended(now) {
			return g
		}
	}
	return nil
}

// HasInvited reports whether someone has ever been a guest of the project.
func (s *State) HasInvited(name string) bool {
	return slices.ContainsFunc(s.Guests, func(g *Guest) bool { return g.Name == name })
}

// Guest returns the invitation with a number, for a role that may manage it.
func (s *State) Guest(role Role, number int) (*Guest, error) {
	if err := role.CheckInvites(); err != nil {
		return nil, err
	}
	if number < 1 || number > len(s.Guests) {
		return nil, refuse(Unknown, "guest", "guest.no_guest", "there is no guest %d", number)
	}
	return s.Guests[number-1], nil
}

// CheckInvites returns a Refusal unless the role may manage guests.
func (r Role) CheckInvites() error {
	if r != Owner {
		return refuse(Forbidden, "", "guest.owner_only", "only an owner of the project may choose its guests")
	}
	return nil
}

// decideGuest decides the acts on guests. Who may read an archived project can still be changed.
func decideGuest(s *State, a Actor, r Request, m *model.Model) ([]events.Event, error) {
	if r.Act == GuestComment {
		return s.commentAsGuest(a.Name, r, m)
	}
	var terms Terms
	if len(r.Details) > 0 {
		if err := json.Unmarshal(r.Details, &terms); err != nil {
			return nil, err
		}
	}
	if r.Act == InviteGuest {
		if err := s.PermitGuest(s.RoleOf(a), r.Name, terms); err != nil {
			return nil, err
		}
		return guestEvent(r.Act, len(s.Guests)+1, r.Name, terms), nil
	}
	g, err := s.Guest(s.RoleOf(a), r.Number)
	switch {
	case err != nil:
		return nil, err
	case g.Revoked != nil && r.Act == RevokeGuest:
		return nil, nil
	case g.Revoked != nil:
		return nil, refuse(Untimely, "guest", "guest.revoked", "the invitation of %s has been revoked; invite them again", g.Name)
	case r.Act == RelinkGuest && !s.madeAccount(g.Name):
		return nil, ErrForeignGuest
	case r.Act != ChangeGuest:
		return guestEvent(r.Act, g.Number, g.Name, g.Terms), nil
	}
	terms.MadeHere = g.MadeHere
	if terms == g.Terms {
		return nil, nil
	}
	return guestEvent(r.Act, g.Number, g.Name, terms), s.checkTerms(terms)
}

// ErrForeignGuest refuses a link, since whoever holds one can sign in as the guest, and see all that they have been given.
var ErrForeignGuest = refuse(Forbidden, "guest", "guest.not_yours_alone",
	"this account is not this project's alone, so only the server's owner can make a link that sets its password")

func (s *State) madeAccount(name string) bool {
	return slices.ContainsFunc(s.Guests, func(g *Guest) bool { return g.Name == name && g.MadeHere })
}

// PermitGuest returns a Refusal unless a role may invite someone on some terms. It can be asked before their account is made.
func (s *State) PermitGuest(role Role, name string, terms Terms) error {
	if err := cmp.Or(role.CheckInvites(), checkLine("name", name, 64), s.checkTerms(terms)); err != nil {
		return err
	}
	switch {
	case s.Members[name] != "":
		return AlreadyMember(name)
	case slices.ContainsFunc(s.Guests, func(g *Guest) bool { return g.Name == name && g.Revoked == nil }):
		return refuse(Untimely, "name", "guest.already_guest", "%s is a guest of the project already; change their baseline or their last day", name)
	case len(s.Guests) >= maxGuests:
		return refuse(Untimely, "", "guest.too_many", "the project has reached its limit of %d invitations; go on in a new project", maxGuests)
	}
	return nil
}

// AlreadyMember returns the refusal to invite someone who has a role.
func AlreadyMember(name string) error {
	return refuse(Untimely, "name", "guest.already_member", "%s has a role in the project, and sees all of it already", name)
}

func (s *State) checkTerms(t Terms) error {
	if t.Baseline < 1 || t.Baseline > len(s.Baselines) {
		return refuse(Invalid, "baseline", "team.no_baseline", "there is no baseline %d", t.Baseline)
	}
	if _, err := time.Parse(time.DateOnly, t.Until); t.Until != "" && err != nil {
		return refuse(Invalid, "until", "guest.bad_day", "the last day is %.40q; write it as 2027-03-31", t.Until)
	}
	if t.Ended(time.Now()) {
		return refuse(Invalid, "until", "guest.day_past", "the last day, %s, is past; choose a later one, or none", t.Until)
	}
	return nil
}

func guestEvent(act Act, number int, name string, terms Terms) []events.Event {
	return []events.Event{{Type: string(act), Area: events.Team, Path: numberedPath(guests, number), New: raw(guestFacts{name, terms})}}
}

func applyGuest(s *State, c *events.Change, e events.Event) error {
	number, _ := strconv.Atoi(entry.Path(e.Path).ID())
	if Act(e.Type) == GuestComment {
		return s.markGuestThread(number, e)
	}
	var f guestFacts
	if err := json.Unmarshal(e.New, &f); err != nil {
		return err
	}
	if _, err := Numbered(s.Baselines, "baseline", f.Baseline); err != nil {
		return err
	}
	signed := Signature{c.Author, c.Time}
	switch Act(e.Type) {
	case InviteGuest:
		s.Guests = append(slices.Clip(s.Guests), &Guest{Number: number, Name: f.Name, Terms: f.Terms, Signature: signed})
	case ChangeGuest:
		return amend(&s.Guests, number, func(g *Guest) { g.Terms = f.Terms })
	case RevokeGuest:
		return amend(&s.Guests, number, func(g *Guest) { g.Revoked = &signed })
	}
	return nil
}
