import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import { useDocument, useRefresh } from "../../api/load";
import type { GatewayAccountList, GatewayLink } from "../../api/types";
import { rich, t } from "../../language/language";
import { Avatar } from "../../ui/Avatar";
import { ask } from "../../ui/confirm";
import { useAction } from "../../ui/form";
import { Failure, Notice, Section } from "../../ui/Page";

const isLoopback = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);

/** Shows a text once, to be copied. */
export function Secret({ label, value }: { label: string; value: string }): VNode {
  const [copied, setCopied] = useState("");
  return (
    <div class="inline">
      <label class="wide">
        {label}
        <input readOnly value={value} onFocus={(event) => event.currentTarget.select()} />
      </label>
      {isSecureContext && (
        <button type="button" onClick={() => navigator.clipboard.writeText(value).then(() => setCopied(value))}>
          {copied === value ? t("Copied") : t("Copy")}
        </button>
      )}
    </div>
  );
}

/** Lists the accounts of the server, for its owner. */
export function People(): VNode {
  const [link, setLink] = useState<{ label: string; value: string }>();
  const list = useDocument<GatewayAccountList>("accounts");
  useRefresh(list, 5000);
  const accounts = list.data?.accounts ?? [];
  const { run, error } = useAction();
  const makeLink = (route: string, label: string): Promise<void> =>
    run(async () => setLink({ label, value: location.origin + (await call<GatewayLink>("POST", route)).path }));
  const route = (name: string): string => `accounts/${encodeURIComponent(name)}`;
  async function unlink(name: string): Promise<void> {
    const text = t("Their sessions and API tokens end. The account then needs a password, and their next sign-on makes a new one.");
    if (await ask({ title: t("Unlink {0} from the provider?", name), text, action: t("Unlink|account") })) {
      await run(() => call("DELETE", `${route(name)}/signon`).then(list.reload));
    }
  }
  return (
    <Section
      title={t("People")}
      lead={t("The owner of a project adds them to it, under Settings.")}
      tools={
        <button type="button" onClick={() => makeLink("invitations", t("Invitation link. It makes one account, and lasts a week."))}>
          {t("Make an invitation")}
        </button>
      }
    >
      {link && <Secret {...link} />}
      {link && isLoopback && (
        <Notice kind="warning">
          {rich(
            "This link works only on this computer. For colleagues, start the server with {0} (and {1} for HTTPS), and put this computer's name in the link.",
            <code>--listen :8080</code>,
            <code>--tls-cert</code>,
          )}
        </Notice>
      )}
      <Failure error={error} />
      <table class="list">
        <tbody>
          {accounts.map(({ name, owner, administrator, disabled, provider, guest }) => (
            <tr key={name}>
              <td>
                <Avatar name={name} /> <b>{name}</b> {provider && <span class="badge">{t("single sign-on")}</span>}
                {guest && <span class="badge">{t("guest|account")}</span>}{" "}
                <span class="quiet">
                  {disabled ? t("disabled") : administrator ? t("administrator, by their group") : owner && t("the server's owner")}
                </span>
              </td>
              <td class="right">
                {provider && (
                  <button type="button" class="flat" onClick={() => unlink(name)}>
                    {t("Unlink|account")}
                  </button>
                )}
                {!owner && !disabled && !provider && (
                  <button
                    type="button"
                    class="flat"
                    onClick={() => makeLink(`${route(name)}/reset`, t("A link with which {0} sets a new password. It lasts a day.", name))}
                  >
                    {t("Reset the password")}
                  </button>
                )}
                {(!owner || administrator) && (
                  <button
                    type="button"
                    class="flat"
                    onClick={() => run(() => call("PATCH", route(name), { disabled: !disabled }).then(list.reload))}
                  >
                    {disabled ? t("Enable") : t("Disable")}
                  </button>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
