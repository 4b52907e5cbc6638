import type { ButtonHTMLAttributes, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { text } from "../../figures/format";
import { useProject } from "../../state/project";
import { moved, type Place, type PlaceKey, type Places, placesOf, squared } from "./drawing";
import { type Light, Mark } from "./Mark";
import { readingOf } from "./targets";

/** A press that moves by fewer pixels is a click. */
export const leastDrag = 4;

/** Returns the pixels by which an arrow key moves something, or undefined for any other key. */
export function stepOf({ key, shiftKey }: KeyboardEvent): Place | undefined {
  const by = shiftKey ? 20 : 2;
  const steps = new Map<string, Place>([
    ["ArrowLeft", [-by, 0]],
    ["ArrowRight", [by, 0]],
    ["ArrowUp", [0, -by]],
    ["ArrowDown", [0, by]],
  ]);
  return steps.get(key);
}

/** Holds a move that is under way. It is written as one edit when the button or the key is let go. */
interface Move {
  path: string;
  base: number;
  start: Places;
  /** The pixels that it has gone so far, and the places that this gives. */
  by: Place;
  now?: Places;
  pressed?: Place;
}

interface Props {
  path: string;
  aspect: number;
  inChain?: (target: string) => boolean;
  /** On the Drawings screen a click selects the mark, and it can be edited. Elsewhere a click selects its target. */
  editing?: boolean;
}

function PlacedMark({ path, aspect, inChain, editing }: Props): VNode {
  const project = useProject();
  const mark = project.editor.entry(path) ?? {};
  const target = text(mark.of);
  const move = useRef<Move | undefined>(undefined);
  const [shifted, setShifted] = useState<Places>();
  const movable = editing && !project.readOnly;
  const selects = editing ? path : target;

  function begin(pressed?: Place): Move {
    return { path, base: project.revision, start: placesOf(mark), by: [0, 0], pressed };
  }

  function shift(grip: Element, keys: PlaceKey[], going: Move): void {
    const page = grip.closest(".drawing-page")?.getBoundingClientRect();
    if (!page) return;
    const now = moved(going.start, keys, [going.by[0] / page.width, going.by[1] / page.height]);
    const { from, to } = going.start;
    if (going.pressed && from && now.to && !now.from) now.to = squared(from, now.to, aspect);
    if (going.pressed && to && now.from && !now.to) now.from = squared(to, now.from, aspect);
    move.current = { ...going, now };
    setShifted(now);
  }

  function drop(): void {
    move.current = undefined;
    setShifted(undefined);
  }

  function finish(): void {
    const { now, start, base, path: seen } = move.current ?? begin();
    const changed = Object.entries(now ?? {}).filter(([key, place]) => text(place) !== text(start[key as PlaceKey]));
    project.editor.write(
      changed.map(([field, value]) => ({ path: seen, field, value })),
      base,
    );
    drop();
  }

  function grip(keys: PlaceKey[]): ButtonHTMLAttributes<HTMLButtonElement> {
    const select = (): void => project.select(selects);
    if (!movable) return { onClick: select };
    return {
      onFocus: select,
      onBlur: () => move.current?.now && finish(),
      onPointerDown: (event) => {
        if (event.button !== 0) return;
        event.currentTarget.focus({ preventScroll: true });
        event.currentTarget.setPointerCapture(event.pointerId);
        move.current = begin([event.clientX, event.clientY]);
      },
      onPointerMove: ({ currentTarget, clientX, clientY }) => {
        const going = move.current;
        if (!going?.pressed) return;
        const by: Place = [clientX - going.pressed[0], clientY - going.pressed[1]];
        if (going.now || Math.hypot(...by) >= leastDrag) shift(currentTarget, keys, { ...going, by });
      },
      onPointerUp: finish,
      onPointerCancel: drop,
      onKeyDown: (event) => {
        const step = stepOf(event);
        if (step) {
          const going = move.current ?? begin();
          shift(event.currentTarget, keys, { ...going, by: [going.by[0] + step[0], going.by[1] + step[1]] });
        } else if (event.key === "Escape") drop();
        else if (event.key === "Delete" || event.key === "Backspace") {
          drop();
          event.currentTarget.closest<HTMLElement>(".drawing-window")?.focus();
          if (keys[0] === "tip") project.editor.write([{ path, field: "tip", value: null }]);
          else project.editor.remove(path);
        } else return;
        event.preventDefault();
      },
      onKeyUp: (event) => stepOf(event) && finish(),
    };
  }

  const lightOf = (lit: boolean): Light => (lit ? "lit" : "unlit");
  return (
    <Mark
      label={text(mark.label)}
      places={{ ...placesOf(mark), ...shifted }}
      reading={readingOf(project, target)}
      light={inChain ? lightOf(inChain(target)) : "plain"}
      selected={project.selected === selects}
      aspect={aspect}
      grip={grip}
      reshapes={movable}
    />
  );
}

/** Draws the marks of the drawing at a path. */
export function Marks({ path, ...each }: Props): VNode {
  const { editor } = useProject();
  return (
    <>
      {editor.paths(`${path}/marks`).map((mark) => (
        <PlacedMark key={mark} path={mark} {...each} />
      ))}
    </>
  );
}
