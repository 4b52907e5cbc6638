import type { VNode } from "preact";
import { type Feature, isOffered, urlOf } from "../features/feature";
import { isEmptyForGuest } from "../features/guest/screens";
import { groups } from "../features/registry";
import { t } from "../language/language";
import { useProject } from "../state/project";

function Link({ feature, current }: { feature: Feature; current: boolean }): VNode {
  const project = useProject();
  const waiting = feature.count?.(project) ?? 0;
  return (
    <a href={urlOf(feature, project)} aria-current={current ? "page" : undefined}>
      {feature.title}
      {waiting > 0 && <span class="count">{waiting}</span>}
    </a>
  );
}

/** Lists the screens of a project, under the kinds of work that they serve. */
export function Navigation({ current }: { current: string }): VNode {
  const project = useProject();
  return (
    <nav class="side" aria-label={t("Views|navigation")}>
      {groups.flatMap(({ title, features }) => {
        const offered = features.filter((feature) => isOffered(feature, project) && !isEmptyForGuest(feature, project));
        return [
          title && offered.length > 0 && <h2 key={title}>{title}</h2>,
          ...offered.map((feature) => <Link key={feature.route} feature={feature} current={feature.route === current} />),
        ];
      })}
    </nav>
  );
}
