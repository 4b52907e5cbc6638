import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Result, SolverPose, Vector } from "../../api/types";
import { plain, withUnit } from "../../figures/format";
import { sharesOf } from "../../figures/shares";
import { t } from "../../language/language";
import { own } from "../../state/model";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { Entry } from "../../ui/Entry";
import { Section } from "../../ui/Page";
import { heatColour, type Label, litColour, type Move } from "../../ui/scene/body";
import { LazyScene } from "../../ui/scene/LazyScene";
import { plus, scaled } from "../frames/vector";
import { featurePath, type Geometry, shapeOf } from "./geometry";
import { bodiesOf, magnification, radiusOf } from "./shapes";

const mostLabels = 4;

function between(from: Vector | undefined, to: Vector | undefined, share: number): Vector {
  return plus(scaled(from ?? [0, 0, 0], 1 - share), to ?? [0, 0, 0], share);
}

function vectorText(vector: Vector | undefined): string {
  return (vector ?? [0, 0, 0]).map((component) => plain(component, 3)).join("; ");
}

/** Shows the features of a chain, coloured by their shares, and moves the parts between their two worst poses. */
export function Poses({ geometry, result }: { geometry: Geometry; result: Result }): VNode {
  const project = useProject();
  const [towardsMax, setTowardsMax] = useState(1);
  const { at_min: atMin = {}, at_max: atMax = {} } = result.worst_case?.poses ?? {};
  const shares = sharesOf(result);
  const controls = Object.entries(result.links ?? {})
    .filter(([, { kind }]) => kind === "control")
    .map(([name]): [string, number] => [name, shares.ofLink(name) ?? 0])
    .sort(([, a], [, b]) => b - a);
  const involved = [...new Set([...Object.keys(atMin), ...controls.map(([name]) => name.split(".")[0])])].sort().join();
  const parts = useMemo(() => geometry.parts.filter(({ id }) => involved.split(",").includes(id)), [geometry, involved]);
  const bodies = useMemo(() => bodiesOf(parts), [parts]);
  const radius = radiusOf(parts);
  const travel = ({ position, rotation }: SolverPose): number =>
    Math.hypot(...position) + (radius * Math.hypot(...rotation) * Math.PI) / 180;
  const furthest = Math.max(0, ...[...Object.values(atMin), ...Object.values(atMax)].map(travel));
  const factor = magnification(furthest, radius / 5);
  const moves = useMemo(() => {
    const moveOf = (id: string, about: Vector): Move => {
      const [low, high] = [own(atMin, id), own(atMax, id)];
      return {
        about,
        shift: scaled(between(low?.position, high?.position, towardsMax), factor),
        turn: scaled(between(low?.rotation, high?.rotation, towardsMax), factor),
      };
    };
    return new Map(parts.map(({ id, origin }) => [id, moveOf(id, origin)]));
  }, [parts, result, towardsMax]);
  const colourOf = useMemo(
    () =>
      (key: string): string =>
        featurePath(key) === project.selected
          ? litColour
          : heatColour((shares.ofLink(key.split(".", 2).join(".")) ?? 0) / (controls[0]?.[1] || 1)),
    [result, project.selected],
  );
  const labels = controls.slice(0, mostLabels).flatMap(([name, share]): Label[] => {
    const at = shapeOf(geometry, name)?.centres[0];
    return at && share >= 0.05
      ? [
          {
            part: name.split(".")[0] ?? "",
            at,
            text: `${nameOrId(project.model, featurePath(name), name)} ${Math.round(100 * share)} %`,
            kind: "link",
          },
        ]
      : [];
  });
  const moved = Object.keys(atMin).filter((id) => [own(atMin, id), own(atMax, id)].some((pose) => pose && travel(pose) > 0));
  return (
    <Section title={t("Parts")} tools={<a href={project.url("features")}>{t("Edit the features")}</a>}>
      <LazyScene
        title={t("The parts and their features")}
        bodies={bodies}
        framing={involved}
        colourOf={colourOf}
        moves={moves}
        labels={labels}
        onPick={(name) => project.select(featurePath(name))}
      />
      <p class="quiet">{t("The redder a feature, the greater its share.")}</p>
      {moved.length > 0 && (
        <>
          <div class="scene-tools">
            <label>
              {t("At the min")}
              <input
                type="range"
                min="0"
                max="1"
                step="0.02"
                aria-label={t("Pose, from the min to the max")}
                value={towardsMax}
                onInput={(event) => setTowardsMax(event.currentTarget.valueAsNumber)}
              />
              {t("At the max")}
            </label>
            <span class="quiet">{t("Motions are drawn {0} times as large.", factor)}</span>
          </div>
          <details>
            <summary>{t("Poses in figures")}</summary>
            <table class="list">
              <thead>
                <tr>
                  <th>{t("Part")}</th>
                  <th>{t("At the min")}</th>
                  <th>{t("At the max")}</th>
                </tr>
              </thead>
              <tbody>
                {moved.map((id) => (
                  <tr key={id}>
                    <td class="strong wrap">
                      <Entry path={`parts/${id}`} />
                    </td>
                    {[own(atMin, id), own(atMax, id)].map((pose, end) => (
                      <td key={end} class="wrap">
                        <div>{withUnit(vectorText(pose?.position), project.units)}</div>
                        <div>{vectorText(pose?.rotation)}°</div>
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          </details>
        </>
      )}
    </Section>
  );
}
