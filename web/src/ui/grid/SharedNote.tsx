import type { VNode } from "preact";
import { text } from "../../figures/format";
import { rich, t } from "../../language/language";
import { nameOrId } from "../../state/names";
import { pinOf, pinTitle } from "../../state/pins";
import { useProject } from "../../state/project";

/** Marks a row that is a copy of a shared item. */
export function SharedMark(): VNode {
  return (
    <svg class="glyph shared-mark" viewBox="0 0 16 16" role="img" aria-label={t("Shared")}>
      <path d="M5.5 7V5a2.5 2.5 0 0 1 5 0v2M4 7h8v6H4z" />
    </svg>
  );
}

/** Says, under a grid that has shared rows, why they cannot be edited, and what to do instead. */
export function SharedNote({ rows, current }: { rows: string[]; current: string | undefined }): VNode | null {
  const project = useProject();
  const { model } = project;
  if (model.section("pins").size === 0 || !rows.some((path) => pinOf(model, path))) return null;
  const pin = current ? pinOf(model, current) : undefined;
  const link = <a href={project.url("shared")}>{t("Shared parts")}</a>;
  return (
    <p class="grid-note shared-note">
      <SharedMark />
      <span>
        {current && pin
          ? t(
              "{0} comes with {1}, revision {2}, of the project {3}.",
              nameOrId(model, current),
              pinTitle(pin.id, pin.fields),
              text(pin.fields.revision),
              text(pin.fields.project),
            )
          : t("Rows with a lock come from the library, and are read only.")}{" "}
        {!project.readOnly && rich("For a change, ask the owner, or detach under {0}.", link)}
      </span>
    </p>
  );
}
