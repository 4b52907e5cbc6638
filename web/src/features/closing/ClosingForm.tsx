import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Fields, SolverClosingWay, Value } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { isMap, type Model } from "../../state/model";
import { nameAndId } from "../../state/names";
import { useProject } from "../../state/project";
import type { Edit } from "../../state/write";
import { useSubmit } from "../../ui/form";
import { ids, list, memberEdits } from "../../ui/grid/column";
import { type Inputs, type Typed, useInputs } from "../frames/Forms";

/** Holds the fields that each way takes. */
const fieldsOf: Record<SolverClosingWay, string[]> = {
  selection: ["sort", "groups", "accuracy"],
  shims: ["link", "sizes", "pack", "step", "count", "accuracy"],
  fitting: ["link", "grows", "min_stock", "accuracy"],
  adjustment: ["link", "step", "accuracy"],
};

function isWay(key: string | undefined): key is SolverClosingWay {
  return key !== undefined && Object.hasOwn(fieldsOf, key);
}

/** Returns the way in which a requirement is closed, if it is. */
export function wayOf(requirement: Fields | undefined): SolverClosingWay | undefined {
  return Object.keys(requirement ?? {}).find(isWay);
}

function typedOf(requirement: Fields | undefined): Typed {
  const way = wayOf(requirement);
  const stored = way && requirement?.[way];
  const members = Object.entries(isMap(stored) ? stored : {}).map(([key, value]) => [key, text(value)]);
  return { ...Object.fromEntries(members), way: way ?? "" };
}

function memberOf(field: string, typed: string): Value | undefined {
  if (field === "sort") return ids.set?.(typed, undefined);
  return field === "sizes" ? list.set?.(typed, undefined) : typed;
}

/** Shims are either listed or go in steps, so the form has only the fields of the one or of the other. */
function shownFields(way: SolverClosingWay, typed: Typed): string[] {
  const hidden = typed.sizes?.trim() ? ["step", "count"] : ["pack"];
  return fieldsOf[way].filter((field) => way !== "shims" || !hidden.includes(field));
}

function editsOf(path: string, before: Fields | undefined, typed: Typed): Edit[] {
  const [old, way] = [wayOf(before), typed.way];
  const removal = old && old !== way ? [{ path, field: old, value: null }] : [];
  if (!isWay(way)) return removal;
  const members: Fields = {};
  for (const field of shownFields(way, typed)) {
    const value = memberOf(field, typed[field]?.trim() ?? "");
    if (value) members[field] = value;
  }
  return [...removal, ...memberEdits(path, way, before?.[way], members)];
}

function field({ typed, input, select }: Inputs, name: string, links: string[], model: Model): VNode {
  const titles: Record<string, string> = {
    sort: t("Sizes to sort, as a; b"),
    groups: t("Groups"),
    sizes: t("Sizes in stock, as 1; 1.1"),
    pack: t("Most in a pack"),
    step: t("Step|size"),
    count: t("Number of sizes"),
    min_stock: t("Least stock"),
    accuracy: t("Accuracy"),
  };
  if (name === "link") {
    const options = [...new Set(["", ...links, typed.link ?? ""])];
    return select(
      name,
      t("By the link"),
      options.map((id) => [id, nameAndId(model, `dimensions/${id}`)]),
    );
  }
  if (name === "grows") {
    return select(name, t("Taking metal makes it"), [
      ["", t("smaller")],
      ["yes", t("larger")],
    ]);
  }
  return input(name, titles[name] ?? name, name === "sort", name === "sort" || name === "sizes");
}

/** Edits how a requirement is closed at assembly, as one change. Links are the dimensions that it can be closed by. */
export function ClosingForm({ path, links }: { path: string; links: string[] }): VNode {
  const project = useProject();
  const stored = project.editor.entry(path);
  const [inputs, reset, dirty] = useInputs(typedOf(stored), project.readOnly);
  const [seen, setSeen] = useState({ revision: project.revision, stored });
  if (!dirty && (seen.revision !== project.revision || text(seen.stored) !== text(stored))) setSeen({ revision: project.revision, stored });
  const { onSubmit } = useSubmit(() => {
    project.editor.write(editsOf(project.trail.trace(path, seen.revision), seen.stored, inputs.typed), seen.revision);
    reset();
  });
  const { way } = inputs.typed;
  return (
    <form class="inline" aria-label={t("Closing")} onSubmit={onSubmit}>
      {inputs.select("way", t("At assembly"), [
        ["", t("parts are taken as they come")],
        ["selection", t("parts are sorted into groups")],
        ["shims", t("a shim is chosen")],
        ["fitting", t("a part is fitted")],
        ["adjustment", t("a part is adjusted")],
      ])}
      {isWay(way) && shownFields(way, inputs.typed).map((name) => field(inputs, name, links, project.model))}
      {dirty && (
        <button type="submit" class="primary" disabled={project.readOnly} hidden={project.isShared}>
          {t("Save")}
        </button>
      )}
    </form>
  );
}
