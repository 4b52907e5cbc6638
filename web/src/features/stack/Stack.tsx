import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";
import type { StackChain, StackLink, StackSection } from "../../api/types";
import { local, withUnit } from "../../figures/format";
import { nominal, placesOf } from "../../figures/rounding";
import { t } from "../../language/language";
import { split } from "../../state/model";
import { type Project, useProject } from "../../state/project";
import { type Room, Zoom } from "../../ui/charts/Zoom";
import { arrange, boundsOf, type Caption } from "./arrange";
import { Block, Guides, Hatches, Name } from "./Blocks";
import { Arrow, Extensions, GapMark } from "./Links";

interface Props {
  /** It is missing until the first one has come. The window has its size all the same, so that the page is still. */
  section?: StackSection;
  direction: string;
  /** Shows only the surroundings of the chain, in a lower window. */
  compact?: boolean;
  picked?: string[];
  pick?: (surface: string) => void;
}

const mostZoom = 64;

function captionOf(project: Project, link: StackLink, revision: number): Caption {
  if (link.kind === "play") return { name: link.name, size: t("play|of a joint") };
  if (link.kind === "closing") {
    const result = project.results.of("requirements").get(split(project.trail.follow(link.path, revision))[1]);
    if (result?.nominal === undefined) return { name: link.name, size: "" };
    const size = `= ${withUnit(local(nominal(result.nominal, placesOf(result))), result.unit)}`;
    return { name: link.name, size: result.closing ? `${size}, ${t("before closing")}` : size };
  }
  const name = `${link.kind === "increasing" ? "+" : "−"} ${link.name}`;
  return { name, size: link.inclined ? t("{0}, projected", link.size) : link.size };
}

interface ChoiceProps {
  kind: string;
  label: string;
  pressed: boolean;
  choose: () => void;
  children: ComponentChildren;
}

/** Makes a part of the picture a button. */
function Choice({ kind, label, pressed, choose, children }: ChoiceProps): VNode {
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    choose();
  }
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button
    <g class={kind} role="button" tabindex={0} aria-label={label} aria-pressed={pressed} onClick={choose} onKeyDown={onKeyDown}>
      {children}
    </g>
  );
}

function Picture({ section, compact, picked = [], pick, room }: Props & { section: StackSection; room: Room }): VNode {
  const project = useProject();
  const hatches = useId();
  const { chain, revision } = section;
  const pieces = compact && chain ? section.pieces.slice(chain.piece, chain.piece + 1) : section.pieces;
  const view = compact && chain ? chain.view : boundsOf(pieces);
  const blocks = pieces
    .flatMap((piece) => piece.blocks)
    .filter(({ boxes }) => boxes.some((box) => box.right > view.left && box.left < view.right));
  const { links, names, crowded, ...scales } = arrange(blocks, view, chain, (link) => captionOf(project, link, revision), room);
  const selection = (path: string): Pick<ChoiceProps, "pressed" | "choose"> => {
    const present = project.trail.follow(path, revision);
    return { pressed: present === project.selected, choose: () => project.select(present) };
  };
  const parts = project.model.parts();
  const hue = (part: string): string => `hue${Math.max(parts.indexOf(part), 0) % 6}${chain && !chain.parts.includes(part) ? " aside" : ""}`;
  const surfaces = pick ? pieces.flatMap((piece) => piece.surfaces) : [];
  return (
    <>
      <svg width={room.width} height={room.height} aria-label={t("Section")}>
        <Hatches prefix={hatches} />
        {blocks.map((block, i) => (
          <Choice key={i} kind={`part ${hue(block.part)}`} label={block.name} {...selection(`parts/${block.part}`)}>
            <Block block={block} scales={scales} hatches={hatches} />
          </Choice>
        ))}
        {pieces.map((piece, i) => (
          <Guides key={i} piece={piece} scales={scales} />
        ))}
        {links.map((placed) => (
          <Extensions key={placed.link.path} placed={placed} scales={scales} />
        ))}
        {names.map((name, i) => (
          <g key={i} class={`part-name ${hue(name.block.part)}`}>
            <Name {...name} />
          </g>
        ))}
        {chain && <GapMark link={chain.closing} scales={scales} />}
        {links.map((placed) => (
          <Choice
            key={placed.link.path}
            kind={`stack-link is-${placed.link.kind}`}
            label={`${placed.name} ${placed.size}`}
            {...selection(placed.link.path)}
          >
            <Arrow placed={placed} scales={scales} />
          </Choice>
        ))}
        {surfaces.length * 16 <= room.width &&
          surfaces.map(({ id, at, air }) => (
            <Choice key={id} kind="handle" label={id} pressed={picked.includes(id)} choose={() => pick?.(id)}>
              <title>{id}</title>
              <circle cx={scales.x(at.x) - 6 * air} cy={scales.y(at.y)} r="4" />
            </Choice>
          ))}
      </svg>
      {crowded && <span class="crowded">{t("Zoom in for more labels.")}</span>}
    </>
  );
}

function Legend({ chain, direction }: { chain?: StackChain; direction: string }): VNode {
  return (
    <p class="legend">
      {chain && (
        <>
          <span class="key increasing">+ {t("increasing")}</span>
          <span class="key decreasing dashed">− {t("decreasing")}</span>
          <span class="key closing">{t("closing link")}</span>
        </>
      )}
      <span>{t("Nominal sizes, to scale along {0}. Heights, and ends that no size gives, are schematic.", direction)}</span>
    </p>
  );
}

/** Shows the section of a stack with a chain on it. Zooming stretches the axis alone, since heights mean nothing. */
export function Stack(props: Props): VNode {
  const { section, direction, compact } = props;
  return (
    <Zoom
      label={t("The section along {0}", direction)}
      kind={compact ? "stack-section compact" : "stack-section"}
      most={() => mostZoom}
      caption={<Legend chain={section?.chain} direction={direction} />}
      draw={({ width, height }, zoom) =>
        section && section.pieces.length > 0 && <Picture {...props} section={section} room={{ width: width * zoom, height }} />
      }
    />
  );
}
