import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { PiecesTrial } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { nameAndId } from "../../state/names";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { useSubmit } from "../../ui/form";
import { Page } from "../../ui/Page";
import { Decide } from "./Decide";
import { queryOf, withQuery } from "./query";
import { useMayAsk } from "./Standing";

const decimal = String.raw`\s*[+\-]?(\d+[.,]?\d*|[.,]\d+)\s*`;

function numberOf(typed: string): number {
  return Number(typed.replace(",", "."));
}

function trialOf({ serial, size, as = "over", amount, accuracy }: Record<string, string | undefined>): PiecesTrial | undefined {
  if (!serial) return undefined;
  if (!size) return { serial };
  return { serial, size, [as]: numberOf(amount ?? "?"), accuracy: numberOf(accuracy ?? "0") };
}

/** Takes a piece with a value that need not be recorded yet, such as a shaft that is 0.03 over. */
export function Ask(): VNode {
  const project = useProject();
  const query = queryOf("serial", "size", "as", "amount", "accuracy");
  const trial = trialOf(query);
  const [size, setSize] = useState(query.size ?? "");
  const [edited, setEdited] = useState(false);
  const { onSubmit } = useSubmit((value) => {
    const names = ["serial", "size", "as", "amount", "accuracy"];
    go(withQuery(Object.fromEntries(names.map((name) => [name, value(name).trim()]))), true);
    setEdited(false);
  });
  return (
    <Page
      title={useMayAsk() ? t("Ask for a concession") : t("Try a piece")}
      lead={t("Name a measured piece, or give a new serial with its size. Trying it stores nothing.")}
    >
      <form class="inline piece-trial" onSubmit={onSubmit} onInput={() => setEdited(true)}>
        <label>
          {t("Serial|piece")}
          <input name="serial" required maxLength={300} defaultValue={query.serial} autoComplete="off" />
        </label>
        <label>
          {t("Size")}
          <select name="size" value={size} onInput={(event) => setSize(event.currentTarget.value)}>
            <option value="">{t("As it was measured")}</option>
            {[...project.model.section("dimensions")].map(([id, fields]) => (
              <option key={id} value={id}>
                {nameAndId(project.model, `dimensions/${id}`)}: {text(fields.size)}
              </option>
            ))}
          </select>
        </label>
        {size && (
          <>
            <select name="as" aria-label={t("How the value is given")}>
              {Object.entries({ over: t("is over its upper limit by"), under: t("is under its lower limit by"), value: t("measures") }).map(
                ([way, title]) => (
                  <option key={way} value={way} {...{ defaultSelected: way === query.as }}>
                    {title}
                  </option>
                ),
              )}
            </select>
            <label>
              {t("Amount|piece")}
              <input name="amount" inputMode="decimal" required pattern={decimal} defaultValue={query.amount} autoComplete="off" />
            </label>
            <label title={t("The full width of the gauge's error. Without it, the value is taken as exact.")}>
              {t("Gauge accuracy|piece")}
              <input name="accuracy" inputMode="decimal" pattern={decimal} placeholder="0" defaultValue={query.accuracy} />
            </label>
          </>
        )}
        <button type="submit" class={trial && !edited ? undefined : "primary"}>
          {t("Try it|piece")}
        </button>
      </form>
      {trial && <Decide key={JSON.stringify(trial)} trial={trial} outdated={edited} />}
    </Page>
  );
}
