import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call, user } from "../../api/client";
import { useDocument } from "../../api/load";
import type { AccountsCredential, AccountsStanding, GatewayCredentialList, GatewayNewToken } from "../../api/types";
import { when } from "../../figures/format";
import { t } from "../../language/language";
import { useAction, useSubmit } from "../../ui/form";
import { Failure, Page, Section } from "../../ui/Page";
import { TopBar } from "../../ui/TopBar";
import { Secret } from "./People";
import { useProvider } from "./provider";
import { SignOn } from "./SignOn";
import { Password, signOut } from "./session";

function Credentials({ list, changed }: { list: AccountsCredential[]; changed: () => void }): VNode {
  const { run, error } = useAction();
  return (
    <>
      <table class="list">
        <tbody>
          {list.map(({ id, label, created, expires, current }) => (
            <tr key={id}>
              <td class="wrap strong">{label}</td>
              <td class="quiet">{t("from {0} to {1}", when(created), when(expires))}</td>
              <td class="right">
                {current ? (
                  t("this one")
                ) : (
                  <button type="button" class="flat" onClick={() => run(() => call("DELETE", `credentials/${id}`).then(changed))}>
                    {t("Revoke")}
                  </button>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <Failure error={error} />
    </>
  );
}

export function Account(): VNode {
  const [token, setToken] = useState("");
  const { data, error: unloaded, reload: changed } = useDocument<GatewayCredentialList>("credentials");
  const all = data?.credentials ?? [];
  const provider = useProvider();
  const { demo, guest, owner = false, provider: linked } = user.value ?? {};
  const { data: standing } = useDocument<AccountsStanding>(linked || (provider && !demo && !guest) ? "signon" : null);
  const leaving = useAction();
  const { onSubmit, busy, error } = useSubmit(async (value, _, form) => {
    setToken((await call<GatewayNewToken>("POST", "credentials", { label: value("label"), days: Number(value("days")) })).token);
    form.reset();
    changed();
  });
  return (
    <>
      <TopBar />
      <main class="narrow">
        <Page
          title={user.value?.name ?? ""}
          tools={
            <div class="inline account-tools">
              {!guest && (
                <a class="button" href="/notices">
                  {t("Choose your notices")}
                </a>
              )}
              <button type="button" onClick={() => leaving.run(signOut)}>
                {t("Sign out")}
              </button>
            </div>
          }
        >
          <Failure error={leaving.error || unloaded} />
          {provider && standing && <SignOn provider={provider} standing={standing} owner={owner} />}
          <Section title={t("Sessions")}>
            <Credentials list={all.filter(({ kind }) => kind === "session")} changed={changed} />
          </Section>
          <Section
            title={t("API tokens")}
            lead={t("For scripts, and for tolchain push and pull. A token has your rights in every project.")}
          >
            <Credentials list={all.filter(({ kind }) => kind === "token")} changed={changed} />
            <form class="inline" onSubmit={onSubmit}>
              <label class="wide">
                {t("What it is for")}
                <input name="label" required maxLength={64} />
              </label>
              <label>
                {t("Days")}
                <input name="days" type="number" defaultValue="365" min={1} max={3650} required />
              </label>
              <button type="submit" disabled={busy}>
                {t("Make a token")}
              </button>
            </form>
            {token && <Secret label={t("The new token. Copy it now: it is not shown again.")} value={token} />}
            <Failure error={error} />
          </Section>
          {!demo && (!linked || standing?.has_password) && <Password changed={changed} />}
        </Page>
      </main>
    </>
  );
}
