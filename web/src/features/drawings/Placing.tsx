import type { TargetedKeyboardEvent, TargetedPointerEvent, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../../language/language";
import { onPage, type Place, type Places, squared } from "./drawing";
import { Mark } from "./Mark";
import { leastDrag, stepOf } from "./Marks";
import type { Reading } from "./targets";
import { middleOf, placeAt } from "./Viewport";

export type Tool = "balloon" | "arrow";

interface Props {
  tool: Tool;
  label: string;
  reading: Reading;
  aspect: number;
  /** Is called with the places of the new mark, or with none if the user gives up. */
  done: (places?: Places) => void;
}

/**
 * Covers a page while a mark is being placed. An arrow is dragged out, or has its two ends clicked. A balloon is clicked into place,
 * or dragged out from the tip of its leader. The arrow keys move a cursor, and Enter stands for a click.
 */
export function Placing({ tool, label, reading, aspect, done }: Props): VNode {
  const cover = useRef<HTMLButtonElement>(null);
  const [start, setStart] = useState<Place>();
  const [cursor, setCursor] = useState<Place>([0.5, 0.5]);

  useLayoutEffect(() => {
    const view = cover.current?.closest(".drawing-window");
    if (cover.current && view) setCursor(onPage(...placeAt(cover.current, middleOf(view))));
    cover.current?.focus({ preventScroll: true });
  }, []);

  function isApart(end: Place): boolean {
    const { width = 0, height = 0 } = cover.current?.getBoundingClientRect() ?? {};
    return start !== undefined && Math.hypot((end[0] - start[0]) * width, (end[1] - start[1]) * height) >= 2 * leastDrag;
  }

  function placesTo(end: Place): Places {
    if (tool === "arrow") return start ? { from: start, to: squared(start, end, aspect) } : {};
    return isApart(end) ? { at: end, tip: start } : { at: end };
  }

  function release(end: Place): void {
    if (tool === "balloon" || isApart(end)) done(placesTo(end));
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLButtonElement>): void {
    const step = stepOf(event);
    const { width, height } = event.currentTarget.getBoundingClientRect();
    if (step) setCursor(([x, y]) => onPage(x + step[0] / width, y + step[1] / height));
    else if (event.key === "Escape") done();
    else if (event.key === " " || (event.key === "Enter" && tool === "arrow" && !start)) setStart(cursor);
    else if (event.key === "Enter") release(cursor);
    else return;
    event.preventDefault();
  }

  const under = (event: TargetedPointerEvent<HTMLButtonElement>): Place => onPage(...placeAt(event.currentTarget, event));
  return (
    <>
      <div inert>
        <Mark label={label} places={placesTo(cursor)} reading={reading} light="plain" aspect={aspect} />
        <div class="drawing-cursor" style={{ left: `${100 * cursor[0]}%`, top: `${100 * cursor[1]}%` }} />
      </div>
      <button
        ref={cover}
        type="button"
        class="drawing-cover"
        aria-label={t("Place the mark")}
        onKeyDown={onKeyDown}
        onPointerMove={(event) => setCursor(under(event))}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          setStart(start ?? under(event));
        }}
        onPointerUp={(event) => event.button === 0 && release(under(event))}
      />
    </>
  );
}
