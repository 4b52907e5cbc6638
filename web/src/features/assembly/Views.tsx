import type { VNode } from "preact";
import { capital, text } from "../../figures/format";
import { rich, t, words } from "../../language/language";
import { errorOf, warningsOf } from "../../language/server";
import { split } from "../../state/model";
import { withId } from "../../state/names";
import { useProject } from "../../state/project";
import { go, parameter } from "../../state/router";
import { Failure, Notice, Tabs } from "../../ui/Page";
import { Stack } from "../stack/Stack";
import { hasSection, useSection } from "../stack/section";
import { edgesOf, Graph, type ViewProps } from "./Graph";
import { Maker, usePickedSurfaces } from "./Maker";

function SectionView({ direction, chosen, picked, pick }: ViewProps): VNode {
  const { data: section, error } = useSection(direction, chosen);
  return (
    <>
      {section?.pieces.length !== 0 && <Stack section={section} direction={direction} picked={picked} pick={pick} />}
      <Failure error={error} />
      {section &&
        warningsOf(section).map((warning) => (
          <Notice key={warning} kind="warning">
            {capital(warning)}
          </Notice>
        ))}
    </>
  );
}

/** Names the dimension that is selected, with the way to its row. */
function SelectedDimension(): VNode | null {
  const project = useProject();
  const [section, id] = split(project.selected);
  const fields = section === "dimensions" && project.model.get(project.selected);
  if (!fields) return null;
  return (
    <span>
      {text(fields.name) || id} {text(fields.size)} · <a href={project.entryUrl(project.selected)}>{t("Open its entry")}</a>
    </span>
  );
}

/** Shows the section or the graph of a direction, with the chain of one requirement lit. */
export function Views({ direction, graph }: { direction: string; graph: boolean }): VNode {
  const project = useProject();
  const [picked, setPicked] = usePickedSurfaces();
  const requirements = [...project.model.section("requirements")].filter(([, r]) => r.from && (r.direction ?? "x") === direction);
  const [chosen = ""] = requirements.find(([key]) => key === parameter("lit")) ?? requirements[0] ?? [];
  const result = project.results.of("requirements").get(chosen);
  const address = (ofGraph: boolean, lit: string): string =>
    project.url("assembly", direction, ...(ofGraph ? ["graph"] : [])) + (lit && `?lit=${encodeURIComponent(lit)}`);
  const light = (key: string): void => go(address(graph, key), true);
  const [from, to] = picked;
  const pick = (surface: string): void =>
    setPicked(picked.includes(surface) ? picked.filter((other) => other !== surface) : [...(to ? [] : picked), surface]);
  if (edgesOf(project.model, direction).length === 0) {
    return (
      <p class="empty">
        {rich(
          "Nothing lies in {0} yet. Give {1} their From and To surfaces, such as shaft.A and shaft.B, and join the parts below.",
          words(direction),
          <a href={project.url("dimensions")}>{t("dimensions")}</a>,
        )}
      </p>
    );
  }
  const View = graph || !hasSection(direction) ? Graph : SectionView;
  return (
    <>
      <div class="inline assembly-tools">
        {hasSection(direction) && (
          <Tabs
            label={t("Views of the assembly")}
            current={graph ? t("Graph") : t("Section")}
            tabs={[
              [t("Section"), address(false, chosen)],
              [t("Graph"), address(true, chosen)],
            ]}
          />
        )}
        {chosen && (
          <>
            <label class="beside">
              {t("Chain of")}
              <select value={chosen} onChange={(event) => light(event.currentTarget.value)}>
                {requirements.map(([key, { name }]) => (
                  <option key={key} value={key}>
                    {withId(text(name), key)}
                  </option>
                ))}
              </select>
            </label>
            <a class="link" href={project.entryUrl(`requirements/${chosen}`)}>
              {t("Open its results")}
            </a>
          </>
        )}
      </div>
      {!hasSection(direction) && (
        <p class="quiet">{t("Angles and runouts have no length, so this direction has no section. Here is its graph.")}</p>
      )}
      <View direction={direction} chosen={chosen} picked={picked} pick={pick} />
      {result?.error && <Notice kind="error">{errorOf(result)}</Notice>}
      {from && to && !project.isShared ? (
        <Maker
          from={from}
          to={to}
          direction={direction}
          done={(requirement) => {
            setPicked([]);
            if (requirement) light(requirement);
          }}
        />
      ) : (
        <p class="legend">
          {!project.isShared && (
            <b>{from ? t("Now pick the second surface.") : t("Pick two surfaces to make a requirement, a dimension or a joint.")}</b>
          )}
          <SelectedDimension />
        </p>
      )}
    </>
  );
}
