import type { VNode } from "preact";
import type { Fields } from "../../api/types";
import { text } from "../../figures/format";
import { t, words } from "../../language/language";
import type { Model } from "../../state/model";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { type Edge, Network } from "../../ui/charts/Network";

/** Both views of an assembly take these. */
export interface ViewProps {
  direction: string;
  /** The requirement whose chain is lit, or "". */
  chosen: string;
  picked: string[];
  pick: (surface: string) => void;
}

const mostEdges = 150;

export function edgesOf(model: Model, direction: string): Edge[] {
  const edge = ([key, { from, to }]: [string, Fields], kind: string): Edge => ({ id: key, from: text(from), to: text(to), kind });
  const dimensions = [...model.section("dimensions")]
    .filter(([, d]) => d.from && ((d.direction ?? "x") === direction || (d.angle && direction === "y")))
    .map((entry) => edge(entry, entry[1].reference || text(entry[1].size).trim().startsWith("(") ? "reference" : "dimension"));
  const joints = [...model.section("joints")]
    .filter(([, j]) => (j.direction ? j.direction === direction : dimensions.length > 0 && !(j.hole && direction.startsWith("about_"))))
    .map((entry) => edge(entry, "joint"));
  return [...dimensions, ...joints];
}

/** Returns the edges of a large graph that are nearest to some surfaces. */
function around(edges: Edge[], surfaces: string[]): Edge[] {
  if (edges.length <= mostEdges) return edges;
  const reached = new Set(surfaces.length > 0 ? surfaces : [edges[0]?.from]);
  const near = new Set<Edge>();
  for (const surface of reached) {
    for (const edge of edges.filter(({ from, to }) => from === surface || to === surface)) {
      if (near.size === mostEdges) return [...near];
      near.add(edge);
      reached.add(edge.from).add(edge.to);
    }
  }
  return [...near];
}

const longestLabel = 24;

/** Returns the name of an edge's entry, cut short so that the graph stays compact, or else its id. */
function labelOf(model: Model, { id, kind }: Edge): string {
  const section = { joint: "joints", closing: "requirements" }[kind] ?? "dimensions";
  const name = nameOrId(model, `${section}/${id}`);
  return name !== id && name.length > longestLabel ? `${name.slice(0, longestLabel - 1)}…` : name;
}

export function Graph({ direction, chosen, picked, pick }: ViewProps): VNode {
  const project = useProject();
  const fields = project.model.get(`requirements/${chosen}`);
  const chain = project.results.of("requirements").get(chosen)?.chain;
  const all = edgesOf(project.model, direction);
  const closing = fields ? [{ id: chosen, from: text(fields.from), to: text(fields.to), kind: "closing" }] : [];
  const edges = around(all, [...closing.flatMap(({ from, to }) => [from, to]), ...(chain ?? []).map(({ to }) => to)]);
  const parts = project.model.parts();
  const legend = (
    <p class="legend">
      <span class="key increasing">{t("dimension")}</span>
      <span class="key outline">{t("joint")}</span>
      <span class="key closing">{t("requirement")}</span>
      {edges.length < all.length && (
        <span>{t("Of {0, plural, one {# edge} other {# edges}}, those nearest to the chain are shown.", all.length)}</span>
      )}
    </p>
  );
  return (
    <Network
      label={t("The graph in {0}", words(direction))}
      edges={[...edges, ...closing].map((edge) => ({ ...edge, label: labelOf(project.model, edge) }))}
      lit={new Set(chain ? [chosen, ...chain.map((step) => step.id)] : [])}
      picked={picked}
      caption={legend}
      classOf={(surface) => `hue${parts.indexOf(surface.split(".")[0] ?? "") % 6}`}
      pick={pick}
    />
  );
}
