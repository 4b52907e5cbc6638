import type { VNode } from "preact";
import type { Conflict, ModelProblem } from "../api/types";
import { text } from "../figures/format";
import { rich, t, words } from "../language/language";
import { messageOf } from "../language/server";
import { removalsAgainst, takenPaths } from "../state/conflict";
import { split } from "../state/model";
import { useProject } from "../state/project";
import type { Write } from "../state/write";
import { useAction } from "../ui/form";
import { useFocusReturn } from "../ui/grid/focus";
import { inScreenWords, placeOf } from "../ui/grid/labels";
import { freeIds } from "../ui/grid/paste";
import { Failure } from "../ui/Page";

const mostListed = 5;

/** Returns the faults of a refused write. The server places that of a rename in its request, and the user sees it in the row's id. */
function faultsOf({ problem, rename }: Write): ModelProblem[] {
  const faults: ModelProblem[] = problem?.errors ?? [{ message: problem?.detail ?? "" }];
  return faults.map((fault) =>
    rename && (fault.field === "to" || fault.field === "from") ? { ...fault, field: `${rename.from}/id` } : fault,
  );
}

function Discard({ write, title = t("Discard") }: { write: Write; title?: string }): VNode {
  const { editor } = useProject();
  return (
    <button type="button" onClick={() => editor.outbox.discard(write)}>
      {title}
    </button>
  );
}

function Faults({ faults }: { faults: ModelProblem[] }): VNode {
  const project = useProject();
  return (
    <>
      {faults.slice(0, mostListed).map((fault) => (
        <p key={fault.field + fault.message}>
          {fault.field && <b>{placeOf(fault.field, project.model)}: </b>}
          {inScreenWords(fault, project.model)}
        </p>
      ))}
      {faults.length > mostListed && <p class="quiet">{t("and {0} more", faults.length - mostListed)}</p>}
    </>
  );
}

function Invalid({ write }: { write: Write }): VNode {
  const { editor, mayRecord } = useProject();
  const errors = write.problem?.errors;
  return (
    <div class="card" role="alert">
      <h2>{t("Not saved")}</h2>
      {!errors && <p class="strong clamped">{editor.history.labelOf(write)}</p>}
      <Faults faults={faultsOf(write)} />
      <div class="buttons">
        {errors && mayRecord && write.edits.some(({ value }) => value !== null) && (
          <span class="quiet">{t("Mend the marked cell, or")}</span>
        )}
        <Discard write={write} />
        {mayRecord && (
          <button type="button" onClick={() => editor.retry(write)}>
            {t("Send it again")}
          </button>
        )}
      </div>
    </div>
  );
}

function NotUndone({ write }: { write: Write }): VNode {
  const project = useProject();
  const { conflicts, errors, detail, status } = write.problem ?? {};
  const faults = conflicts?.map((conflict) => ({ field: conflict.field, message: messageOf(conflict) })) ?? errors;
  return (
    <div class="card" role="alert">
      <h2>{t("Not taken back")}</h2>
      <p class="strong clamped">{project.editor.history.labelOf(write)}</p>
      <Faults faults={faults ?? [{ message: detail ?? "" }]} />
      <div class="buttons">
        {status === 403 && <a href={project.url("history")}>{t("Propose it from History")}</a>}
        <Discard write={write} title={t("Close")} />
      </div>
    </div>
  );
}

function Taken({ write, paths }: { write: Write; paths: string[] }): VNode {
  const project = useProject();
  const others = new Map(paths.map((path) => [path, freeIds(project, split(path)[0], `${split(path)[1]}_`)()]));
  return (
    <div class="card" role="alert">
      <h2>{t("Not saved")}</h2>
      <p class="clamped">{t("Someone else has just taken the id {0}.", paths.map((path) => split(path)[1]).join(", "))}</p>
      <div class="buttons">
        <Discard write={write} />
        <button type="button" class="primary" onClick={() => project.editor.addAs(write, others)}>
          {others.size === 1 ? t("Add mine as {0}", [...others.values()].join()) : t("Add mine with other ids")}
        </button>
      </div>
    </div>
  );
}

function ConflictingValues({ conflict }: { conflict: Conflict }): VNode {
  const project = useProject();
  const author = project.feed.items.find(({ events }) =>
    events.some(({ path, field }) => `${conflict.field}/`.startsWith(`${[path, field?.replaceAll(".", "/")].filter(Boolean).join("/")}/`)),
  )?.author;
  return (
    <>
      <p>{rich("{0} was changed while you were editing it.", <b>{placeOf(conflict.field, project.model)}</b>)}</p>
      <dl class="both">
        <div>
          <dt>{author ?? t("Theirs")}</dt>
          <dd>{text(conflict.theirs) || words("removed")}</dd>
        </div>
        <div>
          <dt>{t("You")}</dt>
          <dd>{text(conflict.yours) || words("removed")}</dd>
        </div>
      </dl>
    </>
  );
}

function InConflict({ write, conflicts }: { write: Write; conflicts: Conflict[] }): VNode {
  const { editor } = useProject();
  const { run, busy, error } = useAction();
  return (
    <div class="card" role="alert">
      <h2>{t("Conflict")}</h2>
      {conflicts.map((conflict) => (
        <ConflictingValues key={conflict.field} conflict={conflict} />
      ))}
      {!write.rename && removalsAgainst(write).length > 0 && <p class="quiet">{t("“Use mine” brings the whole row back.")}</p>}
      <Failure error={error} />
      <div class="buttons">
        <button type="button" disabled={busy} onClick={() => editor.keepTheirs(write)}>
          {t("Keep theirs")}
        </button>
        <button type="button" class="primary" disabled={busy} onClick={() => run(() => editor.insist(write))}>
          {t("Use mine")}
        </button>
      </div>
    </div>
  );
}

/** Says why a write was refused, and offers the ways on. */
export function Refused({ write }: { write: Write }): VNode {
  useFocusReturn();
  const conflicts = write.problem?.conflicts;
  const taken = takenPaths(write);
  if (write.undoes) return <NotUndone write={write} />;
  if (taken.length > 0) return <Taken write={write} paths={taken} />;
  return conflicts ? <InConflict write={write} conflicts={conflicts} /> : <Invalid write={write} />;
}
