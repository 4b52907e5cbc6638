import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { Fields } from "../../api/types";
import { t, words } from "../../language/language";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { useSubmit } from "../../ui/form";
import { freeIds } from "../../ui/grid/paste";
import { Failure } from "../../ui/Page";
import { Suggestions } from "../../ui/Suggestions";
import { useInputs } from "../frames/Forms";
import { allMembers, type Geometry, measures, shapeOf } from "./geometry";

export type Picked = [first: string, second: string];

const meanings = new Map([
  ["distance", t("From the first to the centre of the second.")],
  ["gap", t("The least air between them.")],
  ["wall", t("The least material between them.")],
  ["offset", t("The greatest distance of the second's axis from the first's.")],
  ["angle", t("Between their axes or normals.")],
]);

/** Returns the ways in which two kinds of feature can be mated. */
function waysToMate(first: string, second: string): [string, string][] {
  const pair = [first, second].sort().join(" ");
  const fitted: [string, string][] = [
    ["floats", t("with its clearance")],
    ["centred", t("centred, as a press fit")],
  ];
  if (pair === "plane plane") return [["lies", t("face on face")]];
  if (pair === "hole hole")
    return [
      ["bolt", t("by a loose bolt")],
      ["screw", t("by a screw in the first")],
    ];
  return ["hole pin", "pin slot", "slot tab"].includes(pair) ? fitted : [];
}

function NewMate({ geometry, picked, onDone }: { geometry: Geometry; picked: Picked; onDone: () => void }): VNode | null {
  const project = useProject();
  const list = useId();
  const [{ typed, input, select }] = useInputs({});
  const [first, second] = picked.map((name) => shapeOf(geometry, name));
  const [fromPart, toPart] = picked.map((name) => name.split(".")[0]);
  const ways = first && second && fromPart !== toPart ? waysToMate(first.kind, second.kind) : [];
  const [way = ""] = ways.find(([key]) => key === typed.way) ?? ways[0] ?? [];
  const fastened = way === "bolt" || way === "screw";
  // Two patterns of one count are mated as wholes.
  const [from = "", to = ""] =
    first?.centres.length === second?.centres.length ? picked.map((name) => name.split(".", 2).join(".")) : picked;
  const { onSubmit, busy, error } = useSubmit(async () => {
    const id = freeIds(project, "mates", `${toPart}_mate`)();
    const size = typed.fastener?.trim() ?? "";
    const isNew = fastened && /^[\d.Ø]/.test(size);
    const fastener = isNew ? freeIds(project, "dimensions", way)() : size;
    const value: Fields = { from, to, ...(fastened && { [way]: fastener }), ...(way === "centred" && { centred: true }) };
    await project.editor.submit([...(isNew ? [{ path: `dimensions/${fastener}`, value: { size } }] : []), { path: `mates/${id}`, value }]);
    onDone();
  });
  if (ways.length === 0) return null;
  return (
    <form class="inline" aria-label={t("New mate")} onSubmit={onSubmit}>
      {select("way", t("Place {0} on {1}", toPart ?? "", fromPart ?? ""), ways)}
      {fastened && input("fastener", t("Its diameter"), true, false, { placeholder: "7.8..8", list })}
      <Suggestions id={list} values={project.model.ids("dimensions")} />
      <button type="submit" disabled={busy || project.readOnly} hidden={project.isShared}>
        {t("Add the mate")}
      </button>
      <Failure error={error} />
    </form>
  );
}

function NewMeasure({ picked }: { picked: Picked }): VNode {
  const project = useProject();
  const [{ typed, input, select }] = useInputs({ measure: "distance" });
  const measure = typed.measure ?? "distance";
  const { onSubmit, busy, error } = useSubmit(async () => {
    const path = `requirements/${freeIds(project, "requirements", measure)()}`;
    const limits = typed.limits?.trim();
    await project.editor.submit([{ path, value: { [measure]: picked, ...(limits && { limits }) } }]);
    go(project.entryUrl(path));
  });
  return (
    <form class="inline" aria-label={words("requirement")} onSubmit={onSubmit}>
      {select(
        "measure",
        t("Measure"),
        measures.map((key) => [key, words(key)]),
      )}
      {input("limits", t("Limits"), false, false, { name: "limits" })}
      <button type="submit" disabled={busy || project.readOnly} hidden={project.isShared}>
        {t("Add the requirement")}
      </button>
      <span class="quiet">{meanings.get(measure)}</span>
      <Failure error={error} />
    </form>
  );
}

interface Props {
  geometry: Geometry;
  picked: Picked;
  onPick: (picked: Picked) => void;
}

/** Makes a mate or a requirement from two features, which are clicked in the 3D view or chosen here. */
export function Pair({ geometry, picked, onPick }: Props): VNode {
  const members = allMembers(geometry);
  const [first, second] = picked;
  const chooser = (title: string, value: string, choose: (name: string) => Picked): VNode => (
    <label>
      {title}
      <select value={value} onChange={(event) => onPick(choose(event.currentTarget.value))}>
        <option value="" />
        {members.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    </label>
  );
  const complete = first !== second && members.includes(first) && members.includes(second);
  return (
    <div class="stack">
      <p class="quiet">{t("Click two features, or choose them here, to mate them or to measure between them.")}</p>
      {chooser(t("First feature"), first, (name) => [name, second])}
      {chooser(t("Second feature"), second, (name) => [first, name])}
      {complete && <NewMate geometry={geometry} picked={picked} onDone={() => onPick(["", ""])} />}
      {complete && <NewMeasure picked={picked} />}
    </div>
  );
}
