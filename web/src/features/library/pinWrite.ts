import { useRef } from "preact/hooks";
import { call, randomKey } from "../../api/client";
import type { GatewayWritten } from "../../api/types";
import { useProject } from "../../state/project";
import { go } from "../../state/router";

/** Asks to use an item, to update a pin or to detach it. */
export interface PinWrite {
  method: "POST" | "DELETE";
  /** The path is relative to the line. */
  path: string;
  body?: unknown;
  /** The base is the revision that the user has seen the effect at. */
  base: number;
  /** If the user may not make the change on this line, it goes into a new proposal with this title. */
  proposal?: string;
}

/** Returns a function that sends a change of a pin, and then shows its outcome. A write that is sent again is stored once. */
export function usePinWrite(): (write: PinWrite) => Promise<void> {
  const project = useProject();
  const keys = useRef(new Map<string, string>());
  function send(method: string, path: string, body: unknown): Promise<GatewayWritten> {
    const request = JSON.stringify([method, path, body]);
    const key = keys.current.get(request) ?? randomKey();
    keys.current.set(request, key);
    return call<GatewayWritten>(method, `${project.route}/${path}`, body, { "Idempotency-Key": key });
  }
  return async ({ method, path, body, base, proposal }) => {
    if (!proposal) {
      await send(method, `${path}?base=${base}`, body);
      go(project.url("shared"));
      return;
    }
    const { number } = await send("POST", `proposals?revision=${base}`, { title: proposal.slice(0, 200) });
    await send(method, `proposals/${number}/${path}`, body);
    await project.main.loadTeam();
    go(project.main.url("proposals", String(number), "review"));
  };
}
