import type { VNode } from "preact";
import { t } from "../../language/language";
import { useProject } from "../../state/project";
import { Page } from "../../ui/Page";
import { Ask } from "./Ask";
import { List } from "./List";
import { Piece } from "./Piece";
import { Trace } from "./Trace";
import { Widening } from "./Widening";

/** Chooses the view. A piece's address is part.SERIAL, and has a dot that the other views lack. */
export function Pieces({ segments: [first, dimension] }: { segments: string[] }): VNode {
  const project = useProject();
  if (project.proposal) {
    const lead = <a href={project.main.url("pieces", ...(first ? [first] : []))}>{t("Pieces are kept on the main line.")}</a>;
    return <Page title={t("Pieces")} lead={lead} />;
  }
  if (!first) return <List />;
  if (first === "ask") return <Ask />;
  if (first === "trace") return <Trace />;
  if (first === "widen" && dimension) return <Widening key={dimension} dimension={dimension} />;
  return <Piece key={first} serial={first} />;
}
