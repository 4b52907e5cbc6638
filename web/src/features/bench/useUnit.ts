import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { call, problemOf, randomKey } from "../../api/client";
import { useLoaded } from "../../api/load";
import { keepTrying } from "../../api/retry";
import type { BenchNewBuild, BenchRecordedBuild, BenchTrial, SolverBuild } from "../../api/types";
import { t } from "../../language/language";
import { own } from "../../state/model";
import { useProject } from "../../state/project";
import { isOutside } from "./range";
import { currentScans, isOpenFault, setScans } from "./scans";
import { isMistyped, numbersOf, type Typed } from "./typed";

/** Holds what the fitter has entered of the unit, beside its scans. */
export interface Entered {
  name: string;
  closed: Typed;
  measured: Typed;
}

const nothing: Entered = { name: "", closed: {}, measured: {} };

/** Returns the shims that are certain. They are recorded unless the fitter chooses others. */
function certainShims(advice: SolverBuild | undefined): Typed {
  const certain = Object.values(advice?.takes ?? {}).filter(({ way, possible, recorded }) => way === "shims" && !possible && !recorded);
  return Object.fromEntries(certain.map(({ link, size }) => [link, String(size)]));
}

function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** A piece that is scanned again moves to the end, where it counts for its part. */
function withScan(scans: string[], serial: string): string[] {
  return [...scans.filter((other) => other !== serial), serial];
}

export interface UnitOnBench {
  scans: string[];
  /** These were scanned while the unit was being recorded, and belong to the next. */
  waiting: string[];
  /** While the bench is busy, the trial is that of the scans before. */
  trial?: BenchTrial;
  busy: boolean;
  error?: string;
  entered: Entered;
  /** Says that a value which the fitter has measured is outside its limits. */
  measuredOut: boolean;
  mayBeRecorded: boolean;
  recording: boolean;
  refusal: string;
  last?: { id: string; name: string };
  scan: (serial: string) => void;
  enter: (change: Partial<Entered>) => void;
  record: () => Promise<void>;
  /** Goes on to the next unit. */
  clear: () => void;
}

/** Follows the unit on the bench from its first scan to its record. Without a baseline, the server takes the newest release. */
export function useUnit(baseline: number | undefined): UnitOnBench {
  const project = useProject();
  const scans = currentScans();
  const [typed, setTyped] = useState(nothing);
  const [writing, setWriting] = useState<{ recording?: boolean; refusal?: string; last?: UnitOnBench["last"] }>({});
  // The queue is a ref, since scans can come faster than the screen is drawn. It is undefined while they go to this unit.
  const queue = useRef<string[] | undefined>(undefined);
  const [waiting, setWaiting] = useState<string[]>([]);
  const mounted = useRef(new AbortController());
  useEffect(() => () => mounted.current.abort(), []);

  const asked = { serials: scans, closed: numbersOf(typed.closed), baseline };
  // Another bench may move the revision at any time. That asks again, and does not hold up the fitter.
  const question = JSON.stringify(asked);
  const answer = useLoaded(writing.recording ? null : `${project.revision} ${question}`, async () => ({
    question,
    trial: await call<BenchTrial>("POST", project.api("bench"), asked),
  }));
  const shown = useRef(answer.data);
  if (answer.data || answer.error) shown.current = answer.data;
  const trial = shown.current?.trial;
  const busy = shown.current?.question !== question;

  const pieces = (trial?.scans ?? []).flatMap(({ state, piece }) => (state === "taken" && piece ? [piece] : []));
  // A shim or a value that was found with other pieces is not this unit's.
  useLayoutEffect(() => {
    if (trial) setTyped(({ name }) => ({ ...nothing, name }));
  }, [pieces.toSorted().join("\n")]);
  const entered = { ...typed, closed: { ...certainShims(trial?.advice ?? trial?.unit), ...typed.closed } };

  function clear(): void {
    setScans(queue.current ?? []);
    queue.current = undefined;
    shown.current = undefined;
    setWaiting([]);
    setTyped(nothing);
    setWriting({});
  }

  async function record(): Promise<void> {
    const name = entered.name.trim();
    const found = { closed: numbersOf(entered.closed), measured: numbersOf(entered.measured) };
    const unit: BenchNewBuild = { serials: pieces, name, date: today(), baseline: trial?.baseline?.number ?? 0, ...found };
    const headers = { "Idempotency-Key": randomKey() };
    queue.current ??= [];
    setWriting({ recording: true });
    try {
      const { id } = await keepTrying(
        () => call<BenchRecordedBuild>("POST", project.api("builds"), unit, headers),
        mounted.current.signal,
        ({ detail }) => setWriting({ recording: true, refusal: t("{0}. Trying again…", detail.replace(/\.$/, "")) }),
      );
      if (mounted.current.signal.aborted) return;
      clear();
      setWriting({ last: { id, name: name || id } });
    } catch (error) {
      if (queue.current?.length === 0) queue.current = undefined;
      setWriting({ refusal: problemOf(error).detail });
    }
  }

  function scan(serial: string): void {
    if (queue.current) {
      queue.current = withScan(queue.current, serial);
      setWaiting(queue.current);
    } else {
      setScans(withScan(currentScans(), serial));
    }
  }

  const inDoubt = trial?.scans.some((one) => isOpenFault(one, trial.scans));
  const mistyped = [...Object.values(typed.closed), ...Object.values(typed.measured)].some(isMistyped);
  return {
    scans,
    waiting,
    trial,
    busy,
    error: answer.error,
    entered,
    measuredOut: Object.entries(numbersOf(typed.measured)).some(([id, value]) =>
      isOutside(value, own(trial?.unit?.requirements, id)?.limits),
    ),
    mayBeRecorded: pieces.length > 0 && !busy && !trial?.obstacles && !inDoubt && !mistyped && !writing.recording,
    recording: writing.recording ?? false,
    refusal: writing.refusal ?? "",
    last: writing.last,
    scan,
    enter: (change) =>
      setTyped((now) => ({
        name: change.name ?? now.name,
        closed: { ...now.closed, ...change.closed },
        measured: { ...now.measured, ...change.measured },
      })),
    record,
    clear,
  };
}
