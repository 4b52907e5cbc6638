import type { VNode } from "preact";
import { useDocument } from "../../api/load";
import type { SchemeAssembly, SchemeDirection, SchemeNode, SchemeScheme } from "../../api/types";
import { rich, t, words } from "../../language/language";
import { warningsOf } from "../../language/server";
import { own, split } from "../../state/model";
import { nameAndId } from "../../state/names";
import { useProject } from "../../state/project";
import { ids } from "../../ui/grid/column";
import { Grid } from "../../ui/grid/Grid";
import { id, name } from "../../ui/grid/sharedColumns";
import { Failure, Notice, Page, Section, Tabs } from "../../ui/Page";
import { Selected } from "./Selected";
import { boxClass, Label, Tree } from "./Tree";

const mostNotices = 5;

function isBase({ level, loose }: SchemeNode): boolean {
  return level === 1 && !loose;
}

function NodeButton({ node, mark, scheme }: { node: SchemeNode; mark?: string; scheme: SchemeScheme }): VNode {
  const project = useProject();
  const path = project.trail.follow(node.path, scheme.revision);
  return (
    <button type="button" class={boxClass(node)} aria-pressed={path === project.selected} onClick={() => project.select(path)}>
      <Label node={node} mark={mark} />
    </button>
  );
}

/** Draws the members of an assembly, with each subassembly as a frame around its own. */
function Members({ assembly, scheme }: { assembly: SchemeAssembly; scheme: SchemeScheme }): VNode {
  const mark = assembly.assumed ? t("base, assumed") : t("base");
  function draw(node: SchemeNode): VNode {
    const button = <NodeButton node={node} mark={isBase(node) ? mark : undefined} scheme={scheme} />;
    const inner = node.path.startsWith("subassemblies/") && scheme.assemblies.find((each) => each.id === split(node.path)[1]);
    if (!inner) return button;
    return (
      <div class={`subassembly ${boxClass(node)}`}>
        {button}
        <Members assembly={inner} scheme={scheme} />
      </div>
    );
  }
  return <Tree nodes={assembly.members} draw={draw} />;
}

function Surfaces({ direction, part }: { direction: SchemeDirection; part: string }): VNode | null {
  const { model } = useProject();
  const nodes = own(direction.surfaces, part);
  if (!nodes) return null;
  return (
    <Section title={t("Surfaces of {0}", nameAndId(model, `parts/${part}`))} lead={t("Each is dimensioned from the one to its left.")}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and holds nothing else that takes the focus */}
      <div class="scheme" tabIndex={0}>
        <Tree
          nodes={nodes}
          draw={(node) => (
            <span class={boxClass(node)}>
              <Label node={node} mark={isBase(node) ? t("main datum") : undefined} />
            </span>
          )}
        />
      </div>
    </Section>
  );
}

function Graphs({ scheme, direction }: { scheme: SchemeScheme; direction?: SchemeDirection }): VNode {
  const project = useProject();
  const { selected } = project;
  const [product] = scheme.assemblies;
  const [section, chosen] = split(selected);
  if (!product || product.members.length === 0) {
    return (
      <p class="empty">
        {rich(
          "There are no parts yet. List them in a subassembly below, or give {0} their From and To surfaces, such as shaft.A and shaft.B.",
          <a href={project.url("dimensions")}>{t("dimensions")}</a>,
        )}
      </p>
    );
  }
  const drawPart = (node: SchemeNode): VNode => <NodeButton node={node} mark={isBase(node) ? t("base") : undefined} scheme={scheme} />;
  return (
    <>
      <fieldset class="scheme figures" aria-label={t("Assembly scheme")}>
        {direction ? <Tree nodes={direction.parts} draw={drawPart} /> : <Members assembly={product} scheme={scheme} />}
      </fieldset>
      <p class="legend">
        <span>{t("Each part is mounted on the one to its left. A double line marks one that carries others.")}</span>
        {direction && <b>{t("Select a part to see its surfaces.")}</b>}
        {!direction && !project.isShared && <b>{t("Select a part to move it, or to make it the base.")}</b>}
      </p>
      {direction && section === "parts" && <Surfaces direction={direction} part={chosen} />}
      {!direction && <Selected key={project.trail.identityOf(selected)} path={selected} scheme={scheme} />}
    </>
  );
}

function Subassemblies(): VNode {
  const project = useProject();
  return (
    <Section title={t("Subassemblies")} lead={t("Each is put together by itself, and then mounted as one.")}>
      <Grid
        label={t("Subassemblies")}
        rows={project.editor.paths("subassemblies")}
        columns={[
          { ...id, width: 150, help: t("Letters, digits and _") },
          {
            title: t("Base part"),
            field: "base_part",
            width: 110,
            grow: 1,
            options: () => project.model.parts(),
            help: t("The part on which the others are mounted"),
          },
          { title: t("Other parts"), field: "parts", width: 160, grow: 3, ...ids, help: t("Their ids, as gear; key; bearing") },
          {
            title: t("Within"),
            field: "within",
            width: 100,
            grow: 1,
            options: () => project.model.ids("subassemblies"),
            placeholder: () => t("the product"),
          },
          name,
        ]}
        adds={{ section: "subassemblies", noun: "subassembly", prefix: "unit", complete: (fields) => Object.keys(fields).length > 0 }}
      />
    </Section>
  );
}

export function Scheme({ direction: named }: { direction?: string }): VNode {
  const project = useProject();
  const { data: scheme, error } = useDocument<SchemeScheme>(project.api("assembly", project.frozen ? {} : { revision: project.revision }));
  const direction = scheme?.directions.find((each) => each.direction === named);
  const titleOf = (each?: SchemeDirection): string => (each ? t("Parts in {0}", words(each.direction)) : t("Subassemblies"));
  const directionTabs = (scheme?.directions ?? []).map((each): [string, string] => [titleOf(each), project.url("scheme", each.direction)]);
  const warnings = scheme?.assemblies.flatMap(warningsOf) ?? [];
  return (
    <Page
      title={t("Assembly scheme")}
      tools={<Tabs label={t("Graph")} current={titleOf(direction)} tabs={[[titleOf(), project.url("scheme")], ...directionTabs]} />}
    >
      <Failure error={error} />
      {scheme && <Graphs scheme={scheme} direction={direction} />}
      <Subassemblies />
      {warnings.slice(0, mostNotices).map((warning) => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      {warnings.length > mostNotices && <p class="quiet">{t("and {0} more", warnings.length - mostNotices)}</p>}
    </Page>
  );
}
