import type { VNode } from "preact";
import type { BenchTrial, SolverBuild } from "../../api/types";
import { t } from "../../language/language";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { isOpenFault } from "./scans";

interface Said {
  tone: "pass" | "fail" | "warning" | "open";
  title: string;
}

/** Green is kept for a unit that is whole, and of which no scan is in doubt. */
function said(trial: BenchTrial, { verdict }: SolverBuild, measuredOut: boolean): Said {
  const whole = trial.missing.length === 0;
  if (verdict === "error") return { tone: "fail", title: t("! This unit cannot be solved") };
  if (trial.obstacles) return { tone: "fail", title: t("✕ A piece may not be used") };
  if (measuredOut) return { tone: "fail", title: t("✕ This unit fails") };
  if (verdict === "fail") return whole ? { tone: "fail", title: t("✕ This unit fails") } : { tone: "warning", title: t("! It may fail") };
  if (trial.scans.some((scan) => isOpenFault(scan, trial.scans))) return { tone: "warning", title: t("! Check the marked scan") };
  if (verdict === "none") return { tone: "open", title: t("No limits") };
  return whole ? { tone: "pass", title: t("✓ This unit will work") } : { tone: "open", title: t("Good so far") };
}

export function Verdict({ trial, unit, measuredOut }: { trial: BenchTrial; unit: SolverBuild; measuredOut: boolean }): VNode {
  const { model } = useProject();
  const { tone, title } = said(trial, unit, measuredOut);
  return (
    <output class={`unit-verdict ${tone}`}>
      <strong>{title}</strong>
      {trial.missing.length > 0 && (
        <span>{t("Taken as made until scanned: {0}", trial.missing.map((part) => nameOrId(model, `parts/${part}`)).join(", "))}</span>
      )}
    </output>
  );
}
