import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Link, Result } from "../../api/types";
import { fixed, plain, signed, span, text, withUnit } from "../../figures/format";
import { placesFor } from "../../figures/rounding";
import { sensitivityOf } from "../../figures/sensitivity";
import { sharesOf } from "../../figures/shares";
import { t, words } from "../../language/language";
import { isMap, own } from "../../state/model";
import { nameOf, nameOfLink, pathOfLink } from "../../state/names";
import { type Project, useProject } from "../../state/project";
import { Named } from "../../ui/Entry";
import type { Column } from "../../ui/grid/column";
import { entryWidth } from "../../ui/grid/fit";
import { Grid } from "../../ui/grid/Grid";
import { size } from "../../ui/grid/sharedColumns";
import { textWidth } from "../../ui/measure";
import { Section } from "../../ui/Page";
import { isAssumed } from "../cad/Assumptions";
import { ControlFrame } from "../frames/ControlFrame";
import { DrawnControls } from "../geometry/DrawnControl";
import { featurePath, type Geometry, shapeOf } from "../geometry/geometry";

function extentOf(link: Link): string {
  if (link.kind === "dimension") return "";
  if (link.min === link.max) return withUnit(plain(link.min), link.unit);
  return link.kind === "joint" ? t("floats, −1 … 1") : withUnit(span(link), link.unit);
}

/** Returns the frame of a size that is typed into a move or a turn, whose id is such as tip.move_z. */
function frameOfMove(id: string): string {
  return id.slice(0, id.lastIndexOf("."));
}

function sizeOf(project: Project, link: Link & { id: string }, geometry: Geometry | undefined): VNode | string {
  if (link.kind === "float") return t("floats in its clearance");
  if (link.kind === "control") {
    return (
      <a href={project.entryUrl(featurePath(link.id))} tabIndex={-1}>
        <DrawnControls controls={shapeOf(geometry, link.id)?.controls.filter(({ moves }) => moves) ?? []} />
      </a>
    );
  }
  if (link.frame) return zoneOf(project, link.frame);
  if (link.kind !== "move") return extentOf(link);
  return (
    <a href={project.entryUrl(`frames/${frameOfMove(link.id)}`)} tabIndex={-1}>
      {extentOf(link)}
    </a>
  );
}

function zoneOf(project: Project, frame: string): VNode {
  const { zone, parent } = project.model.get(`frames/${frame}`) ?? {};
  return (
    <a href={project.entryUrl(`frames/${frame}`)} tabIndex={-1}>
      {isMap(zone) ? <ControlFrame zone={zone} datum={text(parent) || "origin"} /> : words("clearance")}
    </a>
  );
}

/** Lists the links of a chain, the largest share first, with their sizes open to editing. */
export function Contributors({ result, geometry }: { result: Result; geometry?: Geometry }): VNode {
  const project = useProject();
  const shares = sharesOf(result);
  const links = new Map(
    Object.entries(result.links ?? {}).map(([id, link]): [string, Link & { id: string }] =>
      // The parameters of a zone count as one contributor.
      link.frame && link.frame !== id
        ? [`frames/${link.frame}`, { ...link, id: link.frame, sensitivity: undefined, share: shares.ofZone(link.frame) }]
        : [pathOfLink(id, link.kind), { ...link, id, share: shares.ofLink(id) }],
    ),
  );
  // The order is kept while the page is open, so that a row does not run away from the cursor when its size changes.
  const order = useRef<string[]>([]);
  const share = (path: string): number => links.get(path)?.share ?? 0;
  const fresh = [...links.keys()].filter((path) => !order.current.includes(path));
  const rows = [
    ...order.current.filter((path) => links.has(path)),
    ...fresh.sort((a, b) => share(b) - share(a) || (links.get(a)?.order ?? 0) - (links.get(b)?.order ?? 0)),
  ];
  if (!result.refining || result.rss) order.current = rows;
  const largest = rows.reduce((most, path) => Math.max(most, Math.abs(share(path))), 1e-9);

  const of =
    (view: (link: Link & { id: string }, path: string) => VNode | string) =>
    (path: string): VNode | string => {
      const link = links.get(path);
      return link ? view(link, path) : "";
    };
  const at = (title: string, side: "min_at" | "max_at"): Column => ({
    title,
    width: 86,
    right: true,
    help: t("The size at which the worst case is reached"),
    view: of(({ id, min, max, frame }) => {
      const value = frame ? undefined : own(result.worst_case?.[side], id);
      return value === undefined ? "" : plain(value === min || value === max ? value : Number(value.toFixed(placesFor(max - min))));
    }),
  });
  const author = (path: string): string =>
    project.feed.items.find(({ revision, events }) => revision > 1 && events.some((event) => event.path === path))?.author ?? "";
  const name = (path: string): string => {
    const link = links.get(path);
    return link && !path.startsWith("frames/") ? nameOfLink(project.model, link.id, link.kind) : nameOf(project.model, path);
  };
  const remark = (path: string): string =>
    (links.get(path)?.measured ? ` ${t("measured")}` : "") + (isAssumed(project.editor.entry(path)) ? ` ${t("assumed")}` : "");
  const hasFrames = geometry && [...links.values()].some(({ kind }) => kind === "control" || kind === "float");
  const columns: Column[] = [
    {
      title: t("Link"),
      width: 110,
      needs: (path) => entryWidth(name(path), links.get(path)?.id ?? "", 140) + textWidth(remark(path), 13),
      grow: 4,
      view: of(({ id, measured }, path) => (
        <>
          <span class={geometry && path === project.selected ? "lit" : undefined}>
            <b>
              <Named name={name(path)} id={id} />
            </b>
          </span>{" "}
          {measured && <span class="quiet">{t("measured")}</span>}
          {isAssumed(project.editor.entry(path)) && <span class="assumed">{t("assumed")}</span>}
        </>
      )),
    },
    {
      ...size,
      width: hasFrames ? 240 : 104,
      needs: (path) => {
        const link = links.get(path);
        return link ? textWidth(extentOf(link) || text(project.editor.entry(path)?.size), 13) : 0;
      },
      applies: (path) => links.get(path)?.kind === "dimension",
      view: of((link) => sizeOf(project, link, geometry)),
    },
    {
      title: t("Sensitivity"),
      width: 86,
      right: true,
      view: of((link) => (link.sensitivity === undefined ? "" : signed(sensitivityOf(link, result) ?? 0))),
    },
    {
      title: shares.heading,
      width: 168,
      grow: geometry ? 1 : 2,
      view: of(({ share: part }) =>
        part === undefined ? (
          ""
        ) : (
          <span class="share figures">
            <span>{fixed(100 * part, 1)} %</span>
            <span>
              <i class={part < 0 ? "negative" : undefined} style={{ width: `${(100 * Math.abs(part)) / largest}%` }} />
            </span>
          </span>
        ),
      ),
    },
    at(t("For the min"), "min_at"),
    at(t("For the max"), "max_at"),
    { title: t("Changed by"), width: 90, view: of(({ id, kind }, path) => author(kind === "move" ? `frames/${frameOfMove(id)}` : path)) },
  ];
  return (
    <Section title={t("Contributors")} lead={t("A size that you edit here changes for everyone.")}>
      <Grid label={t("Contributors")} rows={rows} columns={geometry ? columns.slice(0, -1) : columns} />
      {shares.note && <p class="quiet">{shares.note}</p>}
    </Section>
  );
}
