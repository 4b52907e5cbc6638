import { useEffect, useRef, useState } from "preact/hooks";
import { problemOf, request } from "../../api/client";
import type { GatewayPickList } from "../../api/types";
import type { Project } from "../../state/project";

/** Says what is matched, as the address and the server take it. An empty text stands for all. */
export interface Choice {
  parts: string;
  oldest: string;
}

export interface Found {
  choice: Choice;
  list: GatewayPickList;
}

/** Holds the last list of each open project, so that a fitter who comes back from the bench finds the same sets. */
const kept = new WeakMap<Project, Found>();

export interface Search {
  found?: Found;
  error?: string;
  busy: boolean;
  start: (choice: Choice) => void;
  cancel: () => void;
}

/** Asks for pick lists. A search ends when it is cancelled, when another starts, or when the screen is left. */
export function useSearch(project: Project): Search {
  const [state, setState] = useState<{ error?: string; busy: boolean }>({ busy: false });
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  async function start(choice: Choice): Promise<void> {
    running.current?.abort();
    running.current = new AbortController();
    const { signal } = running.current;
    setState({ busy: true });
    try {
      const path = project.api("matching", { parts: choice.parts, oldest: choice.oldest || 0 });
      const response = await request("GET", path, undefined, undefined, signal);
      kept.set(project, { choice, list: await response.json() });
      setState({ busy: false });
    } catch (error) {
      if (!signal.aborted) setState({ busy: false, error: problemOf(error).detail });
    }
  }

  function cancel(): void {
    running.current?.abort();
    setState({ busy: false });
  }

  return { ...state, found: kept.get(project), start: (choice) => void start(choice), cancel };
}
