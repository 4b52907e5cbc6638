import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { PiecesGivenConcession, PiecesReading, PiecesRecord, Proposal } from "../../api/types";
import { capital, exact, span, when, withUnit } from "../../figures/format";
import { rich, t } from "../../language/language";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { isOpen } from "../../state/team";
import { ask } from "../../ui/confirm";
import { Entry } from "../../ui/Entry";
import { useAction } from "../../ui/form";
import { Failure, Page, Section } from "../../ui/Page";
import { ProposalState } from "../proposals/Proposals";
import { Decide } from "./Decide";
import { decisionText } from "./deeds";
import { atRevision, traceUrl } from "./query";
import { Decided, excessText, isOut, useMayAsk, Whereabouts } from "./Standing";

function ReadingRow({ reading, piece }: { reading: PiecesReading; piece: PiecesRecord }): VNode {
  const project = useProject();
  const size = piece.sizes?.[reading.of];
  const unit = size?.unit ?? "";
  const within = size?.limits ? t("within the limits|piece") : "";
  return (
    <tr>
      <td class="piece-name">
        <Entry path={`dimensions/${reading.of}`} />
      </td>
      <td class="right">{size?.limits && span(size.limits, exact)}</td>
      <td class="right">
        {reading.counts ? <b>{withUnit(exact(reading.value), unit)}</b> : <del>{withUnit(exact(reading.value), unit)}</del>}
      </td>
      <td class="wrap">
        {reading.counts && size && <span class={size.excess ? "bad strong" : "quiet"}>{excessText(size) || within}</span>}{" "}
        {reading.counts && piece.conflicting?.includes(reading.of) && <span class="badge error">{t("Values differ")}</span>}
        {!reading.counts && <span class="quiet">{reading.retired ? t("its batch is retired") : t("a later value counts")}</span>}
      </td>
      <td class="right">{reading.accuracy && `±${exact(reading.accuracy / 2)}`}</td>
      <td>
        <a href={traceUrl(project, { batch: reading.batch })} title={t("Trace this batch")}>
          {reading.batch}
        </a>
        <small>{reading.time}</small>
      </td>
    </tr>
  );
}

function Readings({ piece }: { piece: PiecesRecord }): VNode {
  const readings = (piece.readings ?? []).toSorted((a, b) => a.of.localeCompare(b.of));
  if (readings.length === 0) return <p class="empty">{t("It is not measured, so its sizes are taken as made.")}</p>;
  return (
    <table class="list">
      <thead>
        <tr>
          <th>{t("Size")}</th>
          <th class="right">{t("Limits")}</th>
          <th class="right">{t("Value")}</th>
          <th>{t("Against the drawing")}</th>
          <th class="right">{t("Gauge error")}</th>
          <th>{t("Batch")}</th>
        </tr>
      </thead>
      <tbody>
        {readings.map((reading) => (
          <ReadingRow key={reading.batch} reading={reading} piece={piece} />
        ))}
      </tbody>
    </table>
  );
}

function Given({ given, counts }: { given: PiecesGivenConcession; counts: boolean }): VNode {
  const { main, model } = useProject();
  const sizes = Object.entries(given.sizes ?? {}).map(([of, value]) => `${nameOrId(model, `dimensions/${of}`)} ${exact(value)}`);
  const proposal = <a href={main.url("proposals", String(given.proposal), "review")}>{t("Proposal {0}|concession", given.proposal)}</a>;
  return (
    <li>
      <p>
        <b>{capital(decisionText(given.decision, given.with))}</b> <a href={main.historyUrl(`concessions/${given.id}`)}>{given.id}</a>{" "}
        {sizes.length > 0 && <span class="quiet">{t("decided on {0}", sizes.join(", "))}</span>}{" "}
        {!counts && <span class="badge none">{t("Replaced by a later one")}</span>}
      </p>
      <blockquote>{given.reason}</blockquote>
      <p class="quiet">
        {given.proposal
          ? rich("{0}, asked by {1}, {2}.", proposal, given.author, when(given.time))
          : t("It came with a file from {0}, {1}, so no approval is on record here.", given.author, when(given.time))}
      </p>
      {given.approvals?.map(({ author, time, text, own }) => (
        <p key={author + time} class="quiet">
          {own ? t("Approved by its own author {0}, {1}.", author, when(time)) : t("Approved by {0}, {1}.|concession", author, when(time))}{" "}
          {text && <q>{text}</q>}
        </p>
      ))}
    </li>
  );
}

/** Shows a request that has not been merged. Its author may withdraw it here, since an inspector has no other step in a review. */
function Request({ proposal }: { proposal: Proposal }): VNode {
  const project = useProject();
  const { run, busy, error } = useAction();
  async function withdraw(): Promise<void> {
    const text = t("It can then still be read, but never again edited or merged.");
    if (await ask({ title: t("Withdraw “{0}”?", proposal.title), text, action: t("Withdraw") })) {
      await run(() => project.teamAction("POST", `proposals/${proposal.number}/withdraw`));
    }
  }
  const mayWithdraw = useMayAsk() && isOpen(proposal) && proposal.author === project.author;
  return (
    <li>
      <p>
        <a href={project.main.url("proposals", String(proposal.number), "review")}>{proposal.title}</a>{" "}
        <ProposalState proposal={proposal} />{" "}
        {mayWithdraw && (
          <button type="button" class="flat" disabled={busy} onClick={withdraw}>
            {t("Withdraw")}
          </button>
        )}
      </p>
      <blockquote>{proposal.reason}</blockquote>
      <p class="quiet">
        {t("Asked by {0}, {1}.", proposal.author, when(proposal.time))}{" "}
        {proposal.decline && t("Declined by {0}: {1}|concession", proposal.decline.author, proposal.decline.text)}
      </p>
      <Failure error={error} />
    </li>
  );
}

function Concessions({ piece }: { piece: PiecesRecord }): VNode | null {
  const { main, frozen } = useProject();
  const requests = frozen ? [] : (main.team?.proposals ?? []).filter((each) => each.piece === piece.full_name && !each.merge);
  const given = piece.concessions ?? [];
  if (requests.length + given.length === 0) return null;
  return (
    <Section title={t("Concessions|piece")}>
      <ul class="concessions">
        {given.toReversed().map((each) => (
          <Given key={each.id} given={each} counts={each.id === piece.concession} />
        ))}
        {requests.toReversed().map((each) => (
          <Request key={each.number} proposal={each} />
        ))}
      </ul>
    </Section>
  );
}

export function Piece({ serial }: { serial: string }): VNode {
  const project = useProject();
  const { data: piece, error, busy } = useDocument<PiecesRecord>(atRevision(project, `pieces/${encodeURIComponent(serial)}`));
  const askUrl = `${project.url("pieces", "ask")}?serial=${encodeURIComponent(piece?.full_name ?? serial)}`;
  if (!piece) {
    return (
      <Page title={serial}>
        <Failure error={error} />
        {error && (
          <p class="inline">
            <a href={`${project.url("pieces")}?search=${encodeURIComponent(serial)}`}>{t("Search the pieces")}</a>
            <a href={askUrl}>{t("Enter a new value")}</a>
          </p>
        )}
      </Page>
    );
  }
  const mates = piece.mates?.map((mate, i) => [
    i > 0 && ", ",
    <a key={mate} href={project.url("pieces", mate)}>
      {mate}
    </a>,
  ]);
  const unit = <Whereabouts build={piece.build} name={piece.build_name} decision={piece.decision} />;
  const inStock = piece.decision === "scrap" ? t("It is scrapped.") : t("It is free: in no unit, and not scrapped.");
  const inUnit = mates ? rich("It is in the unit {0}, with {1}.", unit, mates) : rich("It is in the unit {0}.", unit);
  return (
    <Page
      title={`${nameOrId(project.model, `parts/${piece.part}`)} ${piece.full_name.slice(piece.part.length + 1)}`}
      lead={piece.build ? inUnit : inStock}
      tools={
        <>
          <Decided piece={piece} fullName={piece.full_name} />
          <div class="piece-tools">
            {!piece.build && piece.decision !== "scrap" && (
              <a class="button" href={`${project.url("bench")}?serials=${encodeURIComponent(piece.full_name)}`}>
                {t("Take to the bench")}
              </a>
            )}
            <a class="button" href={traceUrl(project, { serial: piece.full_name })}>
              {t("Trace|verb")}
            </a>
            <a class="button" href={askUrl}>
              {t("New value or decision")}
            </a>
          </div>
        </>
      }
    >
      <Failure error={error} />
      <div class="stack" data-stale={busy}>
        <Readings piece={piece} />
        <Concessions piece={piece} />
      </div>
      {isOut(piece) && piece.decision !== "scrap" && <Decide trial={{ serial: piece.full_name }} onlyIfUndecided />}
    </Page>
  );
}
