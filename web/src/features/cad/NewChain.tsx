import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { call } from "../../api/client";
import { useLoaded } from "../../api/load";
import type { CadStack, CadStep, Fields } from "../../api/types";
import { t } from "../../language/language";
import { translateServerMessages } from "../../language/server";
import { useProject } from "../../state/project";
import { go } from "../../state/router";
import type { Edit } from "../../state/write";
import { useSubmit } from "../../ui/form";
import { Failure, Notice, Section } from "../../ui/Page";
import { measuredColour, pickedColour } from "../../ui/scene/body";
import { type FaceOf, facesOf, faceTitle, type Scene, type Span, surfaceKey } from "./faces";
import { editsOfImport } from "./patch";
import { Viewer } from "./Viewer";

const mostListed = 1000;

/** A face is chosen in two steps, so its instance may be known before it is. */
type Choice = { instance: number; face?: number } | undefined;

function isFace(choice: Choice): choice is FaceOf {
  return choice?.face !== undefined;
}

function FaceChooser({
  scene,
  title,
  choice,
  onChoose,
}: {
  scene: Scene;
  title: string;
  choice: Choice;
  onChoose: (choice: Choice) => void;
}): VNode {
  const instance = choice?.instance ?? -1;
  const faces = facesOf(scene, instance).flatMap(({ group, plane, cylinder }, face) =>
    face === choice?.face || (group === face && (plane || cylinder)) ? face : [],
  );
  return (
    <fieldset class="face-chooser" aria-label={title}>
      <label>
        {title}
        <select
          value={instance}
          onChange={({ currentTarget: { value } }) => onChoose(Number(value) < 0 ? undefined : { instance: Number(value) })}
        >
          <option value={-1} />
          {scene.instances.map(
            ({ name }, i) =>
              (i < mostListed || i === instance) && (
                <option key={name} value={i}>
                  {name}
                </option>
              ),
          )}
        </select>
      </label>
      <select
        aria-label={t("Face")}
        disabled={!choice}
        value={choice?.face ?? -1}
        onChange={({ currentTarget: { value } }) => onChoose({ instance, face: Number(value) < 0 ? undefined : Number(value) })}
      >
        <option value={-1} />
        {faces.map((face) => (
          <option key={face} value={face}>
            {faceTitle(scene, { instance, face })}
          </option>
        ))}
      </select>
    </fieldset>
  );
}

function toleranceText({ tolerances = [] }: CadStep): string {
  return tolerances.map(({ text }) => text).join("; ");
}

interface StepsProps {
  steps: CadStep[];
  onRuleOut: (step: CadStep) => void;
}

/** Lists the chain as inputs of a form. Each that is named by the path of an entry confirms that entry, or gives its size. */
function Steps({ steps, onRuleOut }: StepsProps): VNode {
  const { model } = useProject();
  const confirm = (path: string): VNode => (
    <label class="confirm">
      <input type="checkbox" name={`confirm ${path}`} /> {t("Confirm")}
    </label>
  );
  return (
    <table class="list steps">
      <thead>
        <tr>
          <th>{t("From")}</th>
          <th>{t("To")}</th>
          <th>{t("By")}</th>
        </tr>
      </thead>
      <tbody>
        {steps.map((step) => (
          <tr key={`${step.from.feature} ${step.to.feature}`}>
            <td class="wrap">{step.from.feature}</td>
            <td class="wrap">{step.to.feature}</td>
            <td class="wrap">
              {step.mate && (
                <div>
                  <span class="quiet">{t("They touch.")}</span>
                  {model.get(`mates/${step.mate}`) ? (
                    <span class="quiet">{t("The model has this mate.")}</span>
                  ) : (
                    <>
                      {confirm(`mates/${step.mate}`)}
                      <button type="button" onClick={() => onRuleOut(step)}>
                        {t("It does not carry the part")}
                      </button>
                    </>
                  )}
                </div>
              )}
              {step.tolerances?.map(({ path, text, assumed }) =>
                assumed ? (
                  <div key={path}>
                    <input
                      type="text"
                      name={`change ${path}`}
                      aria-label={t("Tolerance of {0}", step.to.feature)}
                      placeholder={text}
                      autocomplete="off"
                    />
                    <span class="assumed">{t("assumed")}</span>
                    {confirm(path)}
                  </div>
                ) : (
                  <div key={path} class="strong">
                    {text}
                  </div>
                ),
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Returns the edits of an import, with what the user has typed and confirmed in its form. */
function withAnswers(edits: Edit[], data: FormData, requirement: string): Edit[] {
  const answers = [...data].flatMap(([name, value]): Edit[] => {
    const [verb, path = ""] = name.split(" ");
    const typed = String(value).trim();
    if (verb === "confirm") return [{ path, field: "assumed", value: null }];
    if ((verb === "limits" || verb === "name") && typed) return [{ path: `requirements/${requirement}`, field: verb, value: typed }];
    return verb === "change" && typed ? [{ path, field: path.startsWith("dimensions/") ? "size" : "controls", value: typed }] : [];
  });
  return [...edits, ...answers];
}

/** Finds the chain between two faces that the user picks, and adds it to the project. */
export function NewChain({ file, scene }: { file: string; scene: Scene }): VNode {
  const project = useProject();
  const [[from, to], setEnds] = useState<[Choice, Choice]>([undefined, undefined]);
  const [ruledOut, setRuledOut] = useState<FaceOf[][]>([]);
  const asked = isFace(from) && isFace(to) ? { from, to, ruled_out: ruledOut } : undefined;
  const route = project.api(`files/${file}/stack`, project.frozen ? {} : { revision: project.revision });
  const { data, error, busy } = useLoaded(asked ? route + JSON.stringify(asked) : null, () => call<CadStack>("POST", route, asked));
  const stack = asked && data;
  // In a small window the form lies below the picture, where it would appear unseen.
  const start = useRef<HTMLDivElement>(null);
  useEffect(() => void start.current?.scrollIntoView({ block: "nearest" }), [Boolean(stack)]);
  const marks = useMemo(() => {
    const mated = stack?.steps.flatMap((step) => (step.mate ? [step.from, step.to] : [])) ?? [];
    const colours = [
      ...mated.map((face): [FaceOf, string] => [face, pickedColour]),
      ...[from, to].filter(isFace).map((face): [FaceOf, string] => [face, measuredColour]),
    ];
    return new Map(colours.map(([face, colour]) => [surfaceKey(scene, face), colour]));
  }, [stack, from, to]);
  const spans = useMemo(
    () => stack?.steps.filter(({ mate }) => !mate).map((step): Span => ({ ...step, text: toleranceText(step) })),
    [stack],
  );
  const form = useSubmit(async (_, answers) => {
    if (!stack) return;
    await project.editor.submit(
      withAnswers(editsOfImport(project.model, stack.patch as Fields), answers, stack.requirement),
      stack.revision,
    );
    go(project.entryUrl(`requirements/${stack.requirement}`));
  });
  function choose(ends: [Choice, Choice]): void {
    setEnds(ends);
    setRuledOut([]);
  }
  const plain = ({ instance, face }: FaceOf): FaceOf => ({ instance, face });
  return (
    <>
      <Viewer
        scene={scene}
        marks={marks}
        spans={spans}
        onPick={(face) => choose(isFace(from) && !isFace(to) ? [from, face] : [face, undefined])}
      >
        <p class="quiet">{t("Click two faces, or choose them here. Hide parts, or cut them open, to reach one inside.")}</p>
        <FaceChooser scene={scene} title={t("First face")} choice={from} onChoose={(choice) => choose([choice, to])} />
        <FaceChooser scene={scene} title={t("Second face")} choice={to} onChoose={(choice) => choose([from, choice])} />
      </Viewer>
      <Failure error={error} />
      {ruledOut.length > 0 && (
        <div class="buttons">
          <button type="button" onClick={() => setRuledOut([])}>
            {t("Take all contacts into account again")}
          </button>
        </div>
      )}
      {stack && (
        <Section title={t("Chain")} lead={t("What you leave unconfirmed is marked beside the results.")}>
          <form class="stack" onSubmit={form.onSubmit}>
            <div class="inline chain-start" ref={start}>
              <label>
                {t("Name")}
                <input type="text" name="name" autocomplete="off" maxLength={250} />
              </label>
              <label>
                {t("Limits")}
                <input type="text" name="limits" autocomplete="off" placeholder={t("0.4..0.9, or >= 0")} />
              </label>
              <button type="submit" class="primary" disabled={busy || form.busy || project.readOnly}>
                {t("Add the requirement")}
              </button>
            </div>
            <Failure error={form.error} />
            <Steps steps={stack.steps} onRuleOut={(step) => setRuledOut([...ruledOut, [plain(step.from), plain(step.to)]])} />
          </form>
          {stack.notes.length > 0 && (
            <div class="notes">
              <Notice kind="warning">{translateServerMessages(stack.notes, stack.notes_coded).join("\n")}</Notice>
            </div>
          )}
        </Section>
      )}
    </>
  );
}
