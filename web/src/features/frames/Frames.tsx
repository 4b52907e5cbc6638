import type { VNode } from "preact";
import { plain, text } from "../../figures/format";
import { t, words } from "../../language/language";
import { causeOf, errorOf } from "../../language/server";
import { isMap, split } from "../../state/model";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { useSubmit } from "../../ui/form";
import { type Column, list, ofList } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { freeIds } from "../../ui/grid/paste";
import { costColumns, id as idColumn, name } from "../../ui/grid/sharedColumns";
import { Failure, Notice, Page, Section } from "../../ui/Page";
import { ControlFrame } from "./ControlFrame";
import { frameColumn } from "./columns";
import { fitLayout, MapForm, useInputs, zoneLayout } from "./Forms";
import { Orbit } from "./Orbit";

function NewRequirement({ frame }: { frame: string }): VNode {
  const project = useProject();
  const [kind] = useInputs({ kind: "zone", datum: "origin" });
  const field = kind.typed.kind ?? "zone";
  const layout = field === "zone" ? zoneLayout(false) : fitLayout(true);
  const [inputs, reset] = useInputs(layout.typed({}));
  const { onSubmit, busy, error } = useSubmit(async () => {
    const id = freeIds(project, "requirements", `${frame}_${field}`)();
    await project.editor.submit([
      { path: `requirements/${id}`, value: { frame, datum: kind.typed.datum ?? null, [field]: layout.value(inputs.typed) } },
    ]);
    go(project.entryUrl(`requirements/${id}`));
  });
  const others = ["origin", ...project.model.ids("frames")].filter((other) => other !== frame);
  return (
    <form class="inline" aria-label={words("requirement")} onSubmit={onSubmit}>
      <span class="inline" onChange={reset}>
        {kind.select("kind", t("It must"), [
          ["zone", t("lie in a zone")],
          ["fit", t("enter a bore")],
        ])}
      </span>
      {kind.select(
        "datum",
        field === "zone" ? t("Datum") : t("The bore's frame"),
        others.map((other) => [other, other]),
      )}
      {layout.draw(inputs, kind.typed.datum ?? "")}
      <button type="submit" disabled={busy || project.readOnly} hidden={project.isShared}>
        {t("Add the requirement")}
      </button>
      <Failure error={error} />
    </form>
  );
}

function Details({ id }: { id: string }): VNode {
  const project = useProject();
  const path = `frames/${id}`;
  const datum = text(project.editor.entry(path)?.parent) || "origin";
  const position: Column = {
    title: t("Nominal position"),
    width: 170,
    grow: 1,
    view: () =>
      project.results
        .of("frames")
        .get(id)
        ?.position?.map((x) => plain(x, 7))
        .join("; "),
  };
  return (
    // Working in a form selects its frame, so that the forms stay with it when a colleague adds or renames one.
    <div class="stack" onFocusIn={() => project.select(path)}>
      <Section title={t("Zone of {0}", id)} lead={t("Its local z is the feature's axis, or its normal.")}>
        <MapForm path={path} field="zone" layout={zoneLayout(true)} datum={datum} removable />
        {project.model.get(path)?.zone && <Grid label={t("Cost of the zone")} rows={[path]} columns={costColumns} />}
      </Section>
      <Section title={t("Clearance of {0}", id)} lead={t("For a shaft that shifts and tilts in a bore.")}>
        <MapForm path={path} field="clearance" layout={fitLayout(false)} datum={datum} removable />
      </Section>
      <Section title={t("Place of {0}", id)} lead={t("Give where the design puts it, and the chain is checked against that.")}>
        <Grid
          label={t("Place")}
          rows={[path]}
          columns={[
            position,
            { title: t("The design puts it at"), field: "at", width: 170, grow: 1, ...list, help: t("As 0; 0; 207") },
            name,
          ]}
        />
      </Section>
      <Section title={t("New requirement on {0}", id)} lead={t("Formulas can also use x({0}), y, z, offset and tilt.", id)}>
        <NewRequirement frame={id} />
      </Section>
    </div>
  );
}

/** Returns the frame whose forms are shown. If the selected row is not in the model, that is none, and never a neighbour. */
function chosenFrame(ids: string[], selected: string, named: string | undefined): string | undefined {
  const [section, id] = split(selected);
  if (section === "frames") return ids.includes(id) ? id : undefined;
  return ids.find((each) => each === named) ?? ids.at(-1);
}

export function Frames({ id: named }: { id?: string }): VNode {
  const project = useProject();
  const ids = project.model.ids("frames");
  const chosen = chosenFrame(ids, project.selected, named);
  const triple = (field: string, title: string, width: number, help: string): Column[] =>
    [..."xyz"].map((axis, i) => ({ title: `${title} ${axis}`, field, width, grow: 1, right: true, help, ...ofList(i, 3, "0") }));
  const zone = (path: string): VNode => {
    const { zone: its, parent, clearance } = project.model.get(path) ?? {};
    return (
      <a href={project.entryUrl(path)} tabIndex={-1} aria-current={split(path)[1] === chosen}>
        {isMap(its) ? <ControlFrame zone={its} datum={text(parent) || "origin"} /> : clearance ? words("clearance") : t("none")} ›
      </a>
    );
  };
  return (
    <Page
      title={t("Frames")}
      lead={t(
        "A frame is its parent, moved, then turned about the parent's x, y and z, then displaced within its zone. Open a zone to edit it.",
      )}
    >
      <Grid
        label={t("Frames")}
        rows={project.editor.paths("frames")}
        columns={[
          { ...idColumn, width: 90 },
          frameColumn(project, t("Parent"), "parent"),
          ...triple("move", t("Move|frame"), 68, t("A number, a size such as 40 ±0.1, a dimension or a formula")),
          ...triple("turn", t("Turn"), 58, t("In degrees: a number, a size such as 30 ±0.1, a dimension or a formula")),
          { title: t("Zone"), width: 184, view: zone },
        ]}
        adds={{ section: "frames", noun: "frame", prefix: "f", complete: (fields) => Object.keys(fields).length > 0 }}
      />
      {[...project.results.of("frames")]
        .filter(([, frame]) => frame.error ?? frame.cause)
        .slice(0, 5)
        .map(([id, frame]) => (
          <Notice key={id} kind={frame.error ? "error" : "fail"}>
            {id}: {errorOf(frame) || causeOf(frame)}
          </Notice>
        ))}
      {ids.length === 0 && <p class="empty">{t("Type a frame's id in the last row to start a spatial chain.")}</p>}
      {ids.length > 0 && <Orbit ids={ids} lit={chosen ?? ""} />}
      {chosen && <Details key={project.trail.identityOf(`frames/${chosen}`)} id={chosen} />}
    </Page>
  );
}
