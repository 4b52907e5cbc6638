import type { VNode } from "preact";
import type { SolverFreedom, SolverMateStep } from "../../api/types";
import { t } from "../../language/language";
import { errorOf, translateServerMessage } from "../../language/server";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { useAction } from "../../ui/form";
import { type Column, choice } from "../../ui/grid/column";
import { entryView } from "../../ui/grid/entryView";
import { Grid } from "../../ui/grid/Grid";
import { freeIds } from "../../ui/grid/paste";
import { dimensionIds, id } from "../../ui/grid/sharedColumns";
import { Failure, Section } from "../../ui/Page";
import type { Geometry, PartShapes } from "./geometry";
import { numbersOf, pointsText } from "./points";

function namesOf(freedoms: SolverFreedom[]): string {
  return freedoms.map(({ name, name_coded }) => translateServerMessage(name, name_coded)).join(", ") || t("nothing");
}

function takenBy(mate: SolverMateStep): VNode {
  if (mate.error) return <span class="bad">{errorOf(mate)}</span>;
  if (!mate.floats) return <>{namesOf(mate.takes)}</>;
  return (
    <>
      {mate.takes.length > 0 ? t("{0}, within its clearance", namesOf(mate.takes)) : t("nothing more, but its clearance bounds the float")}
    </>
  );
}

/** Links to the requirement that asks whether a part goes together, or offers to add one. */
function Assembles({ part }: { part: PartShapes }): VNode | null {
  const project = useProject();
  const { run, busy, error } = useAction();
  const [existing] = [...project.model.section("requirements")].find(([, fields]) => fields.assembles === part.id) ?? [];
  if (existing) return <a href={project.entryUrl(`requirements/${existing}`)}>{t("{0} checks that it assembles", existing)}</a>;
  if (project.readOnly || !part.mates.some(({ floats }) => floats)) return null;
  async function add(): Promise<void> {
    const path = `requirements/${freeIds(project, "requirements", `${part.id}_fits`)()}`;
    await project.editor.submit([{ path, value: { assembles: part.id } }]);
    go(project.entryUrl(path));
  }
  return (
    <>
      <button type="button" disabled={busy} onClick={() => run(add)}>
        {t("Check that it assembles")}
      </button>
      <Failure error={error} />
    </>
  );
}

function Freedoms({ parts }: { parts: PartShapes[] }): VNode {
  return (
    <Section title={t("Freedoms")} lead={t("Each mate takes only those that the mates before it left.")}>
      <table class="list">
        <thead>
          <tr>
            <th>{t("Part")}</th>
            <th>{t("Mate")}</th>
            <th colSpan={2}>{t("Takes")}</th>
          </tr>
        </thead>
        {parts.map((part) => (
          <tbody key={part.id}>
            {part.mates.map((mate, i) => (
              <tr key={mate.id}>
                <td class="strong">{i === 0 && part.id}</td>
                <td>{mate.id}</td>
                <td class="wrap" colSpan={2}>
                  {takenBy(mate)}
                </td>
              </tr>
            ))}
            <tr>
              <td />
              <td class="quiet">{t("left free")}</td>
              <td class="wrap">{namesOf(part.free)}</td>
              <td class="right">
                <Assembles part={part} />
              </td>
            </tr>
          </tbody>
        ))}
      </table>
    </Section>
  );
}

export function Mates({ geometry }: { geometry: Geometry }): VNode {
  const project = useProject();
  const options = (): string[] => geometry.parts.flatMap((part) => part.features.map((shape) => `${part.id}.${shape.id}`));
  const end = { width: 150, grow: 2, options, help: t("A feature, as part.feature, or one member of a pattern, as part.feature.2") };
  const fastener = { width: 100, grow: 1, ...dimensionIds(project) };
  const vector = (title: string, field: string, help: string): Column => ({
    title,
    field,
    help,
    width: 150,
    grow: 1,
    get: pointsText,
    set: (typed) => (typed ? numbersOf(typed) : null),
    placeholder: () => "0; 0; 0",
  });
  const placed = geometry.parts.filter(({ mates }) => mates.length > 0);
  return (
    <>
      <Section title={t("Mates")} lead={t("A mate places the part of To. A part's mates act in this order.")}>
        <Grid
          label={t("Mates")}
          rows={project.editor.paths("mates")}
          columns={[
            id,
            { title: t("From"), field: "from", ...end },
            { title: t("To"), field: "to", ...end },
            {
              title: t("Centred"),
              field: "centred",
              width: 90,
              ...choice("yes", "no"),
              help: t("It does not float, as a press fit does not"),
            },
            { title: t("Bolt"), field: "bolt", ...fastener, help: t("The dimension of a loose bolt through two holes") },
            { title: t("Screw"), field: "screw", ...fastener, help: t("The dimension of a screw that the holes of From hold") },
          ]}
          adds={{ section: "mates", noun: "mate", prefix: "mate", complete: ({ from, to }) => Boolean(from && to) }}
        />
      </Section>
      {placed.length > 0 && <Freedoms parts={placed} />}
      <Section title={t("Places of the parts")} lead={t("Where each lies in the assembly, as it is drawn.")}>
        <Grid
          label={t("Places of the parts")}
          rows={geometry.parts.map((part) => `parts/${part.id}`)}
          columns={[
            { title: t("Part"), width: 136, grow: 1, ...entryView(project) },
            vector(t("Move|frame"), "move", t("Of its origin, as 0; 0; 20")),
            vector(t("Turn"), "turn", t("In degrees about x, then y, then z")),
          ]}
        />
      </Section>
    </>
  );
}
