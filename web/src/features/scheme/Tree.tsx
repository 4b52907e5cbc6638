import type { ComponentChildren, VNode } from "preact";
import type { SchemeNode } from "../../api/types";
import { t } from "../../language/language";
import { split } from "../../state/model";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { textWidth } from "../../ui/measure";

/** A tree shows no more nodes than this. A page cannot nest elements without end, and a reader cannot follow them. */
const mostNodes = 120;

interface Props {
  /** The nodes are listed depth first. */
  nodes: SchemeNode[];
  draw: (node: SchemeNode) => ComponentChildren;
}

function Branches({ on, mounted, draw }: { on: string; mounted: Map<string, SchemeNode[]>; draw: Props["draw"] }): VNode | null {
  const nodes = mounted.get(on);
  if (!nodes) return null;
  // The ties of one branch are equally long, so that its boxes line up.
  const longest = Math.max(...nodes.map(({ by = [] }) => textWidth(by.join(", "))), 0);
  return (
    <ul style={{ "--tie": `${longest + 8}px` }}>
      {nodes.map((node) => (
        <li key={node.path} data-node={node.path}>
          {node.by && (
            <span class="tie" title={node.by.join(", ")}>
              {node.by.join(", ")}
            </span>
          )}
          {draw(node)}
          <Branches on={node.path} mounted={mounted} draw={draw} />
        </li>
      ))}
    </ul>
  );
}

/** Draws each node to the right of the one that it is mounted on, with what ties the two on the line between. */
export function Tree({ nodes, draw }: Props): VNode {
  const mounted = new Map<string, SchemeNode[]>();
  for (const node of nodes.slice(0, mostNodes)) mounted.set(node.on ?? "", [...(mounted.get(node.on ?? "") ?? []), node]);
  return (
    <div class="tree">
      <Branches on="" mounted={mounted} draw={draw} />
      {nodes.length > mostNodes && <p class="quiet">{t("and {0} more", nodes.length - mostNodes)}</p>}
    </div>
  );
}

/** Returns the classes that give a node's box its line. */
export function boxClass({ carries, loose }: SchemeNode): string {
  return ["box", carries && "carries", loose && "loose"].filter(Boolean).join(" ");
}

/** Names a node, and says what the tree does not show of it. */
export function Label({ node, mark }: { node: SchemeNode; mark?: string }): VNode {
  const id = split(node.path)[1];
  const { model } = useProject();
  const also = node.also && t("also tied to {0}", node.also.map((path) => nameOrId(model, path)).join(", "));
  const remarks = [node.name && id, also, node.loose && node.level === 1 && t("not tied to the base")].filter(Boolean);
  return (
    <>
      <b>{node.name ?? id}</b> {mark && <span class="mark">{mark}</span>} {remarks.length > 0 && <small>{remarks.join(" · ")}</small>}
    </>
  );
}
