import type { VNode } from "preact";
import { capability } from "../figures/format";
import { rich, t } from "../language/language";
import { nameAndId, pathOfSize } from "../state/names";
import { useProject } from "../state/project";
import { Notice } from "./Page";

/** Names the measured sizes, of one plan or of all, whose parts do not keep to their limits. */
export function CapabilityWarning({ plan }: { plan?: string }): VNode | null {
  const project = useProject();
  const sizes = [...project.results.of("measurements")].filter(
    ([of, { ppk = 1 }]) => ppk < 1 && (plan === undefined || of.startsWith(`${plan}.`)),
  );
  if (sizes.length === 0) return null;
  const named = sizes
    .slice(0, 8)
    .map(([of, { ppk = 0 }]) => `${nameAndId(project.model, pathOfSize(project.model, of), of)}, Ppk ${capability(ppk)}`);
  return (
    <Notice kind="warning">
      {rich(
        "As measured, these do not keep to the limits on their drawing or in their plan: {0}. {1}",
        named.join("; ") + (sizes.length > named.length ? "; …" : ""),
        <a href={project.url("measurements")}>{t("See the measurements")}</a>,
      )}
    </Notice>
  );
}
