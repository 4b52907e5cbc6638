// The review of a proposal shows these parts if the proposal changes something that the project publishes.

import type { VNode } from "preact";
import type { GatewayReviewed, LibraryChangedItem, LibraryImpact, LibraryPublication } from "../../api/types";
import { rich, t } from "../../language/language";
import { translateServerMessage } from "../../language/server";
import { useProject } from "../../state/project";
import { Failure, Notice } from "../../ui/Page";
import { ImpactWarning } from "./Impact";
import { titleOf } from "./items";
import { usePublications } from "./Publications";
import { ReleaseButton } from "./Publish";

interface ItemProps {
  changed: LibraryChangedItem;
  publication: LibraryPublication;
}

/** Says what an open proposal must still do so that an item can be released after it. */
function BeforeMerge({ changed, publication }: ItemProps): VNode | null {
  const project = useProject();
  const name = titleOf(changed.latest);
  if (changed.problem) {
    const cause = translateServerMessage(changed.problem, changed.problem_coded);
    return (
      <Notice kind="warning">
        {t("After this, {0} could not be released again, and its users keep what they have: {1}", name, cause)}
      </Notice>
    );
  }
  // Until a baseline is released, the release of the item sets the part's revision itself.
  if (!changed.stale_label || !project.main.team?.baselines.some(({ released }) => released)) return null;
  const { entry, next_label } = publication;
  return (
    <Notice kind="warning">
      {t(
        "{0} still has the revision {1}, which is published. Give it the next one here, so that it can be released after the merge.",
        name,
        changed.stale_label,
      )}{" "}
      {!project.readOnly && project.model.get(entry) && (
        <button type="button" onClick={() => project.editor.write([{ path: entry, field: "revision", value: next_label }])}>
          {t("Set it to {0}", next_label)}
        </button>
      )}
    </Notice>
  );
}

function AfterMerge({
  publication,
  revision,
  review,
}: {
  publication: LibraryPublication;
  revision: number;
  review: GatewayReviewed;
}): VNode | null {
  const { main } = useProject();
  const link = <a href={main.url("shared", "published", String(publication.item))}>{titleOf(publication.latest)}</a>;
  const release = publication.revisions.find((each) => each.revision >= (review.merge?.revision ?? 0));
  if (release) return <p class="library-step done">{rich("✓ {0} released {1} as revision {2}.", release.author, link, release.label)}</p>;
  if (!publication.unreleased || publication.withdrawn) return null;
  return (
    <div class="library-step">
      <p>{rich("The projects that use {0} get this change only once it is released.", link)}</p>
      <ReleaseButton publication={publication} revision={revision} note={review.reason || review.title} />
    </div>
  );
}

/** Shows what comes next for each item that a proposal changes. */
export function ItemSteps({ impact, review }: { impact: LibraryImpact; review: GatewayReviewed }): VNode {
  const { data, error } = usePublications();
  return (
    <>
      {!review.merge && <ImpactWarning impact={impact} />}
      <Failure error={error} />
      {impact.items.map((changed) => {
        const publication = data?.publications.find(({ item }) => item === changed.item);
        if (!data || !publication) return null;
        return review.merge ? (
          <AfterMerge key={changed.item} publication={publication} revision={data.revision} review={review} />
        ) : (
          <BeforeMerge key={changed.item} changed={changed} publication={publication} />
        );
      })}
    </>
  );
}
