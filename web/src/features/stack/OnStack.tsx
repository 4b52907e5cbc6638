import type { VNode } from "preact";
import type { Result } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { warningsOf } from "../../language/server";
import { useProject } from "../../state/project";
import { Failure, Section } from "../../ui/Page";
import { Stack } from "./Stack";
import { hasSection, useSection } from "./section";

function WithChain({ id, direction }: { id: string; direction: string }): VNode {
  const project = useProject();
  const { data: section, error } = useSection(direction, id);
  const assembly = `${project.url("assembly", direction)}?lit=${encodeURIComponent(id)}`;
  return (
    <Section title={t("Section")} tools={<a href={assembly}>{t("Show in the assembly")}</a>}>
      <Failure error={error} />
      {section?.pieces.length === 0 ? (
        <p class="quiet">{warningsOf(section).join("; ")}</p>
      ) : (
        <Stack section={section} direction={direction} compact />
      )}
    </Section>
  );
}

/** Shows the chain of a requirement on the section of the stack, if it has a path through surfaces. */
export function OnStack({ id, result }: { id: string; result: Result }): VNode | null {
  const project = useProject();
  const direction = text(project.model.get(`requirements/${id}`)?.direction) || "x";
  const drawn = project.results.of("requirements").get(id) ?? result; // The other views may have no path of their own.
  return drawn.chain && hasSection(direction) ? <WithChain key={`${id} ${direction}`} id={id} direction={direction} /> : null;
}
