import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../../language/language";

export interface Room {
  width: number;
  height: number;
}

interface Props {
  label: string;
  /** Its class, which gives it a height. */
  kind: string;
  /** The greatest zoom in a window of some size. A zoom of 1 fits the picture to the window. */
  most: (room: Room) => number;
  /** Stands beside the buttons. */
  caption?: ComponentChildren;
  draw: (room: Room, zoom: number) => ComponentChildren;
}

const stride = 1.5;
/** A pointer that has moved further than this many pixels drags, and does not click. */
const slack = 4;

/** Lets a drag with the mouse scroll an element. It returns the function that ends that. */
function panByDragging(element: HTMLElement): () => void {
  const ended = new AbortController();
  const { signal } = ended;
  let grip: { x: number; y: number; left: number; top: number } | undefined;
  let dragged = false;
  const press = ({ clientX: x, clientY: y, offsetX, offsetY, target, pointerType, button }: PointerEvent): void => {
    const onScrollbar = target === element && (offsetX >= element.clientWidth || offsetY >= element.clientHeight);
    dragged = false;
    if (pointerType === "mouse" && button === 0 && !onScrollbar) grip = { x, y, left: element.scrollLeft, top: element.scrollTop };
  };
  const move = ({ clientX, clientY }: PointerEvent): void => {
    if (!grip) return;
    dragged ||= Math.hypot(clientX - grip.x, clientY - grip.y) > slack;
    if (dragged) element.scrollTo(grip.left + grip.x - clientX, grip.top + grip.y - clientY);
  };
  const release = (): void => {
    grip = undefined;
  };
  element.addEventListener("pointerdown", press, { signal });
  addEventListener("pointermove", move, { signal });
  addEventListener("pointerup", release, { signal });
  element.addEventListener("click", (event) => dragged && event.detail > 0 && event.stopPropagation(), { signal, capture: true });
  return () => ended.abort();
}

/** A window on a picture. It zooms by its buttons and by Ctrl with the wheel, and pans by dragging and scrolling. */
export function Zoom({ label, kind, most, caption, draw }: Props): VNode {
  const frame = useRef<HTMLFieldSetElement>(null);
  const pane = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState<Room>();
  const [wanted, setWanted] = useState(1);
  const limit = room ? Math.max(most(room), 1) : 1;
  const zoom = Math.min(wanted, limit);
  // The point of the picture, as shares of its size, that stays at a point of the window while the zoom changes.
  const anchor = useRef<{ x: number; y: number; shareX: number; shareY: number }>(undefined);

  function zoomBy(factor: number, x = (room?.width ?? 0) / 2, y = (room?.height ?? 0) / 2): void {
    if (!pane.current) return;
    const { scrollLeft, scrollTop, scrollWidth, scrollHeight } = pane.current;
    anchor.current = { x, y, shareX: (scrollLeft + x) / scrollWidth, shareY: (scrollTop + y) / scrollHeight };
    const next = Math.min(zoom * factor, limit);
    setWanted(next < 1.01 ? 1 : next);
  }

  function onWheel(event: WheelEvent): void {
    if (!pane.current || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    const { left, top } = pane.current.getBoundingClientRect();
    zoomBy(stride ** Math.max(Math.min(-event.deltaY / 100, 1), -1), event.clientX - left, event.clientY - top);
  }

  useLayoutEffect(() => {
    // The frame is measured and not the pane, whose scrollbars come and go with the zoom.
    const measure = (): void => setRoom({ width: frame.current?.clientWidth ?? 0, height: frame.current?.clientHeight ?? 0 });
    const observer = new ResizeObserver(measure);
    if (frame.current) observer.observe(frame.current);
    measure();
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (!pane.current || !anchor.current) return;
    const { x, y, shareX, shareY } = anchor.current;
    pane.current.scrollTo(shareX * pane.current.scrollWidth - x, shareY * pane.current.scrollHeight - y);
  }, [zoom]);
  useEffect(() => (pane.current ? panByDragging(pane.current) : undefined), []);

  return (
    <div class={`zoomable ${kind}`}>
      <fieldset aria-label={label} ref={frame}>
        <div class={zoom > 1 ? "pane zoomed" : "pane"} ref={pane} tabIndex={zoom > 1 ? 0 : undefined} onWheel={onWheel}>
          {room && draw(room, zoom)}
        </div>
      </fieldset>
      <div class="under">
        <div>{caption}</div>
        <button type="button" aria-label={t("Zoom out|picture")} disabled={zoom === 1} onClick={() => zoomBy(1 / stride)}>
          −
        </button>
        <button type="button" aria-label={t("Zoom in|picture")} disabled={zoom === limit} onClick={() => zoomBy(stride)}>
          +
        </button>
        <button type="button" disabled={zoom === 1} onClick={() => setWanted(1)}>
          {t("Fit|view")}
        </button>
      </div>
    </div>
  );
}
