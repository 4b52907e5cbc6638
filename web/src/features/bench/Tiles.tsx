import type { VNode } from "preact";
import type { BenchScan, BenchTrial, SolverPiece } from "../../api/types";
import { plain, withUnit } from "../../figures/format";
import { t } from "../../language/language";
import { translateServerMessage } from "../../language/server";
import { nameOrId, pathOfSize } from "../../state/names";
import { useProject } from "../../state/project";
import { isOpenFault, setScans } from "./scans";

function Sizes({ piece }: { piece: SolverPiece | undefined }): VNode {
  const { model } = useProject();
  return (
    <>
      {Object.entries(piece?.sizes ?? {}).map(([of, { value, unit, excess }]) => (
        <small key={of} class={excess ? "bad" : undefined} title={nameOrId(model, pathOfSize(model, of), of)}>
          {withUnit(plain(value), unit)}
          {excess ? ` · ${t("out by {0}|piece", plain(excess))}` : ""}
        </small>
      ))}
    </>
  );
}

interface TileProps {
  text: string;
  /** The scan is undefined until the server has answered. */
  scan: BenchScan | undefined;
  trial: BenchTrial | undefined;
  /** Puts some serials in its place. */
  replace: (...serials: string[]) => void;
}

function Tile({ text, scan, trial, replace }: TileProps): VNode {
  const project = useProject();
  const faulty = scan !== undefined && isOpenFault(scan, trial?.scans ?? []);
  const piece = scan?.state === "taken" ? trial?.unit?.pieces?.find(({ part }) => part === scan.part) : undefined;
  const choices = scan?.choices;
  return (
    <li class={faulty ? "tile faulty" : "tile"} data-state={scan?.state ?? "waiting"}>
      <small>{scan?.part ? nameOrId(project.model, `parts/${scan.part}`) : scan && "?"}</small>
      <b>{scan?.piece ? <a href={project.url("pieces", scan.piece)}>{text}</a> : text}</b>
      <Sizes piece={piece} />
      {scan?.state === "replaced" && <small>{t("Replaced by a later scan")}</small>}
      {scan?.message && scan.state !== "replaced" && (
        <span>
          {choices ? t("More than one part has this serial. Which is it?") : translateServerMessage(scan.message, scan.message_coded)}
        </span>
      )}
      {choices?.map((choice) => (
        <button key={choice} type="button" onClick={() => replace(choice)}>
          {nameOrId(project.model, `parts/${choice.split(".")[0]}`)}
        </button>
      ))}
      <button type="button" class="flat remove" aria-label={t("Take {0} off the bench", text)} onClick={() => replace()}>
        ×
      </button>
    </li>
  );
}

/** Shows each scan with its answer, and a place for each measured part that has no piece yet. */
export function Tiles({ scans, trial }: { scans: string[]; trial: BenchTrial | undefined }): VNode {
  const { model } = useProject();
  return (
    <ul class="tiles" aria-label={t("Pieces on the bench")}>
      {scans.map((text, i) => (
        <Tile
          key={text}
          text={text}
          scan={trial?.scans.find((scan) => scan.text === text)}
          trial={trial}
          replace={(...serials) => setScans([...new Set(scans.toSpliced(i, 1, ...serials))])}
        />
      ))}
      {trial?.missing.map((part) => (
        <li key={`missing ${part}`} class="tile missing">
          <small>{nameOrId(model, `parts/${part}`)}</small>
          <span>{t("Not scanned")}</span>
        </li>
      ))}
    </ul>
  );
}
