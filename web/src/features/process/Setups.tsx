import type { VNode } from "preact";
import type { Plan } from "../../api/types";
import { t, words } from "../../language/language";
import { isMap } from "../../state/model";
import { type Project, useProject } from "../../state/project";
import { type Column, choice, map, mapOf } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { defaulted } from "../../ui/grid/sharedColumns";
import { Section } from "../../ui/Page";
import { isTreatment, type PlanProps } from "./columns";
import { operationsOf } from "./plan";

/** With more ops than this, their setup errors are typed in one cell. */
const mostColumns = 8;

/** Returns the ops that have a cut or a setup error, in their order. */
function opsOf(project: Project, plan: string): number[] {
  const given = project.editor.entry(`processes/${plan}`)?.setup_errors;
  const cuts = project.editor.paths(`processes/${plan}/cuts`).map((path) => project.editor.entry(path));
  const ops = [...cuts.filter((cut) => !isTreatment(cut)).map((cut) => cut?.op), ...Object.keys(isMap(given) ? given : {})].map(Number);
  return [...new Set(ops.filter(Number.isInteger))].sort((a, b) => a - b);
}

interface Chucking {
  op: number;
  cuts: string[];
  shift: number;
}

/** Returns the ops of a radial plan that cut several surfaces from one datum, each with a shift of its own. */
function possibleChuckings(project: Project, id: string, plan: Plan): Chucking[] {
  return opsOf(project, id).flatMap((op) => {
    const cuts = operationsOf(plan).filter(
      ([key, o]) => !o.treatment && Number(project.model.get(`processes/${id}/cuts/${key}`)?.op) === op,
    );
    const datums = new Set(cuts.map(([, { states }]) => states[0]));
    const shift = Math.max(0, ...cuts.map(([, { tolerance }]) => tolerance));
    const open = cuts.every(([, o]) => !o.setup_error && !o.error_sum);
    return cuts.length > 1 && datums.size === 1 && shift > 0 && open ? [{ op, cuts: cuts.map(([key]) => key), shift }] : [];
  });
}

function Chuckings({ id }: { id: string }): VNode | null {
  const project = useProject();
  const plan = project.results.of("processes").get(id);
  const chuckings = plan && !project.readOnly ? possibleChuckings(project, id, plan) : [];
  const join = ({ op, cuts, shift }: Chucking): void =>
    project.editor.write(
      [
        { path: `processes/${id}`, field: `setup_errors.${op}`, value: shift },
        ...cuts.map((cut) => ({ path: `processes/${id}/cuts/${cut}`, field: "tolerance", value: 0 })),
      ],
      project.revision,
      t("Op {0} is one chucking", op),
    );
  if (chuckings.length === 0) return null;
  return (
    <p class="quiet">
      {t("Surfaces that are cut in one chucking share their axis. Their greatest shift then becomes the setup error, and their own is 0.")}{" "}
      {chuckings.map((chucking) => (
        <button key={chucking.op} type="button" onClick={() => join(chucking)}>
          {t("Op {0} is one chucking", chucking.op)}
        </button>
      ))}
    </p>
  );
}

/** Edits how a plan adds up its chains, and how the part lies in each fixture. */
export function Setups({ id, direction }: PlanProps): VNode {
  const project = useProject();
  const ops = opsOf(project, id);
  const help =
    direction === "radial"
      ? t("How far the chucking may shift the axis of all cuts of the op together")
      : t("The full width of the error that all cuts of the op share");
  const method: Column = {
    title: direction === "radial" ? t("Coats add by") : t("Chains add by"),
    field: "method",
    width: 150,
    ...choice("worst_case", "statistical"),
    placeholder: () => words("worst_case"),
    help:
      direction === "radial"
        ? t("For a diameter with its coats. Shifts always add by their RSS")
        : t("The plain sum, or the root sum of squares"),
  };
  const errors: Column[] =
    ops.length > mostColumns
      ? [{ title: t("Setup errors"), field: "setup_errors", width: 200, grow: 2, ...map, help: `${help}: 20: 0.06; 30: 0.02` }]
      : ops.map((op) => ({ title: t("Op {0}", op), field: `setup_errors.${op}`, width: 72, grow: 1, right: true, help }));
  const { distribution, sigmaLevel } = defaulted(project);
  const { setup_errors: given, distribution: law, sigma_level: level } = project.editor.entry(`processes/${id}`) ?? {};
  const scatter = (given ?? law ?? level) ? [{ ...distribution, help: t("Of the setup errors") }, sigmaLevel] : [];
  const supports: Column = {
    title: t("Supports"),
    field: "supports",
    width: 200,
    grow: 4,
    ...mapOf("plane", "line", "long_cylinder", "short_cylinder", "point"),
    help: t("How each datum is held (plane, line, long cylinder, short cylinder or point), as A: plane"),
  };
  return (
    <Section title={t("Setups")} lead={t("The setup error of an op moves all its cuts together, so it cancels between two of them.")}>
      <Grid
        label={t("Setups")}
        rows={[`processes/${id}`]}
        columns={[method, ...errors, ...scatter, ...(direction.startsWith("about_") ? [supports] : [])]}
      />
      {direction === "radial" && <Chuckings id={id} />}
    </Section>
  );
}
