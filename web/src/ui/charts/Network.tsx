import { Graph, layout, type Point } from "@dagrejs/dagre";
import { curveBasis, line } from "d3-shape";
import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import { t } from "../../language/language";
import { type Room, Zoom } from "./Zoom";

export interface Edge {
  id: string;
  label?: string;
  from: string;
  to: string;
  /** Its class, in charts.css. */
  kind: string;
}

interface Props {
  label: string;
  edges: Edge[];
  lit: Set<string>;
  picked?: string[];
  caption?: ComponentChildren;
  classOf: (vertex: string) => string;
  pick?: (vertex: string) => void;
}

const mostScale = 2.25;

const curve = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBasis);

const [longestLine, lineHeight] = [12, 13];

/** Breaks a long label at the space nearest to its middle, since the widths of the labels decide how far the graph is shrunk. */
function linesOf(label: string): string[] {
  const fromMiddle = (at: number): number => Math.abs(at - label.length / 2);
  const [space] = [...label.matchAll(/ /g)].map(({ index }) => index).sort((a, b) => fromMiddle(a) - fromMiddle(b));
  return space === undefined || label.length <= longestLine ? [label] : [label.slice(0, space), label.slice(space + 1)];
}

function arrange(edges: Edge[]): Graph {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: "LR", nodesep: 14, ranksep: 18, edgesep: 12, marginx: 12, marginy: 12 });
  for (const { id, label = id, from, to } of edges) {
    for (const vertex of [from, to]) graph.setNode(vertex, { width: Math.max(vertex.length * 6.6 + 20, 34), height: 26 });
    const lengths = linesOf(label).map(({ length }) => length);
    graph.setEdge(
      from,
      to,
      { width: Math.max(...lengths) * 6.2 + 4, height: 14 + 2 * lineHeight * (lengths.length - 1), labelpos: "c" },
      id,
    );
  }
  layout(graph);
  return graph;
}

/** Surfaces and what joins them, with some edges lit. At first it is shrunk to fit its window. */
export function Network({ label, edges, lit, picked = [], caption, classOf, pick }: Props): VNode {
  const graph = useMemo(() => arrange(edges), [JSON.stringify(edges)]);
  const { width = 0, height = 0 } = graph.graph();
  const fitted = (room: Room): number => Math.min(room.width / width, room.height / height, 1);
  const drawing = (
    <>
      <svg
        width={width}
        height={height}
        role="img"
        aria-label={edges.map(({ id, from, to }) => t("{0} from {1} to {2}", id, from, to)).join(", ")}
      >
        {edges.map(({ id, label: name = id, from, to, kind }) => {
          const { points = [], x, y } = graph.edge(from, to, id);
          const [before, tip] = points.slice(-2);
          const turn = before && tip ? (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI : 0;
          return (
            <g key={id} class={`edge ${kind}${lit.has(id) ? " lit" : lit.size > 0 ? " dim" : ""}`} data-edge={id}>
              <title>{id}</title>
              <path d={curve(points) ?? ""} />
              {kind === "dimension" && <path class="head" d="M0,0l-7,-3v6z" transform={`translate(${tip?.x},${tip?.y}) rotate(${turn})`} />}
              {linesOf(name).map((words, i, all) => (
                <text key={i} x={x} y={(y ?? 0) - 5 - lineHeight * (all.length - 1 - i)} text-anchor="middle">
                  {words}
                </text>
              ))}
            </g>
          );
        })}
      </svg>
      {graph.nodes().map((vertex) => {
        const { x = 0, y = 0, width: across } = graph.node(vertex);
        return (
          <button
            key={vertex}
            type="button"
            class={`vertex ${classOf(vertex)}`}
            style={{ left: `${x - across / 2}px`, top: `${y - 13}px`, width: `${across}px` }}
            aria-pressed={picked.includes(vertex)}
            disabled={!pick}
            onClick={() => pick?.(vertex)}
          >
            {vertex}
          </button>
        );
      })}
    </>
  );
  function draw(room: Room, zoom: number): VNode {
    const scale = fitted(room) * zoom;
    return (
      <div style={{ width: `${width * scale}px`, height: `${height * scale}px` }}>
        <div class="sheet" style={{ width: `${width}px`, height: `${height}px`, transform: `scale(${scale})` }}>
          {drawing}
        </div>
      </div>
    );
  }
  return (
    <div style={{ "--height": `clamp(200px, ${height + 24}px, 62vh)` }}>
      <Zoom label={label} kind="network" most={(room) => mostScale / fitted(room)} caption={caption} draw={draw} />
    </div>
  );
}
