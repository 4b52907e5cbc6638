import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { GatewayJob, SolverAllocateOptions } from "../../api/types";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { ownsAny } from "../../state/team";
import { useSubmit } from "../../ui/form";
import { Failure, Notice } from "../../ui/Page";

const varied = ["dimensions", "zones", "operations", "wear"] as const;
const held = ["made", "worn"] as const;
const switches = ["round", "snap", "product"] as const;
type Box = (typeof varied | typeof held | typeof switches)[number];

const titles: Record<Box, string> = {
  dimensions: t("Drawing tolerances"),
  zones: t("Zones"),
  operations: t("Operation tolerances"),
  wear: t("Allowed wear rates and surface quality"),
  made: t("As made"),
  worn: t("Worn"),
  round: t("Round for a drawing"),
  snap: t("Snap to IT grades"),
  product: t("Multiply the costs"),
};

const groups: [title: string, boxes: readonly Box[]][] = [
  [t("Vary"), varied],
  [t("Also hold"), held],
  [t("Options"), switches],
];

/** Returns the boxes that a job was run with. The server varies the dimensions if it is given nothing to vary. */
function boxesOf(options: SolverAllocateOptions): Set<Box> {
  const vary: Box[] = options.vary?.length ? options.vary : ["dimensions"];
  return new Set([...vary, ...(options.hold ?? []), ...switches.filter((box) => options[box])]);
}

function optionsOf(ticked: Set<Box>): SolverAllocateOptions {
  return {
    vary: varied.filter((box) => ticked.has(box)),
    hold: held.filter((box) => ticked.has(box)),
    ...Object.fromEntries(switches.map((box) => [box, ticked.has(box)])),
  };
}

interface Props {
  /** The boxes start as those of the job that is shown. */
  job?: GatewayJob;
  working: boolean;
  allocate: (options: SolverAllocateOptions) => Promise<void>;
}

/** Asks what an allocation may vary and must hold, and starts it. */
export function Options({ job, working, allocate }: Props): VNode {
  const project = useProject();
  const [ticked, setTicked] = useState(new Set<Box>(["dimensions", "round"]));
  useLayoutEffect(() => {
    if (job) setTicked(boxesOf(job.options));
  }, [job?.id]);
  const { onSubmit, busy, error } = useSubmit(() => allocate(optionsOf(ticked)));
  const variesNothing = !varied.some((box) => ticked.has(box));
  const differs = job?.result && JSON.stringify(optionsOf(boxesOf(job.options))) !== JSON.stringify(optionsOf(ticked));
  function toggle(box: Box): void {
    const next = new Set(ticked);
    if (!next.delete(box)) next.add(box);
    setTicked(next);
  }
  return (
    <>
      <form class="choices" onSubmit={onSubmit}>
        {groups.map(([title, boxes]) => (
          <fieldset key={title}>
            <legend>{title}</legend>
            {boxes.map((box) => (
              <label key={box} class="beside">
                <input type="checkbox" checked={ticked.has(box)} onChange={() => toggle(box)} />
                {titles[box]}
              </label>
            ))}
          </fieldset>
        ))}
        <button type="submit" class="primary" disabled={busy || working || variesNothing || !ownsAny(project.role)}>
          {t("Allocate")}
        </button>
      </form>
      {variesNothing && <Notice kind="warning">{t("Tick at least one kind of tolerance under “Vary”.")}</Notice>}
      {!variesNothing && differs && (
        <Notice kind="warning">{t("The result below was found with other choices. Allocate again to use these.")}</Notice>
      )}
      <Failure error={error} />
    </>
  );
}
