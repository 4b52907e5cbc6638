package gateway

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"tolchain/services/internal/broker"
	"tolchain/services/internal/team"
)

type groupRole struct {
	Name string    `json:"name"`
	Role team.Role `json:"role"`
}

type groupList struct {
	Groups     []groupRole `json:"groups"`
	Everywhere []groupRole `json:"everywhere"` // which the server's settings give a role in every project
}

func groupRolesOf(roles map[string]team.Role) []groupRole {
	list := []groupRole{}
	for _, name := range slices.Sorted(maps.Keys(roles)) {
		list = append(list, groupRole{name, roles[name]})
	}
	return list
}

func (g *Gateway) listGroups(w http.ResponseWriter, r *http.Request) error {
	if _, err := g.revision(r, "revision"); err != nil { // Another gateway may just have answered that write.
		return err
	}
	state, err := g.app.History.Team(scopeOf(r).Project)
	if err != nil {
		return err
	}
	policy := g.accounts.Policy()
	everywhere := map[string]team.Role{}
	maps.Copy(everywhere, policy.Roles)
	if policy.AdminGroup != "" {
		everywhere[policy.AdminGroup] = team.Owner
	}
	return reply(w, groupList{groupRolesOf(state.Groups), groupRolesOf(everywhere)})
}

func (g *Gateway) setGroupRole(w http.ResponseWriter, r *http.Request) error {
	var given roleBody
	if err := form(w, r, &given); err != nil {
		return err
	}
	return g.act(w, r, team.Request{Act: team.SetGroupRole, Name: r.PathValue("group"), Role: cmp.Or(given.Role, "none")})
}

func (g *Gateway) removeGroup(w http.ResponseWriter, r *http.Request) error {
	return g.act(w, r, team.Request{Act: team.SetGroupRole, Name: r.PathValue("group")})
}

// groupsCheck is how often a socket's groups are looked up, in case they have lapsed or the news of a change was lost.
const groupsCheck = time.Minute

// whileGroupsHold returns a context that ends once a request's user has other groups than they came with. A socket goes by
// the user that opened it, so it is closed then, and judged anew when the browser opens it again.
func (g *Gateway) whileGroupsHold(r *http.Request) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(r.Context())
	user, token := userOf(r), tokenOf(r)
	if user.Groups == nil {
		return ctx, cancel
	}
	check := func() {
		if now, err := g.identify(ctx, token); err == nil && !reflect.DeepEqual(now.Groups, user.Groups) {
			cancel()
		}
	}
	news, err := g.app.Broker.Conn.Subscribe(broker.RevokedSubject, func(msg *nats.Msg) {
		if strings.EqualFold(string(msg.Data), user.Name) {
			check()
		}
	})
	if err == nil {
		context.AfterFunc(ctx, func() { _ = news.Unsubscribe() })
	}
	go func() {
		for broker.Pause(ctx, groupsCheck); ctx.Err() == nil; broker.Pause(ctx, groupsCheck) {
			check()
		}
	}()
	return ctx, cancel
}
