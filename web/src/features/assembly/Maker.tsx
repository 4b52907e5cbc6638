import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Fields } from "../../api/types";
import { t, words } from "../../language/language";
import { split } from "../../state/model";
import { useProject } from "../../state/project";
import { useSubmit } from "../../ui/form";
import { freeIds } from "../../ui/grid/paste";
import { Failure } from "../../ui/Page";

/** Makes a requirement, a dimension or a joint between two surfaces. */
export function Maker({
  from,
  to,
  direction,
  done,
}: {
  from: string;
  to: string;
  direction: string;
  done: (requirement?: string) => void;
}): VNode {
  const project = useProject();
  const [kind, setKind] = useState("requirement");
  const [taken, setTaken] = useState("");
  const { onSubmit, busy, error } = useSubmit(async (value) => {
    setTaken("");
    const key = value("id").trim() || freeIds(project, `${kind}s`, kind.charAt(0))();
    if (project.editor.entry(`${kind}s/${key}`)) return setTaken(t("There is already a {0} {1}.", words(kind), key));
    const fields: Fields = { from, to };
    if (direction !== "x" && kind !== "joint") fields.direction = direction;
    if (value("size")) fields[kind === "dimension" ? "size" : "limits"] = value("size");
    await project.editor.submit([{ path: `${kind}s/${key.replaceAll("/", "∕")}`, value: fields }]);
    done(kind === "requirement" ? key : undefined);
  });
  return (
    <form class="inline" onSubmit={onSubmit}>
      <label>
        {t("From {0} to {1}, make a", from, to)}
        <select value={kind} onChange={(event) => setKind(event.currentTarget.value)}>
          {["requirement", "dimension", "joint"].map((key) => (
            <option key={key} value={key}>
              {words(key)}
            </option>
          ))}
        </select>
      </label>
      <label>
        {t("Id")}
        <input name="id" />
      </label>
      {kind !== "joint" && (
        <label>
          {kind === "dimension" ? t("Size") : t("Limits")}
          <input name="size" required={kind === "dimension"} placeholder={kind === "dimension" ? "15 ±0.1" : "0.1..0.4"} />
        </label>
      )}
      <button type="submit" class="primary" disabled={busy || project.readOnly}>
        {t("Add")}
      </button>
      <button type="button" onClick={() => done()}>
        {t("Cancel")}
      </button>
      <Failure error={taken || error} />
    </form>
  );
}

/** Holds the surfaces that the user has picked, and follows the renames of their parts. */
export function usePickedSurfaces(): [string[], (surfaces: string[]) => void] {
  const project = useProject();
  const [picked, setPicked] = useState({ surfaces: [] as string[], revision: 0 });
  const present = picked.surfaces.map((surface) => {
    const [part, name] = surface.split(".");
    return `${split(project.trail.follow(`parts/${part}`, picked.revision))[1]}.${name}`;
  });
  return [present, (surfaces) => setPicked({ surfaces, revision: project.revision })];
}
