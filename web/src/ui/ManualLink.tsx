import { createContext, type VNode } from "preact";
import { useContext } from "preact/hooks";
import { language, t } from "../language/language";

/** Holds the page of the manual that explains what is shown: the name of a file in docs/ without ".md", or "" for the contents. */
export const ManualPage = createContext("");

/** Returns the address of a page, which may end in the anchor of a heading. */
export function manualUrl(page: string): string {
  const [name, anchor] = page.split("#");
  return `/manual/${name}?lang=${language}${anchor ? `#${anchor}` : ""}`;
}

/** Opens the manual in another tab, so that the screen stays beside it. */
export function ManualLink(): VNode {
  return (
    <a
      class="button flat bar-link"
      href={manualUrl(useContext(ManualPage))}
      target="_blank"
      rel="noopener"
      title={t("The manual on this screen")}
    >
      <svg class="glyph" viewBox="0 0 16 16" aria-hidden="true">
        <circle cx="8" cy="8" r="6.8" />
        <path d="M6 6.3a2 2 0 1 1 3 1.7c-.6.4-1 .7-1 1.4M8 11.5v.1" />
      </svg>
      <span>{t("Manual|link")}</span>
    </a>
  );
}
