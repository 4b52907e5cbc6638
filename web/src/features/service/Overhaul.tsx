import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useDocument } from "../../api/load";
import type { Fields, GatewayCheapestIntervals } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { translateServerMessages } from "../../language/server";
import { useProject } from "../../state/project";
import { editsOfPatch } from "../../state/write";
import { useSubmit } from "../../ui/form";
import { hoursTyped } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { id } from "../../ui/grid/sharedColumns";
import { Failure, Notice, Section } from "../../ui/Page";
import { useInputs } from "../frames/Forms";
import { lifeHours, replaced, typed, wearingLinks } from "./columns";
import { Intervals } from "./Intervals";

function Costs(): VNode {
  const project = useProject();
  const rows = wearingLinks(project);
  const usualStop = text(project.model.get("service")?.stop_cost);
  const columns = [
    { ...id, width: 140 },
    typed(t("Spare part"), "spare", t("Links that name the same spare part are replaced together")),
    replaced,
    typed(t("Cost of a replacement"), "replace_cost", t("The part and the work on it. Without a cost, the link stays as it is"), {
      right: true,
    }),
    typed(t("Cost of its stop"), "stop_cost", t("Parts that are replaced at one hour pay only the dearest of their stops"), {
      right: true,
      placeholder: (link) => (link.replace_cost ? usualStop : ""),
    }),
  ];
  const stop = typed(t("Cost of a stop"), "stop_cost", t("For each link that gives none of its own"));
  return (
    <>
      <Grid label={t("Life")} rows={["service"]} columns={[lifeHours, stop]} />
      <Section title={t("Parts that wear")}>
        {rows.length > 0 ? (
          <Grid label={t("Costs of replacement")} rows={rows} columns={columns} />
        ) : (
          <p class="empty">
            <a href={project.url("service")}>{t("Add a link that wears, and then give it its costs here.")}</a>
          </p>
        )}
      </Section>
    </>
  );
}

/** Edits the costs of replacement, and finds the cheapest intervals. That takes a search, so it is done when the user asks. */
export function Overhaul(): VNode {
  const project = useProject();
  const [asked, setAsked] = useState<{ revision: number; step: string }>();
  const { data, error, busy, reload } = useDocument<GatewayCheapestIntervals>(asked ? project.api("intervals", asked) : null);
  const [{ typed: form, input }] = useInputs({});
  const { onSubmit } = useSubmit(() => {
    setAsked({ revision: project.revision, step: text(hoursTyped.set?.(form.step?.trim() ?? "", undefined)) });
    reload();
  });
  const current = data?.revision === project.revision;
  function apply(): void {
    project.editor.write(editsOfPatch(data?.patch as Fields), data?.revision, t("Cheapest intervals"));
    setAsked(undefined);
  }
  return (
    <>
      <Costs />
      <Section
        title={t("Cheapest intervals")}
        lead={t("Equal, or multiples of one another, and checked by the full analysis of the life.")}
      >
        <form class="inline" aria-label={t("Find the intervals")} onSubmit={onSubmit}>
          {input("step", t("In steps of, h"))}
          <button type="submit" class={data?.patch && current ? undefined : "primary"} disabled={busy}>
            {busy ? t("Searching…") : t("Find the intervals")}
          </button>
          {data?.patch && (
            <button
              type="button"
              class={current ? "primary" : undefined}
              disabled={!current || busy || project.readOnly}
              hidden={project.isShared}
              onClick={apply}
            >
              {t("Apply as one change")}
            </button>
          )}
        </form>
        <Failure error={error} />
        {data && !current && <Notice kind="warning">{t("The model has changed since these were found. Find them again.")}</Notice>}
        {translateServerMessages(data?.obstacles ?? [], data?.obstacles_coded).map((obstacle) => (
          <Notice key={obstacle} kind="fail">
            {obstacle}.
          </Notice>
        ))}
        {data?.verdict === "pass" && <Intervals found={data} stale={!current} />}
      </Section>
    </>
  );
}
