import type { VNode } from "preact";
import { call } from "../../api/client";
import { useDocument } from "../../api/load";
import type { GatewayReviewed } from "../../api/types";
import { conditionKey, place, when } from "../../figures/format";
import { rich, t } from "../../language/language";
import { messageOf, translateServerMessage } from "../../language/server";
import { useProject } from "../../state/project";
import { isOpen } from "../../state/team";
import { Entry } from "../../ui/Entry";
import { useAction } from "../../ui/form";
import { onDemand } from "../../ui/onDemand";
import { Failure, Notice, Page, Section } from "../../ui/Page";
import { Threads } from "../comments/Comments";
import { Difference } from "../history/Difference";
import { itemPath } from "../library/items";
import { useImpact } from "../library/useImpact";
import { ProposalState } from "../proposals/Proposals";
import { Approvals } from "./Approvals";
import { Conflicts } from "./Conflicts";
import { Steps } from "./Steps";
import { Retitle } from "./Title";
import { mayTakeIn } from "./voiding";

const Proposed = onDemand(async () => (await import("../pieces/Proposed")).Proposed);
const Impact = onDemand(async () => (await import("../library/Impact")).Impact);
const ItemSteps = onDemand(async () => (await import("../library/InReview")).ItemSteps);

const mostNamed = 12;
const viewTitles: Record<string, string> = { made: t("as made"), worn: t("worn") };

/** Names what would fail after the merge and does not now, which may be something that the proposal adds. */
function WouldBreak({ breaks }: Pick<GatewayReviewed, "breaks">): VNode | null {
  const project = useProject();
  if (breaks.length === 0) return null;
  const links = breaks.slice(0, mostNamed).map(({ path, view: own = "", condition, verdict, new: added }, i) => {
    const view = condition ? conditionKey(condition) : own;
    const notes = [
      condition ? t("in {0}|condition", condition) : viewTitles[view],
      added && t("new|entry"),
      verdict === "error" && t("cannot be solved"),
    ].filter(Boolean);
    return (
      <span key={path + view}>
        {i > 0 && ", "}
        <a href={project.entryUrl(path, view)}>
          <Entry path={path} />
        </a>
        {notes.length > 0 && ` (${notes.join(", ")})`}
      </span>
    );
  });
  return (
    <Notice kind="fail">
      {rich(
        "Merging it would make these fail: {0}.",
        <>
          {links}
          {breaks.length > mostNamed && ` ${t("and {0} more", breaks.length - mostNamed)}`}
        </>,
      )}
    </Notice>
  );
}

/** Says what stands between an open proposal and its merge. */
function Obstacles({ review }: { review: GatewayReviewed }): VNode {
  const project = useProject();
  const { emptied, conflicts, errors } = review;
  if (review.event_count === 0 && !conflicts && !errors) {
    return emptied ? (
      <Notice kind="warning">
        {t(
          "Nothing is left of it to merge since a change by {0}, {1}, so it has left review. Edit it and submit it again, or withdraw it.",
          emptied.author,
          when(emptied.time),
        )}
      </Notice>
    ) : (
      <p class="empty">{t("Try anything in the views on the left. The main line stays as it is.")}</p>
    );
  }
  return (
    <>
      {conflicts && <Conflicts review={review} conflicts={conflicts} />}
      {errors?.slice(0, 5).map((fault) => (
        <Notice key={fault.field + fault.message} kind="error">
          {t("It no longer fits the main line. {0}: {1}", place(fault.field ?? "", project.model.sections), messageOf(fault))}
        </Notice>
      ))}
    </>
  );
}

function Behind({ review }: { review: GatewayReviewed }): VNode {
  const project = useProject();
  const { run, busy, error } = useAction();
  async function takeIn(): Promise<void> {
    if (await mayTakeIn(review)) await run(() => call("POST", project.api("update")));
  }
  return (
    <>
      <p class="quiet">
        {rich(
          "The main line has moved on. The effect above allows for that, and the other views do not. {0}",
          <button type="button" disabled={busy} onClick={takeIn}>
            {t("Take in its changes")}
          </button>,
        )}
      </p>
      <Failure error={error} />
    </>
  );
}

function Origin({ review: { author, time, base, editors, reverts, offer } }: { review: GatewayReviewed }): VNode {
  const { main } = useProject();
  const others = (editors ?? []).map((editor) => editor.author).filter((name) => name !== author);
  return (
    <>
      {offer
        ? rich(
            "Opened when {0} released {1}, {2}. This project keeps its pinned revision until this is merged.",
            author,
            <a href={`/${itemPath(offer, offer.label)}`}>{t("revision {0} in the library", offer.label)}</a>,
            when(time),
          )
        : t("Proposed by {0}, {1}, from revision {2}.", author, when(time), base)}{" "}
      {others.length > 0 && t("Also edited by {0}.", others.join(", "))}{" "}
      {reverts &&
        rich(
          "It takes back {0}.",
          <a href={`${main.url("history", "compare")}?from=${reverts - 1}&to=${reverts}`}>{t("revision {0}|taken back", reverts)}</a>,
        )}
    </>
  );
}

export function Review(): VNode {
  const project = useProject();
  const query = `revision=${project.revision}&main=${project.main.revision}&team=${project.main.team?.revision}`;
  const { data: review, error, busy } = useDocument<GatewayReviewed>(`${project.route}?${query}`);
  const mayMatter = review && review.event_count > 0 && review.state !== "withdrawn" && !review.damage;
  const impact = useImpact(mayMatter ? `${project.route}/impact?${query}` : null);
  const shared = impact.data?.items.length ? impact.data : undefined;
  if (!review) return <Page title={project.proposal?.title ?? ""} lead={error ?? t("Solving…")} />;
  const open = isOpen(review);
  const concedes = review.events.some(({ path }) => path.startsWith("concessions/"));
  return (
    <Page
      title={review.title}
      lead={<Origin review={review} />}
      tools={
        <>
          <ProposalState proposal={review} />
          {!project.readOnly && <Retitle proposal={review} />}
        </>
      }
    >
      <Failure error={error} />
      {review.reason && <blockquote>{review.reason}</blockquote>}
      <Approvals review={review} />
      {open && <WouldBreak breaks={review.breaks} />}
      {shared && <ItemSteps impact={shared} review={review} />}
      {impact.error && <Failure error={t("Its effect on other projects is not known: {0}", impact.error)} />}
      {open && impact.busy && !impact.data && <p class="refining checking-users">{t("Checking which other projects it touches…")}</p>}
      <Failure error={translateServerMessage(review.damage, review.damage_coded)} />
      {!project.readOnly && <Steps review={review} stale={busy} />}
      {review.merge && review.merge.from < review.revision && (
        <Notice kind="warning">{t("It was edited while it was being merged. Those last edits are not in the main line.")}</Notice>
      )}
      {open && !review.damage && <Obstacles review={review} />}
      {concedes && !review.damage && <Proposed query={query} open={open} />}
      <div class="stack" data-stale={busy}>
        {review.event_count > 0 && (
          <Difference
            difference={(concedes || shared) && review.effect?.moved_count === 0 ? { ...review, effect: undefined } : review}
            lead={review.merge ? t("That its merge had.") : t("Of merging it into revision {0} of the main line.", review.main)}
          >
            {open && shared?.items.some(({ problem }) => !problem) && <Impact loaded={impact} />}
          </Difference>
        )}
      </div>
      {!project.readOnly && review.behind && review.effect && <Behind review={review} />}
      <Section title={t("Comments")}>
        <Threads entry={`proposals/${review.number}`} />
      </Section>
    </Page>
  );
}
