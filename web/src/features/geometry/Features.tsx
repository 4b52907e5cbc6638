import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { plain, text } from "../../figures/format";
import { t, words } from "../../language/language";
import { errorOf } from "../../language/server";
import { own, split } from "../../state/model";
import { nameAndId } from "../../state/names";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import { Grid } from "../../ui/grid/Grid";
import { costColumns, id as idColumn, note, standard } from "../../ui/grid/sharedColumns";
import { Failure, Notice, Page, Section, Tabs } from "../../ui/Page";
import { type Body, litColour, partColour, pickedColour } from "../../ui/scene/body";
import { LazyScene } from "../../ui/scene/LazyScene";
import { Builder } from "./Builder";
import { DrawnControls } from "./DrawnControl";
import { FeatureForm } from "./FeatureForm";
import { featureName, featurePath, type Geometry, type PartShapes, type Shape, shapeOf, useGeometry } from "./geometry";
import { Mates } from "./Mates";
import { Pair, type Picked } from "./Pair";
import { directionOf, pointsOf, pointsText } from "./points";
import { bodiesOf, datumLabels, explosion, zoneMagnification } from "./shapes";

function summaryOf({ kind, dimension, size, length, extent, pattern, centres }: Shape): string {
  const sizes = [dimension ?? (size && `Ø${plain(size)}`), ...[length, ...(extent ?? [])].map((side) => side && plain(side))];
  return `${pattern ? `${centres.length}× ` : ""}${words(kind)} ${sizes.filter(Boolean).join(" × ")}`;
}

interface ViewProps {
  geometry: Geometry;
  /** This feature is lit, as part.feature. */
  lit: string;
  onSelect: (name: string) => void;
}

function View({ geometry, lit, onSelect }: ViewProps): VNode {
  const { isShared } = useProject();
  const { parts } = geometry;
  const [picked, setPicked] = useState<Picked>(["", ""]);
  const [zones, setZones] = useState(false);
  const [apart, setApart] = useState(0.6);
  const factor = zoneMagnification(geometry);
  const bodies = useMemo(() => bodiesOf(parts, zones ? factor : undefined), [parts, zones]);
  const moves = useMemo(() => explosion(parts, apart), [parts, apart]);
  const colourOf = useMemo(
    () =>
      (key: string, { part, look }: Body): string => {
        if (look === "ghost" || picked.includes(key)) return pickedColour;
        return `${key}.`.startsWith(`${lit}.`) ? litColour : partColour(parts.findIndex(({ id }) => id === part));
      },
    [parts, picked, lit],
  );
  function pick(name: string): void {
    const [first, second] = picked;
    setPicked(first && !second && name !== first ? [first, name] : [name, ""]);
    onSelect(name);
  }
  return (
    <div class="beside-scene">
      <div class="stack">
        <LazyScene
          title={t("The parts and their features")}
          bodies={bodies}
          framing={parts.map(({ id, features }) => `${id} ${features.length}`).join()}
          colourOf={colourOf}
          moves={moves}
          labels={datumLabels(parts)}
          onPick={pick}
        />
        <div class="scene-tools">
          <label>
            {t("Apart")}
            <input
              type="range"
              min="0"
              max="2"
              step="0.05"
              value={apart}
              onInput={(event) => setApart(event.currentTarget.valueAsNumber)}
            />
          </label>
          <label>
            <input type="checkbox" checked={zones} onChange={(event) => setZones(event.currentTarget.checked)} />
            {factor === 1 ? t("Zones|drawn") : t("Zones, drawn {0} times as wide", factor)}
          </label>
        </div>
      </div>
      {!isShared && <Pair geometry={geometry} picked={picked} onPick={setPicked} />}
    </div>
  );
}

function Controls({ geometry, part, shape }: { geometry: Geometry; part: PartShapes; shape: Shape }): VNode {
  const project = useProject();
  const path = featurePath(`${part.id}.${shape.id}`);
  const [place, setPlace] = useState<number>();
  const [reshaping, setReshaping] = useState(false);
  // Until the geometry has caught up with an edit, its controls are not those of the model.
  const locked = project.readOnly || (!project.frozen && geometry.revision !== project.revision);
  const button = (title: string, onClick: () => void): VNode => (
    <button type="button" disabled={locked} hidden={project.isShared} onClick={onClick}>
      {title}
    </button>
  );
  function remove(at: number): void {
    const texts = shape.controls.toSpliced(at, 1).map(({ text }) => text);
    project.editor.write([{ path, field: "controls", value: texts.length > 0 ? texts : null }]);
  }
  return (
    <Section
      title={t("Controls of {0}", `${part.id}.${shape.id}`)}
      tools={
        <span class="buttons">
          {button(t("Add a control"), () => setPlace(shape.controls.length))}
          {button(t("Change the shape"), () => setReshaping(true))}
          {button(t("Remove the feature"), () => project.editor.remove(path))}
        </span>
      }
    >
      {shape.controls.length === 0 && <p class="quiet">{t("It has none. Unless a dimension locates it, it is taken to be exact.")}</p>}
      {shape.assumed && <p class="assumed">{t("The CAD file does not locate it, so the general tolerance is assumed.")}</p>}
      {project.editor.entry(path)?.lost && (
        <div class="buttons">
          {button(t("Keep it, although the CAD file has lost it"), () => project.editor.write([{ path, field: "lost", value: null }]))}
        </div>
      )}
      <ul class="controls">
        {shape.controls.map((control, at) => (
          <li key={control.text}>
            <DrawnControls controls={[control]} />
            <span class="quiet">{!control.moves && t("It is kept and shown, and moves nothing.")}</span>
            {button(t("Change"), () => setPlace(at))}
            {button(t("Remove"), () => remove(at))}
          </li>
        ))}
      </ul>
      {shape.controls.some(({ moves }) => moves) && <Grid label={t("Cost of the zone")} rows={[path]} columns={[...costColumns, note]} />}
      {place !== undefined && (
        <Builder
          path={path}
          shape={shape}
          fellows={part.features}
          offers={own(geometry.offers, shape.kind) ?? []}
          place={place}
          onClose={() => setPlace(undefined)}
        />
      )}
      {reshaping && <FeatureForm part={part.id} id={shape.id} onClose={() => setReshaping(false)} />}
    </Section>
  );
}

function Table({ geometry, part }: { geometry: Geometry; part: PartShapes }): VNode {
  const project = useProject();
  const of =
    (view: (shape: Shape) => VNode | string) =>
    (path: string): VNode | string => {
      const shape = shapeOf(geometry, featureName(path));
      return shape ? view(shape) : "";
    };
  const titleOf = (id: string): string => nameAndId(project.model, `parts/${id}`);
  const tabs = geometry.parts.map(({ id }): [string, string] => [titleOf(id), project.url("features", id)]);
  return (
    <Section
      title={t("Features of {0}", part.id)}
      tools={tabs.length > 1 && <Tabs label={t("Parts")} current={titleOf(part.id)} tabs={tabs} />}
    >
      <Grid
        key={part.id}
        label={t("Features")}
        rows={project.editor.paths(`parts/${part.id}/features`)}
        columns={[
          { ...idColumn, width: 110 },
          { title: t("Shape"), width: 220, grow: 1, view: of(summaryOf) },
          {
            title: t("Centre, in the part"),
            field: "at",
            width: 130,
            grow: 1,
            get: pointsText,
            set: pointsOf,
            placeholder: () => "0; 0; 0",
          },
          { title: t("Axis"), field: "axis", width: 56, get: pointsText, set: directionOf, placeholder: () => "z" },
          { title: t("Datum|label"), field: "datum", width: 60, set: (typed) => typed.toUpperCase() || null },
          { title: t("Controls"), width: 250, grow: 4, view: of(({ controls }) => <DrawnControls controls={controls} />) },
        ]}
      />
      <Grid
        label={t("Standard of the part")}
        rows={[`parts/${part.id}`]}
        columns={[
          {
            ...standard,
            placeholder: () => t("{0}, as the project", text(project.model.get("defaults")?.standard ?? "asme").toUpperCase()),
            width: 200,
          },
        ]}
      />
      {[part, ...part.features]
        .filter(({ error }) => error)
        .map((faulty) => (
          <Notice key={faulty.id} kind="error">
            {errorOf(faulty)}
          </Notice>
        ))}
    </Section>
  );
}

export function Features({ part: namedPart, feature: namedFeature }: { part?: string; feature?: string }): VNode {
  const project = useProject();
  const { data: geometry, error } = useGeometry();
  const [adding, setAdding] = useState(false);
  const part = geometry?.parts.find(({ id }) => id === namedPart) ?? geometry?.parts[0];
  const [section, selected] = split(project.selected);
  const chosen = section === `parts/${part?.id}/features` ? selected : namedFeature;
  const shape = part?.features.find(({ id }) => id === chosen);
  function select(name: string): void {
    project.select(featurePath(name));
    go(project.url("features", ...name.split(".", 2)), true);
  }
  return (
    <Page
      title={t("Features")}
      lead={t("Faces, holes and pins with the control frames of their drawings, and the mates that seat one part on another.")}
      tools={
        <button type="button" disabled={project.readOnly} hidden={project.isShared} onClick={() => setAdding(true)}>
          {t("Add a feature")}
        </button>
      }
    >
      <Failure error={error} />
      {geometry && !part && <p class="empty">{t("There are no features yet. Start with the face that is a part's datum A.")}</p>}
      {geometry && part && (
        <>
          <View geometry={geometry} lit={`${part.id}.${shape?.id}`} onSelect={select} />
          <Table geometry={geometry} part={part} />
          {shape ? (
            <Controls key={project.trail.identityOf(featurePath(`${part.id}.${shape.id}`))} geometry={geometry} part={part} shape={shape} />
          ) : (
            !project.isShared && <p class="quiet">{t("Select a feature to edit its controls.")}</p>
          )}
          <Mates geometry={geometry} />
        </>
      )}
      {adding && (
        <FeatureForm
          part={part?.id ?? ""}
          onClose={(saved) => {
            setAdding(false);
            if (saved) select(`${saved.part}.${saved.id}`);
          }}
        />
      )}
    </Page>
  );
}
