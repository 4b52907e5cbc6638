import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { user } from "../api/client";
import { t } from "../language/language";
import { Switch } from "../language/Switch";
import { ManualLink } from "./ManualLink";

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

/** In a narrow window, a project's bar has room only for the picture. */
function LibraryLink(): VNode {
  return (
    <a class="button flat bar-link" href="/library" title={t("Library|link")}>
      <svg class="glyph" viewBox="0 0 16 16" aria-hidden="true">
        <path d="M8 4v9.5M8 4C6.6 2.9 4.4 2.6 1.8 2.8v9.5c2.6-.2 4.8.1 6.2 1.2 1.4-1.1 3.6-1.4 6.2-1.2V2.8C11.6 2.6 9.4 2.9 8 4" />
      </svg>
      <span>{t("Library|link")}</span>
    </a>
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
      {!user.value?.guest && <LibraryLink />}
      <SearchButton />
      <ManualLink />
      <Switch />
      <a class="button flat" href="/account" title={t("Your account")}>
        {user.value?.name}
      </a>
    </header>
  );
}
