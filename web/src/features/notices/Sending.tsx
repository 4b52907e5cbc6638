import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/client";
import type { NoticesSettings } from "../../api/types";
import { t } from "../../language/language";
import { useAction, useSubmit } from "../../ui/form";
import { Failure, Notice, Section } from "../../ui/Page";

export interface SettingsProps {
  settings: NoticesSettings;
  changed: () => void;
}

/** Makes this page's origin the address in the links, unless there is one. Behind a proxy, the server does not know it. */
export async function proposeOrigin({ url }: NoticesSettings): Promise<void> {
  if (!url) await call("PATCH", "notices/settings", { url: location.origin });
}

export function Paused({ changed }: { changed: () => void }): VNode {
  const { run, busy, error } = useAction();
  return (
    <>
      <Notice kind="warning">
        {t("Notices are paused, as they also are after a restore. What happens meanwhile is never told.")}{" "}
        <button type="button" disabled={busy} onClick={() => run(() => call("PATCH", "notices/settings", { paused: false }).then(changed))}>
          {t("Resume the notices")}
        </button>
      </Notice>
      <Failure error={error} />
    </>
  );
}

/** Holds what mail and webhooks share. */
export function Sending({ settings: { url, paused }, changed }: SettingsProps): VNode {
  const pausing = useAction();
  const [saved, setSaved] = useState(false);
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    await call("PATCH", "notices/settings", { url: value("url") });
    setSaved(true);
    changed();
  });
  const pause = (): Promise<void> => pausing.run(() => call("PATCH", "notices/settings", { paused: true }).then(changed));
  return (
    <Section
      title={t("All notices")}
      tools={
        !paused && (
          <button type="button" onClick={pause}>
            {t("Pause the notices")}
          </button>
        )
      }
    >
      <form class="inline" onSubmit={onSubmit} onInput={() => setSaved(false)}>
        <label class="wide">
          {t("The address of this server, for the links")}
          <input name="url" type="url" required defaultValue={url} />
        </label>
        <button type="submit" disabled={busy}>
          {t("Change|verb")}
        </button>
        {saved && <output class="link good">{t("✓ Changed")}</output>}
      </form>
      {url !== location.origin && <p class="quiet">{t("You have opened this page at {0}.", location.origin)}</p>}
      <Failure error={error || pausing.error} />
    </Section>
  );
}
