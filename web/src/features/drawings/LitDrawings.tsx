import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Fields, Result } from "../../api/types";
import { text } from "../../figures/format";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { Failure, Notice, Section } from "../../ui/Page";
import { issueOf, isUnchecked, titleOf } from "./drawing";
import { Marks } from "./Marks";
import { usePicture } from "./picture";
import { chainOf } from "./targets";
import { Viewport } from "./Viewport";

/** This many drawings are shown before the user asks for more, since each is a large picture. */
const firstShown = 4;

interface Props {
  path: string;
  drawing: Fields;
  requirement: string;
  inChain: (target: string) => boolean;
}

function LitDrawing({ path, drawing, requirement, inChain }: Props): VNode {
  const project = useProject();
  const { picture, error } = usePicture(path, drawing);
  const title = titleOf(path, drawing);
  return (
    <figure>
      {picture && (
        <Viewport picture={picture} label={title}>
          <Marks path={path} aspect={picture.width / picture.height} inChain={inChain} />
        </Viewport>
      )}
      {!picture && !error && <output class="quiet drawing-viewport">{t("Loading…")}</output>}
      <Failure error={error} />
      {isUnchecked(drawing) && project.model.inside(path).length > 0 && (
        <Notice kind="warning">
          {t("The marks were placed on an earlier revision. Check that each still points at the right place.")}
        </Notice>
      )}
      <figcaption>
        <a href={`${project.entryUrl(path)}?chain=${encodeURIComponent(requirement)}`}>{title}</a>{" "}
        <span class="quiet">{issueOf(drawing)}</span>
      </figcaption>
    </figure>
  );
}

/** Shows a requirement's own drawings, and then the others on which a link of its chain is marked. */
export function LitDrawings({ id, result }: { id: string; result: Result }): VNode | null {
  const project = useProject();
  const { model } = project;
  const [showsAll, setShowsAll] = useState(false);
  const inChain = chainOf(project, id, [project.results.of("requirements").get(id), result]);
  const all = [...model.section("drawings")].map(([key, drawing]) => ({ path: `drawings/${key}`, drawing }));
  const isOwn = ({ drawing }: { drawing: Fields }): boolean => drawing.requirement === id;
  const carries = (path: string): boolean => model.inside(path).some((mark) => inChain(text(model.get(mark)?.of)));
  const lit = [...all.filter(isOwn), ...all.filter((each) => !isOwn(each) && carries(each.path))];
  if (lit.length === 0) return null;
  return (
    <Section title={t("On the drawings")} lead={t("The marks of this chain are filled.")}>
      <div class="lit-drawings">
        {lit.slice(0, showsAll ? undefined : firstShown).map((each) => (
          <LitDrawing key={each.path} requirement={id} inChain={inChain} {...each} />
        ))}
      </div>
      {!showsAll && lit.length > firstShown && (
        <div class="buttons">
          <button type="button" onClick={() => setShowsAll(true)}>
            {t("Show all {0} drawings", lit.length)}
          </button>
        </div>
      )}
    </Section>
  );
}
