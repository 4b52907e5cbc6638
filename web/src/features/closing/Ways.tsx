import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useDocument } from "../../api/load";
import type { Fields, GatewayComparedWays, Result, SolverMendingWay, SolverWay } from "../../api/types";
import { capital, rangeOf, rate, viewsOf } from "../../figures/format";
import { t, words } from "../../language/language";
import { translateServerMessages, warningsOf } from "../../language/server";
import { own } from "../../state/model";
import { nameAndId } from "../../state/names";
import { useProject } from "../../state/project";
import { editsOfPatch } from "../../state/write";
import { Badge } from "../../ui/Badge";
import { Breaks } from "../../ui/Breaks";
import { Entry } from "../../ui/Entry";
import { useSubmit } from "../../ui/form";
import { Failure, Notice, Section } from "../../ui/Page";
import { useInputs } from "../frames/Forms";
import { needsOf } from "./needs";

const titles: Record<SolverMendingWay, string> = {
  centre: t("Centre it"),
  tighten: t("Tighten"),
  statistical: t("Accept statistically"),
  selection: t("Sort"),
  shims: t("Shim"),
  fitting: t("Fit|verb"),
  adjustment: t("Adjust"),
};

const mostSizesShown = 6;

function Needs({ way }: { way: SolverWay }): VNode {
  const sizes = way.sizes ?? [];
  return (
    <>
      {way.closing && <b>{needsOf(way.closing)}</b>}
      {sizes.slice(0, mostSizesShown).map(({ id, before, after }) => (
        <div key={id}>
          <Entry path={`dimensions/${id}`} />: <span class="quiet">{before} →</span> {after}
        </div>
      ))}
      {sizes.length > mostSizesShown && <div>{t("and {0} more", sizes.length - mostSizesShown)}</div>}
      {way.warnings && <small>{capital(warningsOf(way).join("; "))}.</small>}
      {way.breaks && <Breaks breaks={way.breaks} breaks_coded={way.breaks_coded} />}
    </>
  );
}

interface RowProps {
  id: string;
  drawn: Result;
  way: SolverWay;
  apply?: () => void;
}

function Row({ id, drawn, way, apply }: RowProps): VNode {
  const { isShared } = useProject();
  const after = own(way.effects, id)?.after;
  if (!after) {
    const [obstacle = ""] = translateServerMessages([way.obstacle ?? ""], way.obstacle_coded && [way.obstacle_coded]);
    return (
      <tr class="quiet" data-way={way.way}>
        <td>{titles[way.way]}</td>
        <td colSpan={5} class="wrap">
          {capital(obstacle)}.
        </td>
      </tr>
    );
  }
  const criterion = way.max_reject_ppm ? { method: "statistical" as const, max_reject_ppm: way.max_reject_ppm } : undefined;
  return (
    <tr data-way={way.way}>
      <td>
        <b>{titles[way.way]}</b>
      </td>
      <td class="wrap">
        <Needs way={way} />
      </td>
      <td>
        <Badge verdict={after.verdict} />
        {viewsOf(after)
          .slice(1)
          .map(({ title, result }) => (
            <small key={title}>
              {title}: {words(result.verdict)}
            </small>
          ))}
      </td>
      <td class="right">{way.worst_case && rangeOf(drawn, way.worst_case)}</td>
      <td class="right">{rate(after.prediction, criterion)}</td>
      <td class="right">
        <button type="button" disabled={!apply} hidden={isShared} onClick={apply} aria-label={t("Apply: {0}", titles[way.way])}>
          {t("Apply")}
        </button>
      </td>
    </tr>
  );
}

/** Compares the ways to mend a requirement. That takes a search, so it is done when the user asks. */
export function Ways({ id, drawn }: { id: string; drawn: Result }): VNode {
  const project = useProject();
  const [asked, setAsked] = useState<{ revision: number; link?: string; accuracy?: string }>();
  const { data, error, busy, reload } = useDocument<GatewayComparedWays>(
    asked ? project.api(`ways/${encodeURIComponent(id)}`, asked) : null,
  );
  const [{ typed, input, select }] = useInputs({});
  const current = data?.revision === project.revision;
  const { onSubmit } = useSubmit(() => {
    setAsked({ revision: project.revision, link: typed.link ?? "", accuracy: typed.accuracy?.trim() ?? "" });
    reload();
  });
  function apply(way: SolverWay): void {
    project.editor.write(editsOfPatch(way.patch as Fields), data?.revision, `${titles[way.way]}: ${id}`);
    setAsked(undefined);
  }
  const links = data?.links ?? Object.keys(drawn.links ?? {}).filter((link) => own(drawn.links, link)?.kind === "dimension");
  return (
    <Section title={t("Ways to mend it")} lead={t("On the drawing, or at assembly. Each is tried on the whole model.")}>
      <form class="inline" aria-label={t("Compare the ways")} onSubmit={onSubmit}>
        {select("link", t("Shim, fit or adjust"), [
          ["", t("the likeliest link")],
          ...links.map((link): [string, string] => [link, nameAndId(project.model, `dimensions/${link}`)]),
        ])}
        {input("accuracy", t("Accuracy of measuring"))}
        <button type="submit" class={data ? undefined : "primary"} disabled={busy}>
          {busy ? t("Searching…") : t("Compare the ways")}
        </button>
      </form>
      <Failure error={error} />
      {data && !current && <Notice kind="warning">{t("The model has changed since these were found. Find them again.")}</Notice>}
      {data && (
        <table class="list ways" data-stale={!current}>
          <thead>
            <tr>
              <th>{t("Way")}</th>
              <th>{t("What it needs")}</th>
              <th>{t("Then")}</th>
              <th class="right">{t("Worst case")}</th>
              <th class="right">{t("Rejects")}</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {data.ways.map((way) => (
              <Row key={way.way} id={id} drawn={drawn} way={way} apply={current && !project.readOnly ? () => apply(way) : undefined} />
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}
