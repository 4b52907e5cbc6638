import type { VNode } from "preact";
import type { Result } from "../../api/types";
import { hours } from "../../figures/format";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { ChanceCurve } from "../../ui/charts/ChanceCurve";
import { LifeBand } from "../../ui/charts/LifeBand";
import { Section } from "../../ui/Page";
import { causeText } from "./cause";
import { Moves } from "./Moves";

function lifeText({ life_hours: fails, longest_interval_hours: interval, limits, refining, band }: Result): string {
  if (refining) return "";
  if (!band) return t("Nothing in it changes with the hours.");
  if (!limits) return "";
  if (fails === undefined) return t("It holds for the whole life.");
  const failure = fails === 0 ? t("It fails from the start.") : t("It first fails at {0}.", hours(fails));
  return interval === 0 ? `${failure} ${t("No interval of replacement keeps it.")}` : failure;
}

/** Shows a requirement's band and its chance of failure over time, and what moves it towards the limit that counts. */
export function Life({ title, name, drawn, tools }: { title: string; name?: string; drawn: Result; tools?: VNode }): VNode | null {
  const { model } = useProject();
  const { worn } = drawn;
  if (!worn) return null;
  const allowed = worn.method === "statistical" ? worn.max_reject_ppm : undefined;
  return (
    <Section title={title} name={name} lead={`${lifeText(worn)} ${causeText(model, drawn)}`.trim()} tools={tools}>
      <div class="life figures">
        {(worn.band || worn.refining) && <LifeBand worn={worn} />}
        {worn.chance && <ChanceCurve chance={worn.chance} allowed={allowed} label={t("The chance of failure against hours")} />}
        <Moves worn={worn} />
      </div>
    </Section>
  );
}
