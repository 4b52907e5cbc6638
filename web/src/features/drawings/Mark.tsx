import type { ButtonHTMLAttributes, VNode } from "preact";
import { t } from "../../language/language";
import type { Place, PlaceKey, Places } from "./drawing";
import type { Reading } from "./targets";

/** Says whether a mark is in the chosen chain. It is plain while no chain is chosen. */
export type Light = "lit" | "unlit" | "plain";

interface Props {
  label: string;
  places: Places;
  reading: Reading;
  light: Light;
  selected?: boolean;
  /** The aspect is the page's width over its height. */
  aspect: number;
  /** Returns the attributes of a button that moves some of the places. */
  grip?: (keys: PlaceKey[]) => ButtonHTMLAttributes<HTMLButtonElement>;
  /** Says whether the ends have grips of their own. */
  reshapes?: boolean;
}

function at([x, y]: Place): { left: string; top: string } {
  return { left: `${100 * x}%`, top: `${100 * y}%` };
}

/** Returns the style of a bar that runs from one place to another, and its angle in radians. */
function barOf(from: Place, to: Place, aspect: number): { style: Record<string, string>; angle: number } {
  const [across, down] = [to[0] - from[0], (to[1] - from[1]) / aspect];
  const angle = Math.atan2(down, across);
  return { style: { ...at(from), width: `${100 * Math.hypot(across, down)}%`, rotate: `${angle}rad` }, angle };
}

/** Turns the angle of a line into that of its text, which reads from below or from the right. */
function upright(angle: number): number {
  if (angle >= Math.PI / 2) return angle - Math.PI;
  return angle < -Math.PI / 2 ? angle + Math.PI : angle;
}

function Text({ reading: { name, value, fails } }: { reading: Reading }): VNode {
  return (
    <span class="mark-text">
      <span>{name}</span> <b class={fails ? "figures bad" : "figures"}>{value}</b>
    </span>
  );
}

/** Draws a balloon or a dimension arrow over a page. It keeps its size on the screen at any zoom. */
export function Mark({ label, places, reading, light, selected, aspect, grip, reshapes }: Props): VNode {
  const said = [label, reading.name, reading.value, light === "lit" && t("(in the chain)")].filter(Boolean).join(" ");
  const title = [said, reading.detail].filter(Boolean).join("\n");
  const end = (key: PlaceKey, place: Place, name: string): VNode | undefined =>
    reshapes && selected ? <button type="button" class="mark-end" style={at(place)} aria-label={name} {...grip?.([key])} /> : undefined;
  const classes = `drawing-mark ${light}${selected ? " selected" : ""}`;
  const { from, to, at: centre, tip } = places;
  if (from && to) {
    const { style, angle } = barOf(from, to, aspect);
    const middle = { ...at([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]), rotate: `${upright(angle)}rad` };
    return (
      <div class={classes}>
        <div class="mark-line arrow" style={style} />
        <button
          type="button"
          class="mark-size"
          style={middle}
          aria-description={t("Arrow {0}", said)}
          title={title}
          {...grip?.(["from", "to"])}
        >
          <i>{label}</i>
          <Text reading={reading} />
        </button>
        {end("from", from, t("Start of the arrow"))}
        {end("to", to, t("End of the arrow"))}
      </div>
    );
  }
  if (!centre) return <div />;
  // The text lies on the side away from the leader, unless it would run off the page there.
  const onLeft = centre[0] > 0.8 || (tip !== undefined && tip[0] > centre[0] && centre[0] > 0.2);
  return (
    <div class={classes}>
      {tip && <div class="mark-line leader" style={barOf(centre, tip, aspect).style} />}
      <button
        type="button"
        class={onLeft ? "mark-balloon on-left" : "mark-balloon"}
        style={at(centre)}
        aria-description={t("Balloon {0}", said)}
        title={title}
        {...grip?.(["at"])}
      >
        <i>{label}</i>
        <Text reading={reading} />
      </button>
      {tip && end("tip", tip, t("Tip of the leader"))}
    </div>
  );
}
