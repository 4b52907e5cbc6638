import type { VNode } from "preact";
import { language, t } from "../../language/language";
import { useProject } from "../../state/project";

/** Offers the build record of a unit, to print or to keep. */
export function RecordLinks({ id }: { id: string }): VNode {
  const project = useProject();
  const href = (format: string): string => `/api/v1/${project.api(`builds/${encodeURIComponent(id)}/record`, { format, lang: language })}`;
  return (
    <span class="buttons end">
      <a class="button" target="_blank" rel="noopener" href={href("html")}>
        {t("Build record")}
      </a>
      <a class="button" download="" href={href("pdf")}>
        PDF
      </a>
    </span>
  );
}
