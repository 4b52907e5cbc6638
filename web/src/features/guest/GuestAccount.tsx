import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call, user } from "../../api/client";
import { t } from "../../language/language";
import { go } from "../../state/router";
import { useAction, useSubmit } from "../../ui/form";
import { Failure, Page, Section } from "../../ui/Page";
import { GuestBar } from "./GuestBar";

async function signOut(): Promise<void> {
  await call("DELETE", "session");
  user.value = null;
  go("/");
}

/** Lets a guest sign out, and change their password. They have no tokens and get no notices. */
export function GuestAccount(): VNode {
  const leaving = useAction();
  const [done, setDone] = useState(false);
  const { onSubmit, busy, error } = useSubmit(async (value, _, form) => {
    setDone(false);
    await call("PUT", "password", { old: value("old"), password: value("password") });
    form.reset();
    setDone(true);
  });
  return (
    <>
      <GuestBar />
      <main class="narrow">
        <Page
          title={user.value?.name ?? ""}
          lead={<a href="/shared">{t("Shared with you")}</a>}
          tools={
            <button type="button" onClick={() => leaving.run(signOut)}>
              {t("Sign out")}
            </button>
          }
        >
          <Section title={t("Password")} lead={t("A new one ends your other sessions.")}>
            <form class="inline" onSubmit={onSubmit}>
              <label>
                {t("Present password")}
                <input name="old" type="password" required autocomplete="current-password" />
              </label>
              <label>
                {t("New password")}
                <input name="password" type="password" required minLength={10} autocomplete="new-password" />
              </label>
              <button type="submit" disabled={busy}>
                {t("Change|verb")}
              </button>
              {done && <output class="link good">{t("✓ Changed")}</output>}
            </form>
          </Section>
          <Failure error={error || leaving.error} />
        </Page>
      </main>
    </>
  );
}
