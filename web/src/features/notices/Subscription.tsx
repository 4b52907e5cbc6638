import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../../api/client";
import type { NoticesSubscription } from "../../api/types";
import { language, t } from "../../language/language";
import { go, parameter } from "../../state/router";
import { useAction, useSubmit } from "../../ui/form";
import { Failure, Notice, Section } from "../../ui/Page";
import { KindBoxes } from "./kinds";
import { languageTitles, Select } from "./Select";

const hints = {
  verdict: t("in a project of which you are a member"),
  proposal: t("for an approval that you may give"),
  mention: t("of your @name in a comment or a reason"),
};

interface Props {
  chosen: NoticesSubscription;
  changed: () => void;
}

/** Says whether the address is confirmed. It also takes the token from the link that confirms it. */
function Confirmation({ chosen: { address, available, confirmed, fixed }, changed }: Props): VNode {
  const { run, busy, error } = useAction();
  const [sentAgain, setSentAgain] = useState(false);
  const token = parameter("confirm");
  useEffect(() => {
    if (!token) return;
    go("/notices", true);
    run(() => call("POST", "notices/confirm", { token }).then(changed));
  }, [token]);
  const sendAgain = (): Promise<void> => run(() => call("POST", "notices/confirmations").then(() => setSentAgain(true)));
  return (
    <>
      {fixed && <p class="quiet">{t("Your address comes from your company's sign-on.")}</p>}
      {confirmed && !fixed && <p class="good">{t("✓ {0} is confirmed.", address)}</p>}
      {address && !confirmed && available && (
        <div class="inline">
          <span class="link">{t("{0} gets notices once you open the link that confirms it.", address)}</span>
          <button type="button" disabled={busy} onClick={sendAgain}>
            {t("Send a new link")}
          </button>
          {sentAgain && <output class="link good">{t("✓ Sent")}</output>}
        </div>
      )}
      <Failure error={error} />
    </>
  );
}

export function Subscription({ chosen, changed }: Props): VNode {
  const [saved, setSaved] = useState(false);
  const { onSubmit, busy, error } = useSubmit(async (value, data) => {
    setSaved(false);
    // The address is stored also if its confirmation cannot be sent.
    await call("PATCH", "notices", { address: value("address"), language: value("language"), kinds: data.getAll("kinds") }).finally(
      changed,
    );
    setSaved(true);
  });
  return (
    <Section title={t("Your mail")}>
      {!chosen.available && <Notice kind="warning">{t("This server sends no mail until its owner turns that on.")}</Notice>}
      <form class="stack" onSubmit={onSubmit} onInput={() => setSaved(false)}>
        <div class="inline">
          <label class="wide">
            {t("Your e-mail address")}
            <input name="address" type="email" defaultValue={chosen.address} readOnly={chosen.fixed} autocomplete="email" />
          </label>
          <Select
            label={t("Language of the mails")}
            name="language"
            initial={chosen.chosen || chosen.confirmed ? chosen.language : language}
            titles={languageTitles}
          />
        </div>
        <KindBoxes chosen={chosen.kinds} hints={hints} />
        <div class="inline">
          <button type="submit" class="primary" disabled={busy}>
            {t("Save")}
          </button>
          {saved && <output class="link good">{t("✓ Saved")}</output>}
        </div>
      </form>
      <Failure error={error} />
      <Confirmation chosen={chosen} changed={changed} />
    </Section>
  );
}
