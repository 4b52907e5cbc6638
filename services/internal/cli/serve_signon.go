package cli

import (
	"github.com/spf13/pflag"

	"tolchain/services/internal/oidc"
	"tolchain/services/internal/server"
)

// signOnFlags adds the flags that set up an OpenID Connect provider.
func signOnFlags(flags *pflag.FlagSet, s speaker, c *server.SignOn) {
	flags.StringVar(&c.Issuer, "oidc-issuer", "", s.text("help.oidc_issuer", "sign on at the OpenID Connect provider with this `URL`"))
	flags.StringVar(&c.ClientID, "oidc-client-id", "", s.text("help.oidc_client_id", "the `id` of this server at the provider"))
	flags.StringVar(&c.ClientSecret, "oidc-client-secret", "", s.text("help.oidc_client_secret", "its `secret`, which is safer in the variable"))
	flags.StringVar(&c.Label, "oidc-label", "", s.text("help.oidc_label", "the provider's `name` on the button (default its host)"))
	flags.StringSliceVar(&c.Scopes, "oidc-scopes", oidc.DefaultScopes, s.text("help.oidc_scopes", "the `scopes` to ask for"))
	flags.StringVar(&c.NameClaim, "oidc-name-claim", oidc.DefaultNameClaim, s.text("help.oidc_name_claim", "the `claim` that names a new account"))
	flags.StringVar(&c.GroupsClaim, "oidc-groups-claim", oidc.DefaultGroupsClaim, s.text("help.oidc_groups_claim", "the `claim` that lists the groups"))
	flags.StringSliceVar(&c.Groups, "oidc-groups", nil, s.text("help.oidc_groups", "the `groups` that may sign on (default anyone at the provider)"))
	flags.StringVar(&c.AdminGroup, "oidc-admin-group", "", s.text("help.oidc_admin_group", "the `group` with the rights of the server's owner"))
	flags.StringSliceVar(&c.Roles, "oidc-roles", nil, s.text("help.oidc_roles", "`pairs` such as quality=viewer, which hold in every project"))
	flags.DurationVar(&c.SessionLife, "oidc-session-life", server.DefaultSessionLife, s.text("help.oidc_session_life", "the `time` that a session lasts after a sign-on"))
	flags.DurationVar(&c.GroupsLife, "oidc-groups-life", server.DefaultGroupsLife, s.text("help.oidc_groups_life", "the `time` that groups and API tokens hold after a sign-on"))
}
