// These serve the account page of a member, and that of a guest.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call, user } from "../../api/client";
import { t } from "../../language/language";
import { go } from "../../state/router";
import { useSubmit } from "../../ui/form";
import { Failure, Section } from "../../ui/Page";

export function Password({ changed }: { changed?: () => void }): VNode {
  const [done, setDone] = useState(false);
  const { onSubmit, busy, error } = useSubmit(async (value, _, form) => {
    setDone(false);
    await call("PUT", "password", { old: value("old"), password: value("password") });
    form.reset();
    setDone(true);
    changed?.();
  });
  return (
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
      <Failure error={error} />
    </Section>
  );
}

export async function signOut(): Promise<void> {
  await call("DELETE", "session");
  user.value = null;
  go("/");
}
