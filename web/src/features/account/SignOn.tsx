import type { VNode } from "preact";
import { call } from "../../api/client";
import type { AccountsStanding, GatewayProviderAddress } from "../../api/types";
import { when } from "../../figures/format";
import { t } from "../../language/language";
import { useSubmit } from "../../ui/form";
import { Failure, Section } from "../../ui/Page";
import { SignOnFailure, SignOnLink } from "./provider";

function Linked({ provider, standing }: { provider: string; standing: AccountsStanding }): VNode {
  const { groups, signed_on: signedOn = "", until } = standing;
  return (
    <Section
      title={t("Single sign-on")}
      lead={t("Your account is linked to {0}.", provider)}
      tools={<SignOnLink title={t("Sign on again")} />}
    >
      <SignOnFailure provider={provider} />
      <dl class="standing">
        <dt>{t("Your groups")}</dt>
        <dd class="marks">
          {groups.map((group) => (
            <span key={group} class="badge">
              {group}
            </span>
          ))}
          {groups.length === 0 && (until ? t("{0} names none.", provider) : t("They have lapsed. Sign on again."))}
        </dd>
        <dt>{t("Last sign-on")}</dt>
        <dd>{when(signedOn)}</dd>
        {until && (
          <>
            <dt>{t("It holds until")}</dt>
            <dd>
              {when(until)}{" "}
              <span class="quiet">
                {standing.has_password
                  ? t("Your groups then lapse until you sign on again.")
                  : t("Your groups and API tokens then lapse until you sign on again.")}
              </span>
            </dd>
          </>
        )}
      </dl>
    </Section>
  );
}

function Unlinked({ provider, keepsPassword }: { provider: string; keepsPassword: boolean }): VNode {
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    location.assign((await call<GatewayProviderAddress>("POST", "signon", { password: value("password") })).url);
  });
  return (
    <Section
      title={t("Single sign-on")}
      lead={
        keepsPassword
          ? t("As the server's owner, you keep your password beside it.")
          : t("It takes the place of your password. Your name and your projects stay.")
      }
    >
      <form class="inline" onSubmit={onSubmit}>
        <label>
          {t("Your password")}
          <input name="password" type="password" required autocomplete="current-password" />
        </label>
        <button type="submit" disabled={busy}>
          {t("Link to {0}", provider)}
        </button>
      </form>
      {error ? <Failure error={error} /> : <SignOnFailure provider={provider} />}
    </Section>
  );
}

/** Shows what the provider has said of the user, or lets them link their account to it. */
export function SignOn({ provider, standing, owner }: { provider: string; standing: AccountsStanding; owner: boolean }): VNode {
  return standing.linked ? <Linked provider={provider} standing={standing} /> : <Unlinked provider={provider} keepsPassword={owner} />;
}
