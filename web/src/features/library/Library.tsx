import type { VNode } from "preact";
import { segments } from "../../state/router";
import { onDemand } from "../../ui/onDemand";
import { TopBar } from "../../ui/TopBar";

const Catalogue = onDemand(async () => (await import("./Catalogue")).Catalogue);
const Item = onDemand(async () => (await import("./Item")).Item);

/** Shows what the projects of the server have published, or one such item. */
export function Library(): VNode {
  const [, project, item] = segments();
  return (
    <>
      <TopBar />
      <main class="narrow">
        {project && item ? <Item key={`${project}/${item}`} project={project} item={Number(item)} /> : <Catalogue />}
      </main>
    </>
  );
}
