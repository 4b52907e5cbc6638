import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { text } from "../format";
import { memberEdits } from "../grid/column";
import { useSubmit } from "../parts/form";
import { isMap } from "../state/model";
import { useProject } from "../state/project";
import type { Fields, Value } from "../state/types";
import { ControlFrame, symbols } from "./ControlFrame";

/** What is typed in a form, by the name of each input. */
type Typed = Record<string, string>;

interface Inputs {
  typed: Typed;
  input(name: string, title: string, required?: boolean): VNode;
  select(name: string, title: string, options: [value: string, title: string][]): VNode;
}

/** A kind of form: how a map becomes inputs, and back. */
export interface Layout {
  typed(value: Fields): Typed;
  value(typed: Typed): Fields;
  draw(inputs: Inputs, datum: string): ComponentChildren;
}

function given(fields: Record<string, Value | undefined>): Fields {
  return Object.fromEntries(Object.entries(fields).filter((entry): entry is [string, Value] => Boolean(entry[1])));
}

function traits({ type = "", feature: asked = "" }: Typed): { orientation: boolean; features: string[]; feature: string } {
  const orientation = type !== "position" && type !== "coaxiality";
  const features = type === "coaxiality" ? ["axis"] : orientation ? ["axis", "plane"] : ["axis", "point", "line", "plane"];
  return { orientation, features, feature: features.includes(asked) ? asked : "axis" };
}

function zoneValue(t: Typed): Fields {
  const { orientation, feature } = traits(t);
  const leaning = orientation && feature === "axis";
  const [material, holder = ""] = t.material ? t.material.split(" ") : [];
  return given({
    type: t.type,
    feature,
    length: feature === "axis" && t.length,
    size: orientation && feature === "plane" && [t.a ?? "", t.b ?? ""],
    tolerance: leaning && t.direction === "both" ? [t.tolerance ?? "", t.second ?? ""] : t.tolerance,
    direction: (leaning || feature === "line") && t.direction !== "both" && t.direction,
    material,
    [holder]: material && t.of,
    sigma_level: t.sigma,
  });
}

const plain = (values: string[]): [string, string][] => values.map((value) => [value, value]);

export function zoneLayout(scatters: boolean): Layout {
  return {
    typed({ type = "position", feature, length, size, tolerance, direction, material, hole, pin, sigma_level: sigma }) {
      const [first, second] = Array.isArray(tolerance) ? tolerance : [tolerance];
      const [a, b] = Array.isArray(size) ? size : [];
      const all = { type, feature, length, a, b, tolerance: first, second, direction: second ? "both" : direction, of: hole ?? pin, sigma };
      return {
        ...Object.fromEntries(Object.entries(all).map(([key, value]) => [key, text(value)])),
        material: material ? `${material} ${hole ? "hole" : "pin"}` : "",
      };
    },
    value: zoneValue,
    draw({ typed, input, select }, datum) {
      const { orientation, features, feature } = traits(typed);
      const leaning = orientation && feature === "axis";
      const conditions = ["maximum", "least"].flatMap((material) =>
        ["hole", "pin"].map((of): [string, string] => [`${material} ${of}`, `${material}, of a ${of}`]),
      );
      return (
        <>
          {select("type", "Type", plain([...symbols.keys()]))}
          {select("feature", "Feature", plain(features))}
          {input("tolerance", "Tolerance", scatters)}
          {leaning && select("direction", "Direction", [["", "all round"], ...plain(["x", "y"]), ["both", "x and y apart"]])}
          {feature === "line" && select("direction", "Direction", plain(["x", "y"]))}
          {leaning && typed.direction === "both" && input("second", "Along y", true)}
          {feature === "axis" && input("length", "Length", typed.type !== "position")}
          {orientation && feature === "plane" && [input("a", "Size in x", true), input("b", "Size in y", true)]}
          {select("material", "Material", [["", "regardless"], ...conditions])}
          {typed.material && input("of", "Its dimension", true)}
          {scatters && input("sigma", "Sigma level")}
          <ControlFrame zone={zoneValue(typed)} datum={datum} />
        </>
      );
    },
  };
}

export function fitLayout(whole: boolean): Layout {
  return {
    typed: (value) => Object.fromEntries(Object.entries(value).map(([key, member]) => [key, text(member)])),
    value: given,
    draw: ({ input }) => [
      input("hole", "Hole's dimension", true),
      input("pin", "Pin's dimension", true),
      input("length", "Engaged length", true),
      whole && [input("axial", "Axial tolerance"), input("turn", "Turn, as 1°")],
    ],
  };
}

/** Returns the inputs of a form, whose state follows the stored value until the user types. */
export function useInputs(stored: Typed): [Inputs, () => void, boolean] {
  const [draft, setDraft] = useState<Typed>();
  const typed = draft ?? stored;
  const set = (name: string, value: string): void => setDraft({ ...typed, [name]: value });
  const inputs: Inputs = {
    typed,
    input: (name, title, required) => (
      <label key={name}>
        {title}
        <input
          class="short"
          required={required}
          autocomplete="off"
          value={typed[name] ?? ""}
          onInput={(event) => set(name, event.currentTarget.value)}
        />
      </label>
    ),
    select: (name, title, options) => (
      <label key={name}>
        {title}
        <select
          value={options.find(([value]) => value === typed[name])?.[0] ?? options[0]?.[0]}
          onChange={(event) => set(name, event.currentTarget.value)}
        >
          {options.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </label>
    ),
  };
  return [inputs, () => setDraft(undefined), draft !== undefined];
}

interface Props {
  path: string;
  field: string;
  layout: Layout;
  datum: string;
  removable?: boolean;
}

/** Edits one map of an entry, such as its zone, as one change. */
export function MapForm({ path, field, layout, datum, removable }: Props): VNode {
  const project = useProject();
  const value = project.editor.entry(path)?.[field];
  const stored = isMap(value) ? value : undefined;
  const [inputs, reset, dirty] = useInputs(layout.typed(stored ?? {}));
  const [seen, setSeen] = useState({ revision: project.revision, stored });
  if (!dirty && (seen.revision !== project.revision || text(seen.stored) !== text(stored))) setSeen({ revision: project.revision, stored });
  const { onSubmit } = useSubmit(() => {
    project.editor.write(memberEdits(path, field, seen.stored, layout.value(inputs.typed)), seen.revision);
    reset();
  });
  return (
    <form class="inline" aria-label={field} onSubmit={onSubmit}>
      {layout.draw(inputs, datum)}
      <button type="submit" class={dirty ? "primary" : undefined} disabled={!dirty}>
        {stored ? "Save" : "Add"}
      </button>
      {stored && removable && (
        <button type="button" disabled={project.readOnly} onClick={() => project.editor.write([{ path, field, value: null }])}>
          Remove
        </button>
      )}
    </form>
  );
}
