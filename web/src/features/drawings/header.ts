// These functions read the start of a file, so that its kind and its size are known before anything is decoded.

export type Bytes = Uint8Array<ArrayBuffer>;

export type Header = { type: "application/pdf" } | { type: "image/png" | "image/jpeg"; width: number; height: number };

function latin(bytes: Bytes, from: number, to: number): string {
  return String.fromCharCode(...bytes.subarray(from, to));
}

function viewOf(bytes: Bytes): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function jpegHeader(bytes: Bytes): Header | undefined {
  const view = viewOf(bytes);
  let at = 2;
  while (at + 9 <= bytes.length && bytes[at] === 0xff) {
    const marker = view.getUint8(at + 1);
    const startsFrame = marker >= 0xc0 && marker <= 0xc2; // The server reads baseline and progressive frames, and no others.
    if (startsFrame) return { type: "image/jpeg", width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
    const hasLength = marker >= 0xc0 && (marker < 0xd0 || marker > 0xda);
    if (!hasLength) return undefined;
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2); // A marker may be padded with 0xff.
  }
  return undefined;
}

/** Returns what a file is by its bytes, whatever its name, or undefined if it is no PDF, PNG or JPEG. */
export function headerOf(bytes: Bytes): Header | undefined {
  if (bytes.length >= 24 && latin(bytes, 0, 8) === "\x89PNG\r\n\x1a\n" && latin(bytes, 12, 16) === "IHDR") {
    return { type: "image/png", width: viewOf(bytes).getUint32(16), height: viewOf(bytes).getUint32(20) };
  }
  if (latin(bytes, 0, 2) === "\xff\xd8") return jpegHeader(bytes);
  return latin(bytes, 0, 1024).includes("%PDF-") ? { type: "application/pdf" } : undefined;
}

/**
 * Returns the pieces of a PNG without its EXIF data and its animation. Some browsers would turn or play the picture by those, and the
 * server does not, so the marks would lie elsewhere on paper.
 */
export function stillPng(bytes: Bytes): Bytes[] {
  const pieces: Bytes[] = [];
  let kept = 0;
  for (let at = 8; at + 12 <= bytes.length; ) {
    const end = at + 12 + viewOf(bytes).getUint32(at);
    if (["eXIf", "acTL"].includes(latin(bytes, at + 4, at + 8))) {
      pieces.push(bytes.subarray(kept, at));
      kept = end;
    }
    at = end;
  }
  return [...pieces, bytes.subarray(kept)];
}
