import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { call, randomKey } from "../../api/client";
import type { GatewayCopied, TeamOrigin, TeamRecords } from "../../api/types";
import { when } from "../../figures/format";
import { rich, t } from "../../language/language";
import { type Project, useProject } from "../../state/project";
import { go } from "../../state/router";
import { FormDialog } from "../../ui/FormDialog";
import { useSubmit } from "../../ui/form";

const recordChoices: Record<TeamRecords, { title: string; effect: string }> = {
  all: { title: t("Keep all"), effect: t("The same serials, builds and concessions are then on record in both projects.") },
  values: { title: t("Keep the measured values only"), effect: t("Serials, builds and concessions are left out.") },
  none: { title: t("Leave all out"), effect: t("The results as made then rest on the drawing and the plans alone.") },
};

function titleOf({ place, main, revision }: Project): string {
  const baseline = place?.kind === "baselines" ? main.team?.baselines[place.number - 1] : undefined;
  if (baseline) return t("Copy the baseline {0}", baseline.name);
  return place ? t("Copy revision {0}", revision) : t("Copy the project");
}

function CopyDialog({ onClose }: { onClose: () => void }): VNode {
  const project = useProject();
  const [order, setOrder] = useState({
    name: t("{0} (copy)", project.name),
    to: `${project.id.slice(0, 59)}-copy`,
    records: "all" as TeamRecords,
  });
  const key = useMemo(randomKey, [order]); // The same order, sent again after a lost answer, makes no second copy.
  const form = useSubmit(async () => {
    const copied = await call<GatewayCopied>("POST", project.api("copy"), order, { "Idempotency-Key": key });
    go(`/projects/${copied.project}`);
  });
  const hasRecords = project.model.ids("measurements").length + project.model.ids("service/stripdowns").length > 0;
  const unsent = project.editor.outbox.writes.length > 0;
  return (
    <FormDialog title={titleOf(project)} action={t("Make the copy")} form={{ ...form, busy: form.busy || unsent }} onClose={onClose}>
      <p>{t("You will own the copy. It has the model and the files, and none of the members, history, baselines or approvals.")}</p>
      <label>
        {t("Name")}
        <input name="name" value={order.name} onInput={(event) => setOrder({ ...order, name: event.currentTarget.value })} />
      </label>
      <label>
        {t("Id")}
        <input name="to" required value={order.to} onInput={(event) => setOrder({ ...order, to: event.currentTarget.value.trim() })} />
      </label>
      {hasRecords && (
        <>
          <label>
            {t("Records of real pieces")}
            <select value={order.records} onChange={(event) => setOrder({ ...order, records: event.currentTarget.value as TeamRecords })}>
              {Object.entries(recordChoices).map(([value, { title }]) => (
                <option key={value} value={value}>
                  {title}
                </option>
              ))}
            </select>
          </label>
          <p class="quiet">{recordChoices[order.records].effect}</p>
        </>
      )}
      {unsent && <p class="quiet">{t("Some edits of yours are not saved yet. The copy waits for them.")}</p>}
    </FormDialog>
  );
}

/** Offers to copy the revision or the baseline that is shown. */
export function CopyButton(): VNode | null {
  const project = useProject();
  const [open, setOpen] = useState(false);
  if (project.place?.kind === "proposals" || project.isShared) return null;
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {t("Copy…")}
      </button>
      {open && <CopyDialog onClose={() => setOpen(false)} />}
    </>
  );
}

/** Names, with a link, the revision or the baseline that a project was copied from. */
export function sourceOf({ project, name, revision, baseline, baseline_name }: Omit<TeamOrigin, "author" | "time">): ComponentChildren {
  const link = <a href={`/projects/${project}/${baseline ? `baselines/${baseline}` : `revisions/${revision}`}`}>{name || project}</a>;
  return baseline ? rich("{0}, baseline {1}", link, baseline_name) : rich("{0}, revision {1}", link, revision);
}

export function CopiedFrom(): VNode | null {
  const origin = useProject().main.team?.origin;
  if (!origin) return null;
  return (
    <p class="quiet">
      {rich("Copied from {0}, by {1}, {2}.", sourceOf(origin), origin.author, when(origin.time))}{" "}
      {origin.records === "values" && t("Serials, builds and concessions are left out.")}
      {origin.records === "none" && t("Its records of real pieces are left out.")}
    </p>
  );
}
