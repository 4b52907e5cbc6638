import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { randomKey } from "../../api/client";
import type { Fields } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { type Project, useProject } from "../../state/project";
import { go, parameter } from "../../state/router";
import { Failure, Notice } from "../../ui/Page";
import { isUnchecked, type Places, pageKey, titleOf } from "./drawing";
import { Marks } from "./Marks";
import { MarkTable } from "./MarkTable";
import { Placing, type Tool } from "./Placing";
import { usePicture } from "./picture";
import { captionOf, chainOf, readingOf, targetsFor } from "./targets";
import { Viewport } from "./Viewport";

const tools: { tool: Tool; title: string; hint: string }[] = [
  {
    tool: "balloon",
    title: t("Balloon"),
    hint: t("Click, or drag from what the balloon points at. By keyboard: the arrow keys, Space for the tip, and Enter. Escape cancels."),
  },
  {
    tool: "arrow",
    title: t("Arrow"),
    hint: t("Drag from one end to the other, or click both. By keyboard: the arrow keys, and Enter at each end. Escape cancels."),
  },
];

/** Lets the user choose the chain that is lit. The choice is kept in the address, as "end_play" or "end_play.made". */
function ChainChoice({ path, chosen }: { path: string; chosen: string }): VNode {
  const project = useProject();
  const options = project.model.ids("requirements").flatMap((id) => {
    const name = captionOf(project, `requirements/${id}`);
    const asMade = project.results.of("requirements").get(id)?.made ? [[`${id}.made`, `${name}, ${t("as made")}`]] : [];
    return [[id, name], ...asMade];
  });
  return (
    <label>
      {t("Chain|lit")}
      <select
        value={chosen}
        onChange={({ currentTarget }) => go(`${project.entryUrl(path)}?chain=${encodeURIComponent(currentTarget.value)}`, true)}
      >
        <option value="">{t("none")}</option>
        {options.map(([value, name]) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

function chosenChain(project: Project, chosen: string): ((target: string) => boolean) | undefined {
  const [id = "", view] = chosen.split(".");
  const drawn = project.results.of("requirements").get(id);
  return drawn && chainOf(project, id, [drawn, view ? drawn.made : undefined]);
}

function CheckPlaces({ path, drawing }: { path: string; drawing: Fields }): VNode {
  const project = useProject();
  return (
    <Notice kind="warning">
      {t("The marks were placed on an earlier revision. Check that each still points at the right place.")}{" "}
      {!project.readOnly && (
        <button type="button" onClick={() => project.editor.write([{ path, field: "placed_on", value: pageKey(drawing) }])}>
          {t("The places are right")}
        </button>
      )}
    </Notice>
  );
}

/** Shows one drawing with its marks, and the tools that place more. */
export function Editor({ path, drawing }: { path: string; drawing: Fields }): VNode {
  const project = useProject();
  const { picture, error } = usePicture(path, drawing);
  const frame = useRef<HTMLDivElement>(null);
  const [tool, setTool] = useState<Tool>();
  const [picked, setPicked] = useState("");
  const [placed, setPlaced] = useState("");
  const [sizes, setSizes] = useState(true);
  const marks = project.editor.paths(`${path}/marks`).map((mark) => project.editor.entry(mark) ?? {});
  const marked = new Set(marks.map((mark) => text(mark.of)));
  const groups = targetsFor(project, drawing);
  const targets = groups.flatMap((group) => group.targets);
  const target = targets.includes(picked) ? picked : (targets.find((each) => !marked.has(each)) ?? targets[0]);
  const label = String(Math.max(0, ...marks.map((mark) => Number.parseInt(text(mark.label), 10) || 0)) + 1);
  const chosen = parameter("chain") ?? text(drawing.requirement);
  const inChain = chosenChain(project, chosen);
  const mayPlace = !project.readOnly && picture !== undefined && target !== undefined && project.model.get(path) !== undefined;
  const placing = mayPlace ? tool : undefined;

  useLayoutEffect(() => {
    if (placed) frame.current?.querySelector<HTMLElement>(".drawing-mark.selected > button")?.focus({ preventScroll: true });
  }, [placed]);

  function place(places?: Places): void {
    setTool(undefined);
    if (!places || !target) {
      frame.current?.querySelector<HTMLElement>(".drawing-window")?.focus();
      return;
    }
    const mark = `${path}/marks/${tool}_${randomKey().slice(0, 5)}`; // Two people may add marks at once, so the id is no count.
    // The first mark is placed on this very page, whatever was said of those that have been removed.
    const confirmed = marks.length === 0 && isUnchecked(drawing) ? [{ path, field: "placed_on", value: pageKey(drawing) }] : [];
    project.editor.write([{ path: mark, value: { label, of: target, ...places } }, ...confirmed]);
    project.select(mark);
    setPlaced(mark);
    setPicked("");
  }

  function hint(): string {
    if (project.readOnly) return "";
    if (!target) return t("Add a dimension first, so that a mark has something to show.");
    if (marks.length === 0 && !placing) return t("Choose what to mark, and then Balloon or Arrow.");
    return tools.find((each) => each.tool === placing)?.hint ?? t("Drag a mark, or move it with the arrow keys. Delete removes it.");
  }

  const aspect = picture ? picture.width / picture.height : 1;
  return (
    <>
      {isUnchecked(drawing) && marks.length > 0 && <CheckPlaces path={path} drawing={drawing} />}
      <Failure error={error} />
      <div class="drawing-tools">
        {!project.readOnly && (
          <>
            <label>
              {t("Mark|verb")}
              <select value={target} onChange={({ currentTarget }) => setPicked(currentTarget.value)}>
                {groups.map((group) => (
                  <optgroup key={group.title} label={group.title}>
                    {group.targets.map((each) => {
                      const { name, value } = readingOf(project, each);
                      return <option key={each} value={each}>{`${name}  ${value}${marked.has(each) ? " •" : ""}`}</option>;
                    })}
                  </optgroup>
                ))}
              </select>
            </label>
            {tools.map((each) => (
              <button
                key={each.tool}
                type="button"
                disabled={!mayPlace}
                aria-pressed={placing === each.tool}
                onClick={() => setTool(placing === each.tool ? undefined : each.tool)}
              >
                {each.title}
              </button>
            ))}
          </>
        )}
        <span class="spacer" />
        <label>
          <input type="checkbox" checked={sizes} onChange={() => setSizes(!sizes)} />
          {t("Sizes|on a drawing")}
        </label>
        <ChainChoice path={path} chosen={inChain ? chosen : ""} />
      </div>
      <div ref={frame} class="drawing-editor">
        {picture && (
          <Viewport picture={picture} label={titleOf(path, drawing)} bare={!sizes}>
            <Marks path={path} aspect={aspect} inChain={inChain} editing />
            {placing && target && (
              <Placing key={placing} tool={placing} label={label} reading={readingOf(project, target)} aspect={aspect} done={place} />
            )}
          </Viewport>
        )}
        {!picture && !error && <output class="quiet drawing-viewport">{t("Loading…")}</output>}
        {picture && <output class="quiet">{hint()}</output>}
      </div>
      <MarkTable path={path} inChain={inChain} />
    </>
  );
}
