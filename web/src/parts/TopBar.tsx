import type { ComponentChildren, VNode } from "preact";
import { request, user } from "../state/api";

async function signOut(): Promise<void> {
  await request("DELETE", "session");
  user.value = null;
}

export function TopBar({ children }: { children?: ComponentChildren }): VNode {
  return (
    <header class="top">
      <a class="brand" href="/">
        <img src="/assets/icon.svg" alt="" width="20" height="20" />
        tolchain
      </a>
      {children ?? <span class="spacer" />}
      <span class="quiet">{user.value?.name}</span>
      <button type="button" class="flat" onClick={signOut}>
        Sign out
      </button>
    </header>
  );
}
