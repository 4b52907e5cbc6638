import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Fields, Value } from "../../api/types";
import { text } from "../../figures/format";
import { t, words } from "../../language/language";
import { isMap } from "../../state/model";
import { useProject } from "../../state/project";
import { useSubmit } from "../../ui/form";
import { memberEdits } from "../../ui/grid/column";
import { ControlFrame, symbols } from "./ControlFrame";

/** Holds what is typed in a form, by the name of each input. */
export type Typed = Record<string, string>;

export interface Inputs {
  typed: Typed;
  input(
    name: string,
    title: string,
    required?: boolean,
    wide?: boolean,
    more?: { name?: string; placeholder?: string; list?: string },
  ): VNode;
  select(name: string, title: string, options: [value: string, title: string][]): VNode;
}

/** Describes a kind of form: how a map becomes inputs, and back. */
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

function zoneValue(typed: Typed): Fields {
  const { orientation, feature } = traits(typed);
  const leaning = orientation && feature === "axis";
  const [material, holder = ""] = typed.material ? typed.material.split(" ") : [];
  return given({
    type: typed.type,
    feature,
    length: feature === "axis" && typed.length,
    size: orientation && feature === "plane" && [typed.a ?? "", typed.b ?? ""],
    tolerance: leaning && typed.direction === "both" ? [typed.tolerance ?? "", typed.second ?? ""] : typed.tolerance,
    direction: (leaning || feature === "line") && typed.direction !== "both" && typed.direction,
    material,
    [holder]: material && typed.of,
    sigma_level: typed.sigma,
  });
}

const plain = (values: string[]): [string, string][] => values.map((value) => [value, words(value)]);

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
        ["hole", "pin"].map((of): [string, string] => [`${material} ${of}`, t("{0}, of a {1}", words(material), words(of))]),
      );
      return (
        <>
          {select("type", t("Type"), plain([...symbols.keys()]))}
          {select("feature", t("Feature"), plain(features))}
          {input("tolerance", t("Tolerance"), scatters)}
          {leaning && select("direction", t("Direction"), [["", t("all round")], ...plain(["x", "y"]), ["both", t("x and y apart")]])}
          {feature === "line" && select("direction", t("Direction"), plain(["x", "y"]))}
          {leaning && typed.direction === "both" && input("second", t("Along y"), true)}
          {feature === "axis" && input("length", t("Length"), typed.type !== "position")}
          {orientation && feature === "plane" && [input("a", t("Size in x"), true), input("b", t("Size in y"), true)]}
          {select("material", t("Material"), [["", t("regardless")], ...conditions])}
          {typed.material && input("of", t("Its dimension"), true)}
          {scatters && input("sigma", t("Sigma level"))}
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
      input("hole", t("Hole's dimension"), true),
      input("pin", t("Pin's dimension"), true),
      input("length", t("Engaged length"), true),
      whole && [input("axial", t("Axial tolerance")), input("turn", t("Turn, as 1°"))],
    ],
  };
}

/** Returns the inputs of a form, whose state follows the stored value until the user types. A locked form only shows that value. */
export function useInputs(stored: Typed, locked = false): [Inputs, () => void, boolean] {
  const [draft, setDraft] = useState<Typed>();
  const typed = draft ?? stored;
  const set = (name: string, value: string): void => setDraft({ ...typed, [name]: value });
  const inputs: Inputs = {
    typed,
    input: (name, title, required, wide, more) => (
      <label key={name}>
        {title}
        <input
          type="text"
          {...more}
          class={wide ? undefined : "short"}
          required={required}
          readOnly={locked}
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
          disabled={locked}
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
  const [inputs, reset, dirty] = useInputs(layout.typed(stored ?? {}), project.readOnly);
  const [seen, setSeen] = useState({ revision: project.revision, stored });
  if (!dirty && (seen.revision !== project.revision || text(seen.stored) !== text(stored))) setSeen({ revision: project.revision, stored });
  const { onSubmit } = useSubmit(() => {
    if (project.readOnly) return;
    const pathThen = project.trail.trace(path, seen.revision);
    project.editor.write(memberEdits(pathThen, field, seen.stored, layout.value(inputs.typed)), seen.revision);
    reset();
  });
  return (
    <form class="inline" aria-label={words(field)} onSubmit={onSubmit}>
      {layout.draw(inputs, datum)}
      <button type="submit" class={dirty ? "primary" : undefined} disabled={!dirty || project.readOnly} hidden={project.isShared}>
        {stored ? t("Save") : t("Add")}
      </button>
      {stored && removable && (
        <button
          type="button"
          disabled={project.readOnly}
          hidden={project.isShared}
          onClick={() => project.editor.write([{ path, field, value: null }])}
        >
          {t("Remove")}
        </button>
      )}
    </form>
  );
}
