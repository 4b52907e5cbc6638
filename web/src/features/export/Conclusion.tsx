import type { TargetedSubmitEvent, VNode } from "preact";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { useDraft } from "../../ui/draft";
import { Section } from "../../ui/Page";

/** Edits what a person concludes from the figures. What is typed is kept as a draft until it is saved. */
export function Conclusion(): VNode {
  const project = useProject();
  const draft = useDraft(`conclusion ${project.route}`);
  const stored = text(project.editor.entry("document")?.conclusion);
  const { typed = stored, base } = project.readOnly ? {} : draft.values;
  function type(value: string): void {
    // The revision at the first key is the base, so that a colleague's conclusion is not overwritten unseen.
    draft.type("base", base ?? String(project.revision));
    draft.type("typed", value);
  }
  function save(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    project.editor.write([{ path: "document", field: "conclusion", value: typed.trim() || null }], Number(base));
    draft.discard();
  }
  return (
    <Section title={t("Conclusion")} lead={t("It opens the report, under your name. The report says so if the model changes afterwards.")}>
      <form class="conclusion" onSubmit={save}>
        <textarea
          aria-label={t("Conclusion")}
          placeholder={t("Is the design fit to release, and on what terms?")}
          readOnly={project.readOnly}
          value={typed}
          onInput={(event) => type(event.currentTarget.value)}
        />
        {typed.trim() !== stored && (
          <div class="buttons">
            <button type="button" onClick={() => draft.discard()}>
              {t("Cancel")}
            </button>
            <button type="submit" class="primary">
              {t("Save the conclusion")}
            </button>
          </div>
        )}
      </form>
    </Section>
  );
}
