// These are the fields in which a fitter records what went into a unit, and what was then measured on it.

import type { VNode } from "preact";
import type { Result, SolverBuild, SolverTake } from "../../api/types";
import { plain, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { own } from "../../state/model";
import { nameOrId } from "../../state/names";
import { useProject } from "../../state/project";
import { isOutside } from "./range";
import { isMistyped, numberOf, type Typed } from "./typed";

/** So many shims are offered on either side of those that the unit may need. */
const neighbours = 2;

interface FieldProps {
  label: string;
  text: string;
  remark?: string;
  onInput: (text: string) => void;
}

function NumberField({ label, text, remark, onInput }: FieldProps): VNode {
  const fault = isMistyped(text) ? t("This is not a number.") : remark;
  return (
    <label>
      {label}
      <input
        inputMode="decimal"
        autocomplete="off"
        value={text}
        aria-invalid={isMistyped(text)}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
      {fault && <small class="bad">{fault}</small>}
    </label>
  );
}

function ShimButtons({ label, text, onInput, take, result }: FieldProps & { take: SolverTake; result: Result }): VNode {
  const needed = take.possible ?? [take.number ?? 1];
  const offered = Object.entries(result.closing?.sizes ?? {}).filter(
    ([number]) => Number(number) >= Math.min(...needed) - neighbours && Number(number) <= Math.max(...needed) + neighbours,
  );
  return (
    <fieldset class="shim-buttons">
      <legend>{label}</legend>
      {offered.map(([number, { nominal }]) => (
        <button key={number} type="button" aria-pressed={numberOf(text) === nominal} onClick={() => onInput(String(nominal))}>
          {plain(nominal)}
        </button>
      ))}
    </fieldset>
  );
}

function remarkOn(value: number | undefined, { limits, worst_case: worst }: Result): string | undefined {
  if (value === undefined) return undefined;
  if (isOutside(value, limits)) return t("✕ Outside the limits");
  return isOutside(value, worst) ? t("Outside the predicted range") : undefined;
}

interface Props {
  unit: SolverBuild;
  /** The advice is the same unit before anything was chosen for it. With it, a shim is chosen by buttons. */
  advice?: SolverBuild;
  closed: Typed;
  measured: Typed;
  onClosed: (link: string, text: string) => void;
  onMeasured: (requirement: string, text: string) => void;
}

export function Findings({ unit, advice, closed, measured, onClosed, onMeasured }: Props): VNode {
  const { model } = useProject();
  const isMeasured = (link: string): boolean => (unit.pieces ?? []).some(({ sizes }) => own(sizes, link));
  return (
    <>
      {Object.entries((advice ?? unit).takes ?? {}).map(([id, take]) => {
        const { link } = take;
        if (!link || (take.way === "shims" && isMeasured(link))) return null;
        const field = {
          label: withUnit(t("{0}, as built,", nameOrId(model, `dimensions/${link}`)), take.unit ?? ""),
          text: own(closed, link) ?? "",
          onInput: (text: string) => onClosed(link, text),
        };
        const result = own(advice?.requirements, id);
        return result?.closing?.sizes ? (
          <ShimButtons key={id} {...field} take={take} result={result} />
        ) : (
          <NumberField key={id} {...field} />
        );
      })}
      {Object.entries(unit.requirements ?? {}).map(([id, result]) => (
        <NumberField
          key={`measured ${id}`}
          label={withUnit(t("{0}, measured,", nameOrId(model, `requirements/${id}`)), result.unit).replace(/,$/, "")}
          text={own(measured, id) ?? ""}
          remark={remarkOn(numberOf(own(measured, id) ?? ""), result)}
          onInput={(text) => onMeasured(id, text)}
        />
      ))}
    </>
  );
}
