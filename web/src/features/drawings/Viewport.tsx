import type { ComponentChildren, TargetedKeyboardEvent, TargetedPointerEvent, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../../language/language";
import { keepUncrowded } from "./crowding";
import type { Place } from "./drawing";
import type { Picture } from "./picture";

const mostZoom = 16;
const zoomStep = Math.SQRT2;

/** The page that fits keeps this many pixels from each edge of the window. */
const border = 12;

/** Returns the place on a page, which may be off it, that lies under a point of the screen. */
export function placeAt(page: Element, { clientX, clientY }: { clientX: number; clientY: number }): Place {
  const { left, top, width, height } = page.getBoundingClientRect();
  return [(clientX - left) / width, (clientY - top) / height];
}

export function middleOf(element: Element): { clientX: number; clientY: number } {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { clientX: left + width / 2, clientY: top + height / 2 };
}

interface Props {
  picture: Picture;
  label: string;
  /** Says whether the marks show only their numbers. */
  bare?: boolean;
  /** The children are laid over the page, and place themselves in per cent of it. */
  children: ComponentChildren;
}

/** Shows a page in a window in which it can be zoomed and dragged. */
export function Viewport({ picture, label, bare, children }: Props): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const page = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState({ width: 0, height: 0 });
  const [zoom, setZoom] = useState(1);
  /** This place of the page is to stay under this point of the screen when the zoom changes. */
  const anchor = useRef<{ place: Place; clientX: number; clientY: number } | undefined>(undefined);

  function zoomBy(factor: number, about = scroller.current && middleOf(scroller.current)): void {
    if (about && page.current) anchor.current = { place: placeAt(page.current, about), clientX: about.clientX, clientY: about.clientY };
    setZoom((now) => Math.min(Math.max(now * factor, 1), mostZoom));
  }

  useLayoutEffect(() => {
    const view = scroller.current;
    if (!view) return;
    const measure = (): void => setRoom({ width: view.offsetWidth - 2 * border, height: view.offsetHeight - 2 * border });
    const observer = new ResizeObserver(measure);
    observer.observe(view, { box: "border-box" });
    measure();
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => (page.current ? keepUncrowded(page.current) : undefined), []);

  useLayoutEffect(() => {
    if (!anchor.current || !page.current) return;
    const { left, top, width, height } = page.current.getBoundingClientRect();
    const { place, clientX, clientY } = anchor.current;
    scroller.current?.scrollBy(left + place[0] * width - clientX, top + place[1] * height - clientY);
  }, [zoom]);

  useEffect(() => {
    const listening = new AbortController();
    const onWheel = (event: WheelEvent): void => {
      if (!event.ctrlKey && !event.metaKey) return; // A pinch on a touchpad comes with Ctrl too.
      event.preventDefault();
      zoomBy(Math.exp(-Math.min(Math.max(event.deltaY, -30), 30) / 100), event);
    };
    scroller.current?.addEventListener("wheel", onWheel, { signal: listening.signal, passive: false });
    return () => listening.abort();
  }, []);

  function onKeyDown(event: TargetedKeyboardEvent<HTMLDivElement>): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "+" || event.key === "=") zoomBy(zoomStep);
    else if (event.key === "-") zoomBy(1 / zoomStep);
    else if (event.key === "0") setZoom(1);
  }

  function onPointerDown(event: TargetedPointerEvent<HTMLDivElement>): void {
    const isBare = event.target instanceof HTMLImageElement;
    if (isBare && event.pointerType === "mouse" && event.button < 2) event.currentTarget.setPointerCapture(event.pointerId);
  }

  function onPointerMove({ currentTarget, pointerId, movementX, movementY }: TargetedPointerEvent<HTMLDivElement>): void {
    if (currentTarget.hasPointerCapture(pointerId)) currentTarget.scrollBy(-movementX, -movementY);
  }

  const scale = zoom * Math.max(Math.min(room.width / picture.width, room.height / picture.height), 0);
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the keys come from the window and the buttons within
    <div class="drawing-viewport" style={{ "--aspect": picture.width / picture.height }} onKeyDown={onKeyDown}>
      {/* biome-ignore lint/a11y/useSemanticElements: it is a scrolling window, and no group of a form's fields */}
      <div
        ref={scroller}
        class={zoom > 1 ? "drawing-window zoomed" : "drawing-window"}
        role="group"
        aria-label={label}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls and zooms by the keyboard
        tabIndex={0}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
      >
        <div
          ref={page}
          class={bare ? "drawing-page bare" : "drawing-page"}
          style={{ width: `${scale * picture.width}px`, height: `${scale * picture.height}px` }}
        >
          <img src={picture.url} alt={label} draggable={false} />
          {children}
        </div>
      </div>
      <div class="drawing-zoom">
        <button type="button" aria-label={t("Zoom out|drawing")} title={t("Zoom out|drawing")} onClick={() => zoomBy(1 / zoomStep)}>
          −
        </button>
        <button
          type="button"
          aria-label={t("Zoom in|drawing")}
          title={t("Zoom in, also with Ctrl and the wheel")}
          onClick={() => zoomBy(zoomStep)}
        >
          +
        </button>
        <button type="button" onClick={() => setZoom(1)}>
          {t("Fit|view")}
        </button>
      </div>
    </div>
  );
}
