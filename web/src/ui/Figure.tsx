import type { ComponentChildren, VNode } from "preact";
import type { Prediction } from "../api/types";
import { type Criterion, rateParts } from "../figures/format";
import { t } from "../language/language";

export function Figure({ title, note, children }: { title: string; note?: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <div class="figure">
      <dt>{title}</dt>
      <dd class="value">{children}</dd>
      {note && <dd class="quiet">{note}</dd>}
    </div>
  );
}

interface RejectsProps {
  prediction: Prediction | undefined;
  criterion?: Criterion;
  refining?: boolean;
}

export function Rejects({ prediction, criterion, refining }: RejectsProps): VNode | null {
  if (!prediction) return null;
  const { figure, unit } = rateParts(prediction, criterion);
  return (
    <span class={refining ? "refining" : undefined} title={refining ? t("A first estimate, which is being refined") : undefined}>
      {refining && "≈ "}
      {figure} <span class="unit">{unit}</span>
    </span>
  );
}
