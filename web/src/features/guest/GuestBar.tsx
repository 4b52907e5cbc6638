import type { ComponentChildren, VNode } from "preact";
import { user } from "../../api/client";
import { t } from "../../language/language";
import { Switch } from "../../language/Switch";
import { ManualLink } from "../../ui/ManualLink";

/** Is the top bar without the search and the pages that are closed to a guest. */
export function GuestBar({ children }: { children?: ComponentChildren }): VNode {
  return (
    <header class="top">
      <a class="brand" href={user.value?.guest ? "/shared" : "/"}>
        <img src="/assets/icon.svg" alt="" width="20" height="20" />
        tolchain
      </a>
      {children}
      <span class="spacer" />
      <ManualLink />
      <Switch />
      <a class="button flat" href="/account" title={t("Your account")}>
        {user.value?.name}
      </a>
    </header>
  );
}
