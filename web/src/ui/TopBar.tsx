import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { user } from "../api/client";
import { t } from "../language/language";
import { Switch } from "../language/Switch";

/** Says whether the command palette is open. */
export const isSearching = signal(false);

const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);

function SearchButton(): VNode {
  const open = (): void => {
    isSearching.value = true;
  };
  return (
    <button type="button" class="search" aria-haspopup="dialog" aria-keyshortcuts={isApple ? "Meta+K" : "Control+K"} onClick={open}>
      {t("Search")} <kbd>{isApple ? "⌘K" : "Ctrl K"}</kbd>
    </button>
  );
}

export function TopBar({ children }: { children?: ComponentChildren }): VNode {
  return (
    <header class="top">
      <a class="brand" href="/">
        <img src="/assets/icon.svg" alt="" width="20" height="20" />
        tolchain
      </a>
      {children ?? <span class="spacer" />}
      <SearchButton />
      <Switch />
      <a class="button flat" href="/account" title={t("Your account")}>
        {user.value?.name}
      </a>
    </header>
  );
}
