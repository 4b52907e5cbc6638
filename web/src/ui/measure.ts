// These functions measure text before it is drawn, so that columns and charts can make room for it.

let canvas: CanvasRenderingContext2D | null | undefined;
let family = "";
/** Tables measure the same texts at each edit. */
const known = new Map<string, number>();
const mostKnown = 20_000;

/** Returns the width of a text in pixels, in the font of the page. The default size is that of a chart's labels. */
export function textWidth(text: string, size = 11, weight = 400): number {
  const key = `${weight} ${size} ${text}`;
  const width = known.get(key) ?? measured(text, size, weight);
  if (known.size >= mostKnown) known.clear();
  known.set(key, width);
  return width;
}

function measured(text: string, size: number, weight: number): number {
  canvas ??= document.createElement("canvas").getContext("2d");
  family ||= getComputedStyle(document.body).fontFamily;
  if (!canvas) return text.length * size * 0.65;
  canvas.font = `${weight} ${size}px ${family}`;
  // The page sets all digits equally wide and joins no letters. A canvas cannot, so a little is added.
  return Math.ceil(1.03 * canvas.measureText(text.replace(/\d/g, "0")).width);
}

/** Returns the width of a chart's label that has the class strong. */
export function strongWidth(text: string): number {
  return textWidth(text, 11, 600);
}

/** Breaks a strong label into lines that are no wider than some room: after a space, a dot or an underscore, or else anywhere. */
export function linesWithin(text: string, room: number): string[] {
  if (strongWidth(text) <= room) return [text];
  const pieces = text.split(/(?<=[\s._])/).flatMap((word) => (strongWidth(word) > room ? [...word] : [word]));
  const lines: string[] = [];
  let line = "";
  for (const piece of pieces) {
    if (line && strongWidth(line + piece) > room) {
      lines.push(line);
      line = "";
    }
    line += piece;
  }
  return [...lines, line];
}
