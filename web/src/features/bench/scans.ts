// The scans of the unit on the bench are kept in the address, so that they outlive a reload and another screen can fill the bench.

import type { BenchScan } from "../../api/types";
import { address, go } from "../../state/router";

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Returns the serials in the order of their scans. Each is encoded by itself, so it may hold a comma. */
export function currentScans(): string[] {
  const list = /[?&]serials=([^&]*)/.exec(address.value.search)?.[1];
  return list ? list.split(",").filter(Boolean).map(decoded) : [];
}

export function setScans(serials: string[]): void {
  go(address.value.pathname + (serials.length > 0 ? `?serials=${serials.map(encodeURIComponent).join(",")}` : ""), true);
}

/** Reports whether a scan needs the fitter's attention. One whose part has another piece in the unit has been put right. */
export function isOpenFault(scan: BenchScan, all: BenchScan[]): boolean {
  return scan.state !== "taken" && !all.some(({ state, part }) => state === "taken" && part === scan.part);
}
