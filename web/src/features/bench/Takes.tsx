import type { VNode } from "preact";
import type { Result, SolverBuild, SolverTake } from "../../api/types";
import { local, plain, span, withUnit } from "../../figures/format";
import { short } from "../../figures/rounding";
import { t } from "../../language/language";
import { own } from "../../state/model";
import { nameOrId, pathOfSize } from "../../state/names";
import { useProject } from "../../state/project";

function rounded(size: number): string {
  return local(short(size));
}

/** Lists the shims that the unit may need, each with the reading that calls for it. */
function Readings({ take, result }: { take: SolverTake; result: Result | undefined }): VNode {
  const shims = (take.possible ?? []).flatMap((number) => result?.closing?.sizes?.[number] ?? []);
  const byReading = shims.every(({ reading }) => reading);
  return (
    <table>
      <thead>
        <tr>
          <th>{withUnit(byReading ? t("Without the shim,") : t("Size needed,"), (byReading ? result?.unit : take.unit) ?? "")}</th>
          <th>{t("Take|shim")}</th>
        </tr>
      </thead>
      <tbody>
        {shims.map(({ nominal, reading, serves, pack }) => (
          <tr key={nominal}>
            <td>{span(reading ?? serves, rounded)}</td>
            <td>
              <b>{plain(nominal)}</b> {pack && pack.length > 1 && `= ${pack.map((size) => plain(size)).join(" + ")}`}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Advice({ take, result }: { take: SolverTake; result: Result | undefined }): VNode {
  const { model } = useProject();
  const { way, size, unit = "", number, pack, range } = take;
  if (size === undefined) {
    const groups = Object.entries(take.groups ?? {});
    const agree = groups.every(([, group]) => group === number);
    return (
      <>
        <strong>{agree ? t("Group {0}|bench", number) : t("No common group")}</strong>
        {!agree &&
          groups.map(([of, group]) => (
            <span key={of}>{`${nameOrId(model, pathOfSize(model, of), of)}: ${group ? t("Group {0}|bench", group) : "–"}`}</span>
          ))}
      </>
    );
  }
  const packed = pack && pack.length > 1 && <span>{pack.map((one) => plain(one)).join(" + ")}</span>;
  if (take.recorded) {
    return (
      <>
        <strong>{withUnit(plain(size), unit)}</strong>
        {packed}
        <span>{t("went in|shim")}</span>
      </>
    );
  }
  if (way === "shims" && take.possible) {
    return (
      <>
        <strong class="undecided">{t("Your reading decides")}</strong>
        <Readings take={take} result={result} />
        <span>{t("Most likely {0}", withUnit(plain(size), unit))}</span>
      </>
    );
  }
  if (way === "shims") {
    return (
      <>
        <strong>{t("Take {0}|shim", withUnit(plain(size), unit))}</strong>
        {packed}
        <span>{t("No. {0}|shim", number)}</span>
      </>
    );
  }
  const likely = withUnit(rounded(size), unit);
  return (
    <>
      <strong>{way === "fitting" ? t("Take off about {0}", likely) : t("Set to about {0}", likely)}</strong>
      {range && range.min < range.max && <span>{t("Your reading decides, within {0}", withUnit(span(range, rounded), unit))}</span>}
    </>
  );
}

/** Says what closes each requirement of a unit: its shim, group, stock or setting. */
export function Takes({ unit }: { unit: SolverBuild }): VNode {
  const { model } = useProject();
  return (
    <>
      {Object.entries(unit.takes ?? {}).map(([id, take]) => (
        <div key={id} class="take">
          <small>{take.link ? nameOrId(model, `dimensions/${take.link}`) : nameOrId(model, `requirements/${id}`)}</small>
          <Advice take={take} result={own(unit.requirements, id)} />
        </div>
      ))}
    </>
  );
}
