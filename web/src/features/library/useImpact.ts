import type { Loaded } from "../../api/client";
import { useDocument, useRefresh } from "../../api/load";
import type { LibraryImpact } from "../../api/types";

/** Loads what a change does to the users of some items. It asks again for as long as some of them are not solved. */
export function useImpact(path: string | null): Loaded<LibraryImpact> {
  const loaded = useDocument<LibraryImpact>(path);
  const solving = loaded.data?.complete === false;
  useRefresh(loaded, solving ? 500 : undefined);
  return { ...loaded, busy: loaded.busy && !solving };
}
